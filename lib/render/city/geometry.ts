import { BufferGeometry, Float32BufferAttribute, Triangle, Vector3 } from 'three'
import { BUILDING_ATTRIBUTE } from '@/lib/protocol/city'

/** three.js lowers the case of a glTF file's own attributes. */
export const BUILDING = BUILDING_ATTRIBUTE.toLowerCase()

interface Face {
  corners: [number, number, number]
  triangle: Triangle
}

export function* trianglesOf(geometry: BufferGeometry): Generator<Face> {
  const { index } = geometry
  for (let first = 0; index && first < index.count; first += 3) {
    const corners: Face['corners'] = [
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

/**
 * Halves edges until none is longer than `longest`, so that a lens can bend them. Whether an edge
 * is halved depends on its length alone, so neighbours agree and no cracks open.
 */
export function splitLongEdges(source: BufferGeometry, longest: number): BufferGeometry {
  if (!source.index || longest === Infinity) return source
  const columns = Object.keys(source.attributes).map((name) => {
    const attribute = source.getAttribute(name)
    const size = attribute.itemSize
    const values = Array.from({ length: attribute.count * size }, (_, at) =>
      attribute.getComponent(Math.floor(at / size), at % size),
    )
    return { name, size, values }
  })
  const positions = columns.find(({ name }) => name === 'position')?.values ?? []
  const midpoints = new Map<string, number>()
  const index: number[] = []
  const [start, end] = [new Vector3(), new Vector3()]

  function length(a: number, b: number): number {
    return start.fromArray(positions, a * 3).distanceTo(end.fromArray(positions, b * 3))
  }

  function midpoint(a: number, b: number): number {
    const edge = a < b ? `${a} ${b}` : `${b} ${a}`
    const known = midpoints.get(edge)
    if (known !== undefined) return known
    const vertex = positions.length / 3
    for (const { size, values } of columns) {
      for (let part = 0; part < size; part++) {
        values.push(((values[a * size + part] ?? 0) + (values[b * size + part] ?? 0)) / 2)
      }
    }
    midpoints.set(edge, vertex)
    return vertex
  }

  function add(a: number, b: number, c: number): void {
    const [ab, bc, ca] = [length(a, b), length(b, c), length(c, a)]
    if (bc > ab || ca > ab) return add(b, c, a)
    if (ab > longest) {
      const middle = midpoint(a, b)
      add(a, middle, c)
      add(middle, b, c)
    } else {
      index.push(a, b, c)
    }
  }

  for (const { corners } of trianglesOf(source)) add(...corners)

  const result = new BufferGeometry().setIndex(index)
  for (const { name, size, values } of columns) {
    result.setAttribute(name, new Float32BufferAttribute(values, size))
  }
  return result
}
