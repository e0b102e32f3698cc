import clipping from 'polygon-clipping'
import { generateTown } from '@/lib/city/town/generate-town'
import { toPosition } from '@/lib/city/town/map-box'
import { boxAround, BoxIndex } from '@/lib/geometry/box'
import { contains, ringArea } from '@/lib/geometry/polygon'

const ORIGIN = toPosition([0, 0])
const KILOMETRE = toPosition([1000, 1000])

function inMetres(coordinates) {
  if (Array.isArray(coordinates[0])) return coordinates.map(inMetres)
  return coordinates.map(
    (value, axis) => ((value - ORIGIN[axis]) / (KILOMETRE[axis] - ORIGIN[axis])) * 1000,
  )
}

/** A town as an importer would see it, from its features alone, in metres. */
export function readTown(seed?: number) {
  const { credit, features } = generateTown(seed)
  const things = features.map(({ geometry, properties }) => ({
    type: geometry.type,
    shape: inMetres(geometry.coordinates),
    tags: properties,
  }))
  const waters = things.filter(({ tags }) => tags.natural === 'water')
  return {
    credit,
    things,
    waters,
    buildings: things.filter(({ tags }) => tags.building),
    streets: things.filter(({ type, tags }) => type === 'LineString' && tags.highway),
    isWet: (point) => waters.some(({ shape }) => contains(shape, point)),
  }
}

export function indexOf(polygons) {
  return new BoxIndex(polygons, ({ shape }) => boxAround(shape[0]))
}

/** Square metres that two polygons share. */
export function sharedArea(a, b) {
  const snap = (area) =>
    area.map((ring) => ring.map((point) => point.map((m) => Math.round(m * 256) / 256)))
  return clipping
    .intersection(snap(a), snap(b))
    .flat()
    .reduce((sum, ring) => sum + ringArea(ring), 0)
}
