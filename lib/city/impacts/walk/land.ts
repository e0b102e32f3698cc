import { INK, maskOf, waterMask } from '@/lib/city/layers/painted-layer'
import type { CityModel } from '@/lib/city/model/city-model'
import { isBarrier } from '@/lib/city/model/ways'
import type { Grid } from '@/lib/city/raster/grid'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import { linkGroups } from './links'
import { networkOf, type WalkNetwork } from './network'

/** What a cell is to a walker. A `crossing` is a way over a barrier, which one cannot step off. */
export const FOOTING = { open: 0, way: 1, crossing: 2, barrier: 3 } as const

const NONE = -1
/** A cell with this much of a barrier in it is one, so that a stream is not missed. */
const BARRIER_SHARE = 0.25
const OPEN_WATER_SHARE = 0.9
/** Land with fewer cells than this for each one on its edge is a strip, as between two tracks. */
const STRIP_RATIO = 1.6

/** The city as a walker finds it: its ways as a network, and the ground between them as cells. */
export class WalkableLand {
  /** The height of the ground in each cell. */
  readonly grid: Grid
  readonly network: WalkNetwork
  /** One of `FOOTING` for each cell. */
  readonly footing: Uint8Array
  /** For each cell, the nearest that is not a barrier. */
  readonly landings: Int32Array
  /** For each of the city's nodes, its cell, or -1 in a tunnel. */
  readonly cellsOfNodes: Int32Array
  /** How much of each cell is water. */
  private readonly water: Grid
  /** Cells with the same number are joined by open ground. */
  private readonly regions: Int32Array
  /** For each cell, the nearest cell of a way that open ground leads to. */
  private readonly nearestWays: Int32Array
  /** Each cell's nodes, as a linked list. */
  private readonly firstNodes: Int32Array
  private readonly nextNodes: Int32Array

  constructor(
    private readonly city: CityModel,
    columns: number,
  ) {
    const barriers = barriersOf(city, columns)
    this.water = waterMask(city, columns, [])
    const grid = (this.grid = barriers.map((_, cell) => this.heightAt(barriers.middleOf(cell))))
    const cells = grid.values.length
    const { network, outdoors } = networkOf(city, grid.cellM)
    this.network = network
    this.footing = new Uint8Array(cells)
    for (let cell = 0; cell < cells; cell++) {
      const share = barriers.get(cell) + this.water.get(cell)
      if (share >= BARRIER_SHARE) this.footing[cell] = FOOTING.barrier
    }
    this.cellsOfNodes = new Int32Array(network.size).fill(NONE)
    for (const node of outdoors) this.cellsOfNodes[node] = grid.cellAt(network.placeOf(node))
    this.firstNodes = new Int32Array(cells).fill(NONE)
    this.nextNodes = new Int32Array(network.size)

    const groups = network.groups()
    this.layWays(groups)
    this.regions = this.findRegions()
    this.landings = this.nearestAmong((kind) => kind !== FOOTING.barrier, FOOTING.barrier)
    this.nearestWays = this.nearestAmong((kind) => kind === FOOTING.way, FOOTING.open)
    const nearestNodes = this.nearestWays.map((cell) => this.firstNodes[cell] ?? NONE)
    linkGroups(network, groups, grid, nearestNodes)
  }

  heightAt([x, z]: PlanePoint): number {
    return this.city.terrain?.ground.heightAt(x, z) ?? 0
  }

  /** The cell that one steps onto from a point. A ferry's stop is often mapped just off the quay. */
  landingAt(point: PlanePoint): number {
    const cell = this.grid.cellAt(point)
    return this.landings[cell] === NONE ? cell : (this.landings[cell] ?? cell)
  }

  /** Water that no way crosses. A cell that the shore runs through is land. */
  isOpenWater(cell: number): boolean {
    return this.water.get(cell) > OPEN_WATER_SHARE && this.footing[cell] === FOOTING.barrier
  }

  areJoined(a: number, b: number): boolean {
    return this.regions[a] !== NONE && this.regions[a] === this.regions[b]
  }

