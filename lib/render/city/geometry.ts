import { Box3, BufferGeometry, Float32BufferAttribute, Vector3 } from 'three'

/** Far enough inside a wall to miss the blurred edge of a building's patch in a raster. */
const ANCHOR_INSET_M = 2

/**
 * Gives each wall one point on the map, just inside its middle, to take its layer colour from.
 * Projecting straight down would smear every edge in a layer into a stripe.
 */
export function addWallAnchors(walls: BufferGeometry): BufferGeometry {
  const { index } = walls
  if (!index) return walls
  const position = walls.getAttribute('position')
  const normal = walls.getAttribute('normal')
  const anchor = new Float32BufferAttribute(position.count * 2, 2)
  const bounds = new Box3()
  const point = new Vector3()

  for (let first = 0; first < index.count; first += 3) {
    const corners = [index.getX(first), index.getX(first + 1), index.getX(first + 2)]
    // Both triangles of a wall have the same bounds, and so the same anchor.
    bounds.makeEmpty()
    for (const corner of corners) bounds.expandByPoint(point.fromBufferAttribute(position, corner))
    const { x, z } = bounds.getCenter(point)
    for (const corner of corners) {
      anchor.setX(corner, x - normal.getX(corner) * ANCHOR_INSET_M)
      anchor.setY(corner, z - normal.getZ(corner) * ANCHOR_INSET_M)
    }
  }
  return walls.setAttribute('anchor', anchor)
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

  for (let first = 0; first < source.index.count; first += 3) {
    add(source.index.getX(first), source.index.getX(first + 1), source.index.getX(first + 2))
  }

  const result = new BufferGeometry().setIndex(index)
  for (const { name, size, values } of columns) {
    result.setAttribute(name, new Float32BufferAttribute(values, size))
  }
  return result
}
