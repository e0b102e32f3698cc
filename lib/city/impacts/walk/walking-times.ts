import { isDeepStrictEqual } from 'node:util'
import type { Grid } from '@/lib/city/raster/grid'
import { lineLength, type Polyline } from '@/lib/geometry/line'
import { at } from '@/lib/geometry/lists'
import { MinQueue } from '@/lib/geometry/min-queue'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import { placeKey } from './junctions'
import { FOOTING, type WalkableLand } from './land'
import { minutesToWalk, OPEN_GROUND } from './pace'

/** The minutes of any longer walk, and of land that no walk leads from. */
const OUT_OF_REACH = 120
/** A new bridge joins every way this near its ends, and a path is taken to lead this far to a stop. */
const APPROACH_M = 30
/** A bridge that ends further than this from land, or from another bridge, leads nowhere. */
const STEP_ASHORE_M = 8

interface BridgeEnd {
  node: number
  place: PlanePoint
  /** Where it meets land, if it does. */
  cell: number | undefined
}

/**
 * Minutes to the nearest stop: along the ways by Dijkstra's algorithm, and from them over the ground
 * by fast marching. Stops and bridges only shorten walks, so the times can start as those of a city
 * that has fewer of them, and then only what gets lower is visited.
 */
export class WalkingTimes {
  private readonly atNodes: Float64Array
  private readonly atCells: Float32Array
  private readonly stopKeys: ReadonlySet<number>
  private readonly bridgeEnds: BridgeEnd[] = []
  private readonly queue = new MinQueue()

  /** Starts from the first of `earlier` that has nothing that this one lacks. */
  constructor(
    readonly land: WalkableLand,
    stops: readonly PlanePoint[],
    private readonly bridges: readonly Polyline[] = [],
    earlier: readonly WalkingTimes[] = [],
  ) {
    this.stopKeys = new Set(stops.map(placeKey))
    const start = earlier.find((times) => this.includes(times))
    const removeBridges = land.network.checkpoint()
    const joined = bridges.map((line) => this.addBridge(line)).slice(start?.bridges.length)
    this.atNodes = new Float64Array(land.network.size).fill(Infinity)
    this.atNodes.set(start?.atNodes ?? [])
    this.atCells = start?.atCells.slice() ?? new Float32Array(land.footing.length).fill(Infinity)

    const added = stops.filter((stop) => !start?.stopKeys.has(placeKey(stop)))
    this.spread([
      ...joined.flat(),
      ...added.flatMap((stop) => this.addStop(stop)),
      ...(joined.length > 0 ? stops : added).flatMap((stop) => this.serveBridges(stop)),
    ])
    removeBridges()
  }

  /** A barrier has the time of the nearest land. */
  minutesAt(cell: number): number {
    return Math.min(OUT_OF_REACH, this.atCells[this.land.landings[cell] ?? cell] ?? Infinity)
  }

  toGrid(): Grid {
    return this.land.grid.map((_, cell) => this.minutesAt(cell))
  }

  /** The bridges must also be in the same order, which numbers their nodes. */
  private includes({ stopKeys, bridges }: WalkingTimes): boolean {
    const first = this.bridges.slice(0, bridges.length)
    return isDeepStrictEqual(first, bridges) && [...stopKeys].every((key) => this.stopKeys.has(key))
  }

  /** Returns the nodes that it is reached from. */
  private addStop(stop: PlanePoint): number[] {
    const { land } = this
    const cell = land.landingAt(stop)
    if (land.footing[cell] === FOOTING.open) {
      this.lower(cell, minutesToWalk(distance(stop, land.grid.middleOf(cell)), 0))
    }
    const nearest = land.nearestNode(stop)
    return this.walkTo(stop, nearest === undefined ? [] : [nearest])
  }

  private serveBridges(stop: PlanePoint): number[] {
    return this.walkTo(stop, this.bridgeEndsNear(stop, this.land.landingAt(stop)))
  }

  private walkTo(stop: PlanePoint, nodes: number[]): number[] {
    const { network } = this.land
    for (const node of nodes) {
      const climbM = this.land.heightAt(stop) - this.land.heightAt(network.placeOf(node))
      const minutes = minutesToWalk(this.approachM(stop, node), climbM)
      this.atNodes[node] = Math.min(this.atNodes[node] ?? Infinity, minutes)
    }
    return nodes
  }

