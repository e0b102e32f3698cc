// Groups of ways that only open ground joins, such as streets that the map's edge has cut off.
import type { Grid } from '@/lib/city/raster/grid'
import { distance } from '@/lib/geometry/point'
import type { WalkNetwork } from './network'
import { OPEN_GROUND } from './pace'

const LINK_SPACING_M = 40
/** Data with this share of its ways in one group was mapped as a network. */
const NETWORK_SHARE = 2 / 3

interface GroundLink {
  from: number
  to: number
  lengthM: number
}

/**
 * Loose lines are linked all along. A mapped network gets as few links as will do, by Kruskal's
 * algorithm, so that none is a short cut. `nearestNodes` has a node or -1 for each cell.
 */
export function linkGroups(
  network: WalkNetwork,
  groups: readonly number[][],
  grid: Grid,
  nearestNodes: Int32Array,
): void {
  const groupsOfNodes = new Int32Array(network.size)
  groups.forEach((group, number) => group.forEach((node) => (groupsOfNodes[node] = number)))
  const groupOf = (node: number): number => groupsOfNodes[node] ?? 0

  const shortest = new Map<string, GroundLink>()
  const consider = (cell: number, next: number): void => {
    const from = nearestNodes[cell] ?? -1
    const to = nearestNodes[next] ?? -1
    if (from < 0 || to < 0 || groupOf(from) === groupOf(to)) return
    const middle = grid.middleOf(cell)
    const lengthM = distance(network.placeOf(from), middle) + distance(middle, network.placeOf(to))
    const square = middle.map((metres) => Math.floor(metres / LINK_SPACING_M))
    const key = [groupOf(from), groupOf(to), ...square].join()
    if (lengthM < (shortest.get(key)?.lengthM ?? Infinity)) shortest.set(key, { from, to, lengthM })
  }
  for (let cell = 0; cell < nearestNodes.length; cell++) {
    if ((cell + 1) % grid.width > 0) consider(cell, cell + 1)
    if (cell + grid.width < nearestNodes.length) consider(cell, cell + grid.width)
  }

  const isNetwork = groups.some(({ length }) => length > NETWORK_SHARE * network.size)
  const joinedTo = groups.map((_, number) => number)
  const rootOf = (node: number): number => {
    let root = groupOf(node)
    while (joinedTo[root] !== root) root = joinedTo[root] = joinedTo[joinedTo[root] ?? 0] ?? 0
    return root
  }
  for (const { from, to, lengthM } of [...shortest.values()].sort(
    (a, b) => a.lengthM - b.lengthM,
  )) {
    if (isNetwork && rootOf(from) === rootOf(to)) continue
    joinedTo[rootOf(from)] = rootOf(to)
    network.link(from, to, lengthM * OPEN_GROUND)
  }
}
