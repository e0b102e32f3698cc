import { Float32BufferAttribute, Triangle, Vector3, type BufferGeometry } from 'three'
import { BUILDING_ATTRIBUTE, PLACEMENT_ATTRIBUTE } from '@/lib/protocol/city'

/** three.js lowers the case of a glTF file's own attributes. */
export const BUILDING = BUILDING_ATTRIBUTE.toLowerCase()
export const PLACEMENT = PLACEMENT_ATTRIBUTE.toLowerCase()

interface IndexedTriangle {
  corners: [number, number, number]
  triangle: Triangle
}

export function* trianglesOf(geometry: BufferGeometry): Generator<IndexedTriangle> {
  const { index } = geometry
  for (let first = 0; index && first < index.count; first += 3) {
    const corners: IndexedTriangle['corners'] = [
      index.getX(first),
      index.getX(first + 1),
      index.getX(first + 2),
    ]
    const position = geometry.getAttribute('position')
    yield { corners, triangle: new Triangle().setFromAttributeAndIndices(position, ...corners) }
  }
}

/**
 * Gives all the walls of a building one point on its roof to take their layer colour from.
 * Projecting straight down would smear every edge in a layer into a stripe.
 */
export function addWallAnchors(walls: BufferGeometry, roofs: BufferGeometry): BufferGeometry {
  if (!walls.index) return walls
  const largest = new Map<string, Triangle>()
  for (const { corners, triangle } of trianglesOf(roofs)) {
    const part = partAt(roofs, corners[0])
    if (triangle.getArea() > (largest.get(part)?.getArea() ?? 0)) largest.set(part, triangle)
  }

  const position = walls.getAttribute('position')
  const anchor = new Float32BufferAttribute(position.count * 2, 2)
  const point = new Vector3()
  for (let vertex = 0; vertex < position.count; vertex++) {
    const roof = largest.get(partAt(walls, vertex))
    const { x, z } = roof?.getMidpoint(point) ?? point.fromBufferAttribute(position, vertex)
    anchor.setXY(vertex, x, z)
  }
  return walls.setAttribute('anchor', anchor)
}

/** The parts of one building are told apart by the height of their eaves. */
function partAt(geometry: BufferGeometry, vertex: number): string {
  const building = geometry.getAttribute(BUILDING)
  return `${building.getX(vertex)} ${building.getY(vertex)}`
}
