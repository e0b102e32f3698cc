// A building stands on its lowest point, so what a model has under the ground must go.
import Flatbush from 'flatbush'
import type { ModelObject, Triangles } from '@/lib/city/source'
import { least, sum } from '@/lib/geometry/numbers'
import { pack, unpack, type Facet, type Vertex } from '@/lib/geometry/space'

/** Models are sunk by less than this just so that no gap shows under them. */
const SHALLOWEST_M = 1
/** Where less would be left, the model and the ground do not measure from the same sea. */
const LOWEST_REST_M = 2
const MOST_SAMPLES = 32
/** A relief often has a hole for each building, whose corners then lie just on its edge. */
const ON_EDGE = 1e-3

/** Cuts a building off at the height of the ground, and says whether there was anything to cut. */
export function cutCellar(building: ModelObject, groundM: number): boolean {
  let [base, top] = [Infinity, -Infinity]
  for (const part of building.parts) {
    for (let at = 2; at < part.length; at += 3) {
      base = Math.min(base, part[at] ?? 0)
      top = Math.max(top, part[at] ?? 0)
    }
  }
  if (!(groundM >= base + SHALLOWEST_M && groundM <= top - LOWEST_REST_M)) return false

  // Walls are plumb, so lifting their feet cuts them exactly.
  const lift = ([x, y, z]: Vertex): Vertex => [x, y, Math.max(z, groundM)]
  building.parts = building.parts
    .map(unpack)
    .filter((facets) => facets.flat().some(([, , z]) => z > groundM))
    .map((facets) => pack(facets.map(([a, b, c]): Facet => [lift(a), lift(b), lift(c)])))
  return true
}

/** Cuts each building off where the relief is lowest around it. Returns how many were cut. */
export function cutCellarsUnder(relief: Triangles[], buildings: readonly ModelObject[]): number {
  if (relief.length === 0 || buildings.length === 0) return 0
  const heightAt = surfaceOf(relief)
  return buildings.filter((building) => {
    const corners = building.parts.flatMap(unpack).flat()
    const stride = Math.ceil(corners.length / MOST_SAMPLES)
    const samples = corners.filter((_, at) => at % stride === 0).map(heightAt)
    const known = samples.filter(Number.isFinite)
    return known.length * 2 > samples.length && cutCellar(building, least(known))
  }).length
}

/** The height of a relief under a point, or infinity where it has none. */
function surfaceOf(relief: Triangles[]): (point: Vertex) => number {
  const all = new Float64Array(sum(relief.map(({ length }) => length)))
  relief.reduce((start, each) => (all.set(each, start), start + each.length), 0)
  const facetAt = (index: number): Facet[] => unpack(all.subarray(index * 9, index * 9 + 9))

  const index = new Flatbush(all.length / 9)
  for (let at = 0; at < index.numItems; at++) {
    const corners = facetAt(at).flat()
    const [xs, ys] = [corners.map(([x]) => x), corners.map(([, y]) => y)]
    index.add(Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys))
  }
  index.finish()
  return ([x, y]) =>
    least(
      index
        .search(x, y, x, y)
        .flatMap(facetAt)
        .flatMap((facet) => heightIn(facet, x, y) ?? []),
    )
}

function heightIn([a, b, c]: Facet, x: number, y: number): number | undefined {
  const across = (p: Vertex, q: Vertex): number => (p[0] - x) * (q[1] - y) - (p[1] - y) * (q[0] - x)
  const whole = across(b, c) + across(c, a) + across(a, b)
  const [u, v, w] = [across(b, c) / whole, across(c, a) / whole, across(a, b) / whole]
  return Math.min(u, v, w) >= -ON_EDGE ? u * a[2] + v * b[2] + w * c[2] : undefined
}
