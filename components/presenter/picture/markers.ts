import { DIRECTOR_ID_PREFIX } from '@/lib/protocol/show-state'
import type { Marker } from '@/lib/protocol/twin'
import { mapShare } from '@/lib/protocol/units'
import type { MapSpot } from './map-space'

export const MARKER_COLOR = '#ffc46b'

/** It belongs to a question or a guest, and the director would undo any change to it. */
export function isDirectors({ id }: { id: string | number }): boolean {
  return String(id).startsWith(DIRECTOR_ID_PREFIX)
}

/** The name itself if it is free, else with the first number that is. */
export function freeId(name: string, taken: readonly { id: string | number }[]): string {
  const ids = new Set(taken.map(({ id }) => id))
  let id = name
  for (let number = 2; ids.has(id); number++) id = `${name} ${number}`
  return id
}

export function newMarker(spot: MapSpot, markers: readonly Marker[]): Marker {
  const id = freeId('Marker', markers)
  return { id, ...spot, radius: mapShare(0.02), color: MARKER_COLOR, emission: 1 }
}
