import { isDeepStrictEqual } from 'node:util'
import { MAX_LAYERS, type Layer } from '@/lib/protocol/layer'
import { DIRECTOR_ID_PREFIX } from '@/lib/protocol/show-state'
import type { Marker, TwinRequest } from '@/lib/protocol/twin'
import type { TwinState } from '@/lib/twin/state'

/** The director's own layers and markers. */
export interface Overlay {
  layers: readonly Layer[]
  markers: readonly Marker[]
}

export function isDirectors({ id }: Layer | Marker): boolean {
  return String(id).startsWith(DIRECTOR_ID_PREFIX)
}

/** The fewest requests that give a picture this overlay, and leave the rest of it alone. */
export function overlayRequests(twin: TwinState, { layers, markers }: Overlay): TwinRequest[] {
  return [...layerRequests(twin.layers, layers), ...markerRequests(twin.markers, markers)]
}

function layerRequests(stack: readonly Layer[], all: readonly Layer[]): TwinRequest[] {
  const others = stack.filter((layer) => !isDirectors(layer))
  const wanted = all.slice(0, MAX_LAYERS - others.length)
  const present = stack.filter(isDirectors)
  const changes: object[] = []
  // A patch can add and change, but only a whole new stack can take something away.
  let needsFlush = present.some((old) => !wanted.some(({ id }) => id === old.id))

  for (const layer of wanted) {
    const old = present.find(({ id }) => id === layer.id)
    if (isDeepStrictEqual(old, layer)) continue
    const { id, opacity } = layer
    changes.push(old && isDeepStrictEqual({ ...old, opacity }, layer) ? { id, opacity } : layer)
    if (old?.crop && !layer.crop) needsFlush = true
  }
  if (needsFlush) return [{ type: 'LayerRequest', flush: true, layers: [...others, ...wanted] }]
  return changes.length > 0 ? [{ type: 'LayerRequest', flush: false, layers: changes }] : []
}

function markerRequests(all: readonly Marker[], wanted: readonly Marker[]): TwinRequest[] {
  const present = all.filter(isDirectors)
  const gone = present.filter((old) => !wanted.some(({ id }) => id === old.id))
  const moved = wanted.filter(
    ({ id, u, v }) => !present.some((old) => old.id === id && old.u === u && old.v === v),
  )
  return [
    ...gone.map(({ id }): TwinRequest => ({ type: 'RemoveMapMarkerRequest', id })),
    ...moved.map((marker): TwinRequest => ({ type: 'SetMapMarkerRequest', ...marker })),
  ]
}
