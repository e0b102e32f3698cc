import earcut from 'earcut'
import type { PlanePoint } from './point'

export type Vertex = [number, number, number]
export type Facet = [Vertex, Vertex, Vertex]

export function raised([x, z]: PlanePoint, y: number): Vertex {
  return [x, y, z]
}

/**
 * Points out of a face whose corners run anticlockwise, and is as long as the face's area. This is
 * Newell's method, which copes with repeated corners and with faces that are not quite flat.
 */
export function areaVector(face: readonly Vertex[]): Vertex {
  let [x, y, z] = [0, 0, 0]
  face.forEach((b, index) => {
    const a = face.at(index - 1) ?? b
    x += (a[1] - b[1]) * (a[2] + b[2])
    y += (a[2] - b[2]) * (a[0] + b[0])
    z += (a[0] - b[0]) * (a[1] + b[1])
  })
  return [x / 2, y / 2, z / 2]
}

/** Cuts a face with holes into triangles that face the same way. `scale` evens out the axes' units. */
export function facetsOf(rings: readonly Vertex[][], scale: Vertex = [1, 1, 1]): Facet[] {
  const corners = rings.flat()
  const [first, second, third] = corners
  if (!first || !second || !third) return []
  if (corners.length === 3) return [[first, second, third]]

  const local = (vertex: Vertex): Vertex => [
    (vertex[0] - first[0]) * scale[0],
    (vertex[1] - first[1]) * scale[1],
    (vertex[2] - first[2]) * scale[2],
  ]
  const normal = areaVector((rings[0] ?? []).map(local))
  const sizes = normal.map(Math.abs)
  const across = sizes.indexOf(Math.max(...sizes))
  const flat = corners.flatMap((corner) => local(corner).filter((_, axis) => axis !== across))
  let start = 0
  const indices = earcut(
    flat,
    rings.slice(0, -1).map((ring) => (start += ring.length)),
  )

  const facets: Facet[] = []
  for (let at = 0; at < indices.length; at += 3) {
    const [a = first, b = first, c = first] = indices
      .slice(at, at + 3)
      .map((index) => corners[index])
    const agrees = (areaVector([a, b, c].map(local))[across] ?? 0) * (normal[across] ?? 0) > 0
    facets.push(agrees ? [a, b, c] : [a, c, b])
  }
  return facets
}

/** Nine numbers a facet, which takes a fifth of the memory. */
export function pack(facets: readonly Facet[]): Float64Array {
  const numbers = new Float64Array(facets.length * 9)
  facets.forEach((facet, index) =>
    facet.forEach((vertex, corner) => numbers.set(vertex, index * 9 + corner * 3)),
  )
  return numbers
}

export function unpack(numbers: Float64Array): Facet[] {
  const vertex = (at: number): Vertex => [
    numbers[at] ?? 0,
    numbers[at + 1] ?? 0,
    numbers[at + 2] ?? 0,
  ]
  const facets: Facet[] = []
  for (let at = 0; at < numbers.length; at += 9)
    facets.push([vertex(at), vertex(at + 3), vertex(at + 6)])
  return facets
}

/** The same for corners within a centimetre or so of each other. */
export function placeKey(coordinates: readonly number[]): string {
  return coordinates.map((metres) => Math.round(metres * 100)).join()
}
