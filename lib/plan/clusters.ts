// Finds the places where many guests want the same thing.
import type { PlanePoint } from '@/lib/geometry/point'

export const CLUSTER_REACH_M = 75
/** Up to about 1,700 points every one is tried as a cluster's seed, and beyond that an even sample. */
const MOST_PAIRS = 3_000_000

export interface Cluster {
  /** Indices of points, in rising order. */
  members: number[]
  /** The member nearest to their mean. */
  middle: number
}

/**
 * Gives the largest cluster first: the point with most others within reach, and those others. Each
 * next one is found among the points that are left, and of equal ones the earliest goes first.
 * Linking every pair within reach would instead chain a large crowd into one cluster.
 */
export function* clustersOf(points: readonly PlanePoint[]): Generator<Cluster, void> {
  const xs = Float64Array.from(points, ([x]) => x)
  const zs = Float64Array.from(points, ([, z]) => z)
  const isNear = (a: number, b: number): boolean =>
    ((xs[a] ?? 0) - (xs[b] ?? 0)) ** 2 + ((zs[a] ?? 0) - (zs[b] ?? 0)) ** 2 <= CLUSTER_REACH_M ** 2
  const countNear = (point: number, among: readonly number[]): number => {
    let count = 0
    for (const other of among) if (isNear(point, other)) count++
    return count
  }

  let left = points.map((_, at) => at)
  while (left.length > 0) {
    const stride = Math.ceil(left.length ** 2 / MOST_PAIRS)
    let seeds = left
      .filter((_, at) => at % stride === 0)
      .map((point) => ({ point, support: countNear(point, left) }))

    while (seeds.length > 0) {
      const { point } = seeds.reduce((best, seed) => (seed.support > best.support ? seed : best))
      const [members, others]: [number[], number[]] = [[], []]
      for (const other of left) (isNear(point, other) ? members : others).push(other)
      yield { members, middle: nearestToMean(members, xs, zs) }
      left = others
      seeds = seeds.filter((seed) => !isNear(point, seed.point))
      for (const seed of seeds) seed.support -= countNear(seed.point, members)
    }
  }
}

function nearestToMean(members: readonly number[], xs: Float64Array, zs: Float64Array): number {
  const meanOf = (values: Float64Array): number =>
    members.reduce((sum, at) => sum + (values[at] ?? 0), 0) / members.length
  const [x, z] = [meanOf(xs), meanOf(zs)]
  const awayM = (at: number): number => Math.hypot((xs[at] ?? 0) - x, (zs[at] ?? 0) - z)
  // Of two members, rounding must not decide which is nearer.
  return members.reduce((best, at) => (awayM(at) < awayM(best) - 1e-6 ? at : best))
}
