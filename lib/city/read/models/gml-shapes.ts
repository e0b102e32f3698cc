import type { Crs } from '@/lib/city/read/crs'
import { times } from '@/lib/geometry/lists'
import type { Vertex } from '@/lib/geometry/space'
import { placeTemplate, type Face } from './faces'

/** Any GML geometry. Solids, shells and surfaces only wrap faces, so they need not be told apart. */
export interface GmlShape {
  /** A text is the id of a shape that is linked to. */
  items: (Face | GmlShape | string)[]
  isReversed?: boolean
  /** It is drawn around its own origin, for implicit geometries to place. */
  isTemplate?: boolean
  /** Where an implicit geometry places its items, and how it turns them. */
  anchor?: Vertex
  matrix?: number[]
}

export type FindShape = (id: string) => GmlShape | undefined

/** The ids that a shape links to, directly or through others, and that cannot be found. */
export function brokenLinks(shape: GmlShape, find: FindShape): string[] {
  const broken: string[] = []
  const reached = new Set([shape])
  for (const { items } of reached) {
    for (const item of items) {
      const inner = typeof item === 'string' ? find(item) : item
      if (inner && !Array.isArray(inner)) reached.add(inner)
      if (!inner && typeof item === 'string') broken.push(item)
    }
  }
  return broken
}

/** Each face once, although a solid and its walls may both link to it, or both spell it out. */
export function facesOfShape(shape: GmlShape, find: FindShape, crs: Crs): Face[] {
  function collect(own: GmlShape, seen: Set<GmlShape>, isPlaced: boolean): Face[] {
    if (seen.has(own)) return []
    seen.add(own)
    // One object may place the same template many times.
    const anchor = isPlaced ? undefined : own.anchor
    const seenInside = anchor ? new Set([own]) : seen
    const faces = own.items.flatMap((item) => {
      const inner = typeof item === 'string' ? find(item) : item
      if (Array.isArray(inner)) return [inner]
      return inner ? collect(inner, seenInside, isPlaced || anchor !== undefined) : []
    })
    if (own.isReversed) return faces.map((face) => face.map((ring) => ring.toReversed()))
    if (!anchor) return faces
    // A model in a file of its own leaves only its place.
    if (faces.length === 0) return [[[anchor]]]
    const place = placeTemplate(anchor, own.matrix, crs)
    return faces.map((face) => face.map((ring) => ring.map(place)))
  }
  const faces = collect(shape, new Set(), false)
  return [...new Map(faces.map((face) => [keyOf(face), face])).values()]
}

/** The same whichever corner a face starts at, and whichever way it runs. */
function keyOf([outline = []]: Face): string {
  return outline.map(String).sort().join(' ')
}

export function numbersFrom(text: string): number[] {
  return (text.match(/[^\s,]+/g) ?? []).map((word) => {
    const number = Number(word)
    if (Number.isFinite(number)) return number
    throw new Error(`"${word.slice(0, 40)}" is not a coordinate`)
  })
}

/** Reads a `posList`, a `pos` or the `coordinates` of older GML, which names its own separators. */
export function cornersFrom(
  element: string,
  text: string,
  declaredDimension: number | undefined,
  { cs = ',', ts = ' ', decimal = '.' }: Record<string, string | undefined>,
): Vertex[] {
  if (element === 'coordinates') {
    return text
      .split(ts.trim() || /\s+/)
      .filter((tuple) => tuple.trim() !== '')
      .map((tuple) => vertexOf(numbersFrom(tuple.replaceAll(cs, ' ').replaceAll(decimal, '.'))))
  }
  // With commas for decimals and for nothing else, a list has no point in it.
  const numbers = numbersFrom(text.includes('.') ? text : withDecimalPoints(text))
  if (element === 'pos') return [vertexOf(numbers)]
  const size = dimensionOf(numbers, declaredDimension)
  return times(numbers.length / size, (at) => vertexOf(numbers.slice(at * size, (at + 1) * size)))
}

function withDecimalPoints(text: string): string {
  return /,\d+,/.test(text) ? text : text.replaceAll(',', '.')
}

function vertexOf([x, y, z = 0]: number[]): Vertex {
  if (x === undefined || y === undefined) throw new Error('a position has too few numbers')
  return [x, y, z]
}

/** Files leave the dimension out or get it wrong, but a ring ends where it began. */
function dimensionOf(numbers: number[], declared = 3): number {
  const sizes = [declared, 3, 2].filter((size) => size > 1 && numbers.length % size === 0)
  const closes = (size: number): boolean =>
    numbers.slice(-size).every((number, axis) => number === numbers[axis])
  const size = sizes.find(closes) ?? sizes.find((each) => each === declared)
  if (size) return size
  throw new Error(`a list of positions has ${numbers.length} numbers`)
}

export function withoutClosingCorner(corners: Vertex[]): Vertex[] {
  const isClosed = corners.at(-1)?.every((value, axis) => value === corners[0]?.[axis])
  return isClosed ? corners.slice(0, -1) : corners
}