  /** Returns the nodes that it joins. */
  private addBridge(line: Polyline): number[] {
    const { land } = this
    const { network, grid } = land
    const joined: number[] = []
    const addEnd = (place: PlanePoint): number => {
      const node = network.add(...place, this.land.heightAt(place))
      const landing = land.landingAt(place)
      const isAshore = distance(place, grid.middleOf(landing)) <= STEP_ASHORE_M + grid.cellM
      const cell = isAshore ? landing : undefined
      const ways = isAshore ? [land.nearestNode(place), ...land.nodesAround(place, APPROACH_M)] : []
      for (const other of [...ways, ...this.bridgeEndsNear(place, cell)]) {
        if (other === undefined) continue
        network.link(node, other, this.approachM(place, other))
        joined.push(other)
      }
      this.bridgeEnds.push({ node, place, cell })
      return node
    }
    network.link(addEnd(at(line, 0)), addEnd(at(line, -1)), lineLength(line))
    return joined
  }

  /** Those that one walks straight to: they are close, or the land has no ways to follow. */
  private bridgeEndsNear(place: PlanePoint, cell: number | undefined): number[] {
    const { land, bridgeEnds } = this
    if (bridgeEnds.length === 0) return []
    const reachM = land.nearestNode(place) === undefined ? Infinity : APPROACH_M
    const isNear = (end: BridgeEnd): boolean =>
      cell === undefined || end.cell === undefined
        ? distance(place, end.place) <= STEP_ASHORE_M
        : land.areJoined(cell, end.cell) && distance(place, end.place) <= reachM
    return bridgeEnds.filter(isNear).map(({ node }) => node)
  }

  private approachM(place: PlanePoint, node: number): number {
    const straightM = distance(place, this.land.network.placeOf(node))
    return straightM + (OPEN_GROUND - 1) * Math.max(0, straightM - APPROACH_M)
  }

  private spread(starts: readonly number[]): void {
    const { network, cellsOfNodes, footing } = this.land
    const { atNodes } = this
    network.spread(atNodes, starts, (node) => {
      const cell = cellsOfNodes[node] ?? -1
      if (cell >= 0) this.lower(cell, atNodes[node] ?? Infinity)
    })
    for (const { node, cell } of this.bridgeEnds) {
      if (cell === undefined || footing[cell] !== FOOTING.open) continue
      this.lower(cell, atNodes[node] ?? Infinity)
    }
    this.march()
  }

  private lower(cell: number, minutes: number): void {
    const rounded = Math.fround(minutes)
    if (rounded >= (this.atCells[cell] ?? 0)) return
    this.atCells[cell] = rounded
    if ((this.land.footing[cell] ?? 0) <= FOOTING.way) this.queue.push(cell, rounded)
  }

  /** Fronts are round by this method, where a graph's would be square. The ways keep their own times. */
  private march(): void {
    const { queue, atCells } = this
    const { footing, grid } = this.land
    const { width, cellM, values: heights } = grid
    const cost = minutesToWalk(cellM, 0) * OPEN_GROUND
    let [reached, own, heightM] = [0, 0, 0]
    const through = (cell: number): number => {
      const minutes = atCells[cell] ?? Infinity
      if (minutes >= own || (footing[cell] ?? 0) > FOOTING.way) return Infinity
      const climbM = (heights[cell] ?? 0) - heightM
      return climbM > 0 ? minutes + minutesToWalk(cellM, climbM) * OPEN_GROUND - cost : minutes
    }
    const solve = (cell: number): void => {
      own = atCells[cell] ?? 0
      if (footing[cell] !== FOOTING.open || own <= reached) return
      heightM = heights[cell] ?? 0
      const column = cell % width
      const west = column > 0 ? through(cell - 1) : Infinity
      const across = Math.min(west, column < width - 1 ? through(cell + 1) : Infinity)
      const north = cell >= width ? through(cell - width) : Infinity
      const down = Math.min(north, cell + width < atCells.length ? through(cell + width) : Infinity)
      const gap = Math.abs(across - down)
      this.lower(
        cell,
        gap < cost
          ? (across + down + Math.sqrt(2 * cost * cost - gap * gap)) / 2
          : Math.min(across, down) + cost,
      )
    }
    while ((reached = queue.lowestKey) < Infinity) {
      const cell = queue.pop()
      if (reached === atCells[cell]) grid.eachNeighbour(cell, solve)
    }
  }
}
