import type { MapPoint } from '@/lib/protocol/answer'
import { STEERED_MARKER } from '@/lib/protocol/participation'
import { DIRECTOR_ID_PREFIX } from '@/lib/protocol/show-state'
import { Marker } from '@/lib/protocol/twin'
import type { Pin } from '@/lib/show/kinds/place'

const PIN = { radius: 0.007, color: '#ffffff', emission: 1 }
const STEERED = { radius: 0.03, color: '#ffc46b', emission: 1 }

const onMap = (share: number): number => Math.min(1, Math.max(0, share))

/** Each pin has an id of its own, since a dome lets a marker that is set again glide there. */
export function pinMarker({ number, point: { u, v } }: Pin): Marker {
  return Marker.parse({ id: `${DIRECTOR_ID_PREFIX}pin-${number}`, u, v, ...PIN })
}

/** A finger that slides off the map leaves the marker at its edge. */
export function steeredMarker({ u, v }: MapPoint): Marker {
  return Marker.parse({ id: STEERED_MARKER, u: onMap(u), v: onMap(v), ...STEERED })
}
