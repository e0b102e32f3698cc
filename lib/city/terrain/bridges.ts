import type { CityModel, Way } from '@/lib/city/model/city-model'
import { boxAround, BoxIndex } from '@/lib/geometry/box'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import { crossing, subdivide, type Polyline, type Segment } from '@/lib/geometry/line'
import { at, pairs, sortedBy } from '@/lib/geometry/lists'
import { clamp, highest, mix, sum } from '@/lib/geometry/numbers'
import { direction, distance, moved, type PlanePoint } from '@/lib/geometry/point'
import { placeKey } from '@/lib/geometry/space'

const STEP_M = 4
/** Keeps a deck from flickering against the ground. */
export const KERB_M = 0.15
/** What a deck tries to keep between itself and the ground, for each layer. */
const HEADROOM_M = 5.5
const MOST_LAYERS = 2
/** How steeply a deck may climb from its ends for that: more so if it has a way to clear. */
const GRADE = { camber: 0.03, flyover: 0.12 }
const SMOOTHING_ROUNDS = 6
const MOST_ROUNDS = 500

/** A point of a bridge. Ways that meet share one. */
interface BridgeJoint {
  at: PlanePoint
  links: { to: BridgeJoint; width: number }[]
  ground: number
  height: number
  headroom: number
  /** The deck comes down to the ground here. */
  isAbutment: boolean
  isOverWay: boolean
}

export type WetTest = (point: PlanePoint) => boolean

/** Gives each bridge its heights: a line from end to end, raised where it must clear something. */
export function raiseBridges(ways: Way[], ground: HeightGrid, isWet: WetTest): CityModel['ways'] {
  const joints: BridgeJoint[] = []
  const addJoint = (point: PlanePoint): BridgeJoint => {
    const height = ground.heightAt(...point)
    const flags = { isAbutment: false, isOverWay: false }
    joints.push({ at: point, links: [], ground: height, height, headroom: 0, ...flags })
    return at(joints, -1)
  }
  // Only mapped points are shared, since one deck may run right above another.
  const mapped = new Map<string, BridgeJoint>()
  const jointAt = (point: PlanePoint): BridgeJoint => {
    const joint = mapped.get(placeKey(point)) ?? addJoint(point)
    mapped.set(placeKey(point), joint)
    return joint
  }

  const bridges = ways.filter((way) => way.isBridge)
  const crossesWay = crossingTest(ways, bridges)
  const chains = new Map<Way, BridgeJoint[]>()
  for (const way of bridges) {
    const chain = [jointAt(at(way.line, 0))]
    for (const piece of pairs(way.line)) {
      chain.push(...subdivide(piece, STEP_M).slice(1, -1).map(addJoint), jointAt(piece[1]))
    }
    const headroom = HEADROOM_M * clamp(way.layer ?? 1, 1, MOST_LAYERS)
    for (const joint of chain) joint.headroom = Math.max(joint.headroom, headroom)
    for (const [a, b] of pairs(chain)) {
      if (a === b || a.links.some(({ to }) => to === b)) continue
      a.links.push({ to: b, width: way.width })
      b.links.push({ to: a, width: way.width })
      a.isOverWay ||= crossesWay([a.at, b.at])
    }
    chains.set(way, chain)
  }

  for (const joint of joints) findAbutment(joint, ground, isWet)
  for (const bridge of connected(joints)) {
    spanBetweenEnds(bridge)
    clearGround(bridge)
  }
  return ways.map((way) => {
    const chain = chains.get(way)
    if (!chain) return way
    return {
      ...way,
      line: chain.map((joint) => joint.at),
      heights: chain.map(({ height }) => height),
    }
  })
}

/** Returns a test of whether a piece of a bridge passes over a road or railway on the ground. */
export function crossingTest(
  ways: readonly Way[],
  bridges: readonly { line: Polyline }[],
): (piece: Segment) => boolean {
  const near = new BoxIndex(bridges, ({ line }) => boxAround(line))
  const below = ways
    .filter(({ isBridge, traffic, kind }) => !isBridge && (traffic || kind === 'rail'))
    .flatMap(({ line }) => pairs(line).filter((segment) => near.near(segment).length > 0))
  const index = new BoxIndex(below, boxAround)
  const meets = (a: Segment, b: Segment): boolean =>
    a.some((end) => b.some((other) => distance(end, other) < 0.01))
  return (piece) =>
    index.near(piece).some((other) => !meets(piece, other) && crossing(piece, other))
}

/** An end rests on the ground, unless the map's edge has cut it off or it stops over the water. */
function findAbutment(joint: BridgeJoint, ground: HeightGrid, isWet: WetTest): void {
  const [link, other] = joint.links
  if (!link || other) return
  const [x, z] = joint.at
  const margin = Math.min(-ground.xOf(0) - Math.abs(x), -ground.zOf(0) - Math.abs(z))
  const outward = direction(link.to.at, joint.at)
  const beyond = moved(joint.at, outward, 2 * ground.spacingM)
  joint.isAbutment = margin > 1 && !(isWet(joint.at) && isWet(beyond))
  // The last cell before the shore is level with the water, so such an end takes the bank's height.
  const isAtShore = isWet(moved(joint.at, outward, -1.5 * ground.spacingM))
  if (isAtShore) joint.height = Math.max(joint.ground, ground.heightAt(...beyond))
}

