import type { CityModel } from '@/lib/city/model/city-model'
import { isWalkable } from '@/lib/city/model/ways'
import { MinQueue } from '@/lib/geometry/min-queue'
import { mix, sum } from '@/lib/geometry/numbers'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import { closed } from '@/lib/geometry/polygon'
import { joinWalkways, placeKey, type Walkway } from './junctions'
import { minutesToWalk } from './pace'

const NONE = -1

/** A graph of places that one can walk between. What was added last can be taken away again. */
export class WalkNetwork {
  readonly heights: number[] = []
  private readonly xs: number[] = []
  private readonly zs: number[] = []
  /** Each node's arcs are a linked list. Arcs come in pairs, so `arc ^ 1` is the way back. */
  private readonly firstArcs: number[] = []
  private readonly nextArcs: number[] = []
  private readonly targets: number[] = []
  private readonly lengths: number[] = []

  get size(): number {
    return this.xs.length
  }

  placeOf(node: number): PlanePoint {
    return [this.xs[node] ?? 0, this.zs[node] ?? 0]
  }

  add(x: number, z: number, heightM: number): number {
    this.xs.push(x)
    this.zs.push(z)
    this.heights.push(heightM)
    return this.firstArcs.push(NONE) - 1
  }

  link(a: number, b: number, lengthM: number): void {
    this.addArc(a, b, lengthM)
    this.addArc(b, a, lengthM)
  }

  /** Returns a function that takes away all that is added from now on. */
  checkpoint(): () => void {
    const { size, targets, nextArcs, firstArcs } = this
    const arcs = targets.length
    return () => {
      for (let arc = targets.length - 1; arc >= arcs; arc--) {
        firstArcs[targets[arc ^ 1] ?? 0] = nextArcs[arc] ?? NONE
      }
      for (const list of [targets, nextArcs, this.lengths]) list.length = arcs
      for (const list of [this.xs, this.zs, this.heights, firstArcs]) list.length = size
    }
  }

  eachNeighbour(node: number, visit: (neighbour: number, lengthM: number) => void): void {
    for (let arc = this.firstArcs[node] ?? NONE; arc !== NONE; arc = this.nextArcs[arc] ?? NONE) {
      visit(this.targets[arc] ?? 0, this.lengths[arc] ?? 0)
    }
  }

  /** The connected groups of those nodes that are `included`. */
  groups(included: (node: number) => boolean = () => true): number[][] {
    const isSeen = new Uint8Array(this.size)
    const groups: number[][] = []
    let group: number[] = []
    const reach = (node: number): void => {
      if (isSeen[node] || !included(node)) return
      isSeen[node] = 1
      group.push(node)
    }
    for (let first = 0; first < this.size; first++) {
      reach(first)
      if (group.length === 0) continue
      for (const node of group) this.eachNeighbour(node, reach)
      groups.push(group)
      group = []
    }
    return groups
  }

  /** Dijkstra's algorithm: lowers `minutes` wherever it is quicker to walk to one of `starts`. */
  spread(
    minutes: Float64Array,
    starts: readonly number[],
    onSettled: (node: number) => void,
  ): void {
    const { heights } = this
    const queue = new MinQueue()
    for (const start of starts) queue.push(start, minutes[start] ?? Infinity)
    let [time, heightM] = [0, 0]
    const relax = (neighbour: number, lengthM: number): void => {
      const total = time + minutesToWalk(lengthM, heightM - (heights[neighbour] ?? 0))
      if (total >= (minutes[neighbour] ?? 0)) return
      minutes[neighbour] = total
      queue.push(neighbour, total)
    }
    while ((time = queue.lowestKey) < Infinity) {
      const node = queue.pop()
      if (time > (minutes[node] ?? 0)) continue
      heightM = heights[node] ?? 0
      onSettled(node)
      this.eachNeighbour(node, relax)
    }
  }

  private addArc(from: number, to: number, lengthM: number): void {
    this.nextArcs.push(this.firstArcs[from] ?? NONE)
    this.lengths.push(lengthM)
    this.firstArcs[from] = this.targets.push(to) - 1
  }
}

/** The city's ways, with a node at least every `stepM`, and those nodes that are not in a tunnel. */
export function networkOf(
  city: CityModel,
  stepM: number,
): { network: WalkNetwork; outdoors: number[] } {
  const network = new WalkNetwork()
  const [isOutdoors, isOnGround]: [boolean[], boolean[]] = [[], []]
  const add = (x: number, z: number): number => {
    isOutdoors.push(false)
    isOnGround.push(false)
    return network.add(x, z, city.terrain?.ground.heightAt(x, z) ?? 0)
  }
  const junctions = new Map<number, number>()
  const junctionAt = (point: PlanePoint): number => {
    const key = placeKey(point)
    const node = junctions.get(key) ?? add(...point)
    junctions.set(key, node)
    return node
  }

  for (const { ends, way } of joinWalkways(walkwaysOf(city))) {
    const [from, to] = ends
    const lengthM = distance(from, to)
    const steps = Math.max(1, Math.ceil(lengthM / stepM))
    const last = junctionAt(to)
    for (let step = 0, previous = NONE; step <= steps; step++) {
      const share = step / steps
      const end = step === 0 ? junctionAt(from) : last
      const node = step % steps ? add(mix(from[0], to[0], share), mix(from[1], to[1], share)) : end
      if (way.level >= 0) isOutdoors[node] = true
      if (way.level === 0) isOnGround[node] = true
      if (previous !== NONE) network.link(previous, node, lengthM / steps)
      previous = node
    }
  }
  if (city.terrain) levelSpans(network, isOnGround)
  return { network, outdoors: [...isOutdoors.keys()].filter((node) => isOutdoors[node]) }
}

function walkwaysOf({ ways, tunnels = [], areas }: CityModel): Walkway[] {
  return [
    ...ways
      .filter(isWalkable)
      .map(({ line, isBridge, layer = 1 }) => ({ line, level: isBridge ? Math.max(1, layer) : 0 })),
    ...tunnels.map(({ line, layer = -1 }) => ({ line, level: Math.min(-1, layer) })),
    // Ways end at the edge of a square, which is what joins them.
    ...areas
      .filter(({ kind }) => kind === 'plaza')
      .map(({ polygon }) => ({ line: closed(polygon[0]), level: 0 })),
  ]
}

/** A bridge does not dip into its valley, nor a tunnel climb its hill: both run evenly between their ends. */
function levelSpans(network: WalkNetwork, isOnGround: readonly boolean[]): void {
  const { heights } = network
  for (const span of network.groups((node) => !isOnGround[node])) {
    const ends: number[] = []
    for (const node of span) {
      network.eachNeighbour(node, (neighbour) => isOnGround[neighbour] && ends.push(neighbour))
    }
    if (ends.length === 0) continue
    for (const node of span) {
      const place = network.placeOf(node)
      const weights = ends.map((end) => 1 / (distance(place, network.placeOf(end)) + 0.01))
      heights[node] =
        sum(ends.map((end, at) => (heights[end] ?? 0) * (weights[at] ?? 0))) / sum(weights)
    }
  }
}