  /** The nearest node that open ground leads to. Land without ways has none. */
  nearestNode(point: PlanePoint): number | undefined {
    const landing = this.landingAt(point)
    const isCrossing = this.footing[landing] === FOOTING.crossing
    const awayM = (node: number): number => distance(point, this.network.placeOf(node))
    const nodes = this.nodesIn(isCrossing ? landing : (this.nearestWays[landing] ?? NONE))
    return nodes.sort((a, b) => awayM(a) - awayM(b))[0]
  }

  /** The nodes that open ground leads to without leaving a circle. */
  nodesAround(point: PlanePoint, radiusM: number): number[] {
    const cells = new Set([this.landingAt(point)])
    for (const cell of cells) {
      this.grid.eachNeighbour(cell, (next) => {
        const isNear = distance(point, this.grid.middleOf(next)) <= radiusM
        if (isNear && this.areJoined(cell, next)) cells.add(next)
      })
    }
    return [...cells].flatMap((cell) => this.nodesIn(cell))
  }

  private nodesIn(cell: number): number[] {
    const nodes = []
    for (let node = this.firstNodes[cell] ?? NONE; node !== NONE;) {
      nodes.push(node)
      node = this.nextNodes[node] ?? NONE
    }
    return nodes
  }

  private layWays(groups: readonly number[][]): void {
    const { footing, cellsOfNodes, firstNodes } = this
    const isOnLand = (node: number): boolean =>
      (footing[cellsOfNodes[node] ?? NONE] ?? FOOTING.barrier) <= FOOTING.way
    for (const group of groups) {
      // Such as a platform whose stairs are not mapped: nobody can get there.
      if (!group.some(isOnLand)) continue
      for (const node of group) {
        const cell = cellsOfNodes[node] ?? NONE
        if (cell === NONE) continue
        footing[cell] = isOnLand(node) ? FOOTING.way : FOOTING.crossing
        this.nextNodes[node] = firstNodes[cell] ?? NONE
        firstNodes[cell] = node
      }
    }
  }

  /** Also makes a strip with no way on it a part of the barriers on its sides. */
  private findRegions(): Int32Array {
    const { footing, grid } = this
    const regions = new Int32Array(footing.length).fill(NONE)
    const queue = new Int32Array(footing.length)
    let [region, length, isOnEdge] = [0, 0, false]
    const reach = (cell: number): void => {
      if ((footing[cell] ?? 0) > FOOTING.way) isOnEdge = true
      else if (regions[cell] === NONE) regions[(queue[length++] = cell)] = region
    }
    for (; region < footing.length; region++, length = 0) {
      reach(region)
      let [edgeCells, hasWay] = [0, false]
      for (let next = 0; next < length; next++) {
        const cell = queue[next] ?? 0
        isOnEdge = false
        grid.eachNeighbour(cell, reach)
        edgeCells += Number(isOnEdge)
        hasWay ||= footing[cell] === FOOTING.way
      }
      if (hasWay || length >= STRIP_RATIO * edgeCells) continue
      for (const cell of queue.subarray(0, length)) {
        footing[cell] = FOOTING.barrier
        regions[cell] = NONE
      }
    }
    return regions
  }

  /** For each cell, the nearest of those sought that cells of one footing lead to, or -1. */
  private nearestAmong(isSought: (footing: number) => boolean, through: number): Int32Array {
    const { footing, grid } = this
    const nearest = new Int32Array(footing.length).fill(NONE)
    const queue = new Int32Array(footing.length)
    let [length, found] = [0, 0]
    for (let cell = 0; cell < footing.length; cell++) {
      if (isSought(footing[cell] ?? 0)) nearest[cell] = queue[length++] = cell
    }
    const reach = (cell: number): void => {
      if (nearest[cell] === NONE && footing[cell] === through) {
        nearest[(queue[length++] = cell)] = found
      }
    }
    for (let next = 0; next < length; next++) {
      found = nearest[queue[next] ?? 0] ?? NONE
      grid.eachNeighbour(queue[next] ?? 0, reach)
    }
    return nearest
  }
}

function barriersOf(city: CityModel, columns: number): Grid {
  return maskOf(city, columns, (sheet) => {
    for (const { line, width } of city.ways.filter(isBarrier)) {
      // Any narrower, and a path beside the line could share an open cell with its far side.
      sheet.stroke(line, { color: INK, width: Math.max(width, 1.2 * sheet.pixelM) })
    }
  })
}