function connected(joints: readonly BridgeJoint[]): BridgeJoint[][] {
  const left = new Set(joints)
  const groups: BridgeJoint[][] = []
  for (const first of left) {
    const group = new Set([first])
    for (const joint of group) {
      left.delete(joint)
      for (const { to } of joint.links) group.add(to)
    }
    groups.push([...group])
  }
  return groups
}

/** The joints from a junction to the next junction or end, with both. */
interface BridgeRun {
  joints: BridgeJoint[]
  length: number
  /** A footbridge that joins a viaduct must not drag it down. */
  stiffness: number
}

function runsFrom(start: BridgeJoint): BridgeRun[] {
  return start.links.map(({ to, width }) => {
    const joints = [start, to]
    for (let last = to; last.links.length === 2 && last !== start; last = at(joints, -1)) {
      joints.push(last.links.find((link) => link.to !== joints.at(-2))?.to ?? start)
    }
    const length = sum(pairs(joints).map(([a, b]) => distance(a.at, b.at)))
    return { joints, length, stiffness: width ** 3 / length }
  })
}

/** Runs are straight, and each junction settles at the weighted mean of those next to it. */
function spanBetweenEnds(bridge: readonly BridgeJoint[]): void {
  const nodes = bridge
    .filter(({ links }) => links.length !== 2)
    .map((joint) => ({ joint, runs: runsFrom(joint) }))
  // With no end on the map, only the ground tells its height.
  if (!bridge.some((joint) => joint.isAbutment)) return
  const free = nodes.filter(({ joint }) => !joint.isAbutment)
  for (let round = 0, change = Infinity; round < MOST_ROUNDS && change > 0.001; round++) {
    change = 0
    for (const { joint, runs } of free) {
      const pull = sum(runs.map(({ joints, stiffness }) => at(joints, -1).height * stiffness))
      const settled = pull / sum(runs.map(({ stiffness }) => stiffness))
      // An end that is cut off goes on level, but not into a hill.
      const height = Math.max(settled, joint.ground)
      change = Math.max(change, Math.abs(height - joint.height))
      joint.height = height
    }
  }
  for (const { joints, length } of nodes.flatMap(({ runs }) => runs)) {
    const [from, to] = [at(joints, 0).height, at(joints, -1).height]
    let travelled = 0
    for (const [before, joint] of pairs(joints.slice(0, -1))) {
      travelled += distance(before.at, joint.at)
      joint.height = mix(from, to, travelled / length)
    }
  }
}

/** Lifts the deck where it lacks headroom, as far as it can climb from its ends. */
function clearGround(bridge: readonly BridgeJoint[]): void {
  const grade = bridge.some((joint) => joint.isOverWay) ? GRADE.flyover : GRADE.camber
  const climbs = lowestEnvelope(bridge, (joint) => (joint.isAbutment ? 0 : Infinity), grade)
  const lacking = ({ ground, headroom, height }: BridgeJoint): number => ground + headroom - height
  // Where the ends are high above the middle, the banks beside them need no headroom, only ways do.
  const spansValley = highest(bridge.map((joint) => -lacking(joint))) > 0
  function needed(joint: BridgeJoint): number {
    if (!spansValley) return lacking(joint)
    return joint.isOverWay ? Math.min(lacking(joint), climbs.get(joint) ?? 0) : 0
  }
  const sags = lowestEnvelope(bridge, (joint) => -Math.max(0, needed(joint)), GRADE.camber)

  let lifts = new Map(
    bridge.map((joint) => [joint, Math.min(-(sags.get(joint) ?? 0), climbs.get(joint) ?? 0)]),
  )
  for (let round = 0; round < SMOOTHING_ROUNDS; round++) {
    const before = lifts
    const eased = (joint: BridgeJoint): number => {
      const around = [joint, ...joint.links.map(({ to }) => to)]
      const mean = sum(around.map((each) => before.get(each) ?? 0)) / around.length
      return joint.isAbutment ? 0 : mean
    }
    lifts = new Map(bridge.map((joint) => [joint, eased(joint)]))
  }
  for (const joint of bridge) {
    joint.height = Math.max(joint.height + (lifts.get(joint) ?? 0), joint.ground) + KERB_M
  }
}

/** The highest values that pass none of their limits, and change by at most `grade` a metre. */
function lowestEnvelope(
  bridge: readonly BridgeJoint[],
  limitOf: (joint: BridgeJoint) => number,
  grade: number,
): Map<BridgeJoint, number> {
  const values = new Map(bridge.map((joint) => [joint, limitOf(joint)]))
  const changed = new Set(
    sortedBy(
      bridge.filter((joint) => limitOf(joint) < Infinity),
      limitOf,
    ),
  )
  for (const joint of changed) {
    changed.delete(joint)
    for (const { to } of joint.links) {
      const value = (values.get(joint) ?? 0) + grade * distance(joint.at, to.at)
      if (value >= (values.get(to) ?? 0)) continue
      values.set(to, value)
      changed.add(to)
    }
  }
  return values
}
