// What is painted or laid along a way: lane lines, crossings and rails.
import { lineLength, offsetLine, withoutRepeats, type Polyline } from '@/lib/geometry/line'
import { at, pairs, times } from '@/lib/geometry/lists'
import { hashPlace } from '@/lib/geometry/numbers'
import {
  between,
  direction,
  distance,
  dot,
  moved,
  plus,
  quarterTurn,
  type PlanePoint,
} from '@/lib/geometry/point'
import type { StreetWay } from '@/lib/protocol/street-map'
import { clearanceOf, streetsAt, type WayNode } from './junctions'
import type { StreetMap } from './street-map'
import { TriangleList } from './triangle-list'

/** In the order in which they cover each other. The shaders know them by their place here, from 1. */
export const MARKING_KINDS = ['line', 'doubleLine', 'stopLine', 'zebra', 'tram', 'rail'] as const

export interface RoadMarking {
  kind: (typeof MARKING_KINDS)[number]
  /** Its middle. A zebra's runs from kerb to kerb. */
  line: Polyline
}

/** A `strip` is a place across and along a marking, its length, and its code. */
export const MARKING_LAYOUT = { position: 2, strip: 4 }
/** A code is a kind times this, plus a tag that tells neighbouring markings apart. */
export const TAGS = 32

const ZEBRA_M = 3
const HALF_WIDTHS_M: Record<RoadMarking['kind'], number> = {
  line: 0.05,
  doubleLine: 0.2,
  stopLine: 0.2,
  zebra: ZEBRA_M / 2,
  tram: 0.8,
  rail: 1.25,
}
const DASH = { lengthM: 3, everyM: 9 }
/** From a junction's crossing road to the middle of a zebra. */
const ZEBRA_SETBACK_M = 4
/** A junction with a mapped crossing this near gets no assumed ones. */
const SURVEYED_M = 28
/** A shorter arm is inside a larger junction. */
const SHORTEST_ARM_M = 32

type Interval = [from: number, to: number]

export function markingsOf(
  way: StreetWay,
  nodes: readonly WayNode[],
  map: StreetMap,
): RoadMarking[] {
  const { kind, line, traffic, surface, isUnmarked } = way
  if (kind === 'tram' || kind === 'rail') return [{ kind, line }]
  if (kind === 'crossing') return isUnmarked ? [] : [{ kind: 'zebra', line }]
  if (!traffic || kind === 'service') return []

  const isPainted = !isUnmarked && (surface ?? 'asphalt') === 'asphalt'
  const markings: RoadMarking[] = []
  const gaps: Interval[] = []
  const junctions = nodes.filter((node) => streetsAt(node).length > 2)
  for (const node of nodes) {
    const isZebra = map.zebraIndex.near([node.point]).length > 0
    if (isZebra && !node.isCrossed) markings.push(across(way, node.along, 'zebra'))
    if (isZebra || node.isCrossed) gaps.push([node.along - ZEBRA_M, node.along + ZEBRA_M])
  }
  for (const node of junctions) {
    const hasZebras = isPainted && needsZebras(node, map)
    for (const side of [-1, 1] as const) {
      let clear = clearanceAlong(way, node, side)
      if (clear === 0) continue
      if (hasZebras && armLength(node, side, junctions, line) > SHORTEST_ARM_M) {
        markings.push(across(way, node.along + side * (clear + ZEBRA_SETBACK_M), 'zebra'))
        clear += ZEBRA_SETBACK_M + ZEBRA_M
        if (side < 0 || !traffic.oneWay)
          markings.push(across(way, node.along + side * clear, 'stopLine', -side))
      }
      const end = node.along + side * (clear + 1.5)
      gaps.push(side < 0 ? [end, node.along] : [node.along, end])
    }
  }
  return isPainted ? [...laneLines(way, outsideOf(gaps, lineLength(line))), ...markings] : markings
}

function clearanceAlong(way: StreetWay, node: WayNode, side: 1 | -1): number {
  const streets = streetsAt(node)
  const { forward } = placeAlong(way.line, node.along + side * 0.01)
  const arm = streets.find((each) => each.way === way && dot(each.heading, forward) * side > 0)
  return arm ? clearanceOf(arm, streets) : 0
}

function armLength(node: WayNode, side: 1 | -1, junctions: WayNode[], line: Polyline): number {
  const next = junctions[junctions.indexOf(node) + side]
  return Math.abs((next?.along ?? (side < 0 ? 0 : lineLength(line))) - node.along)
}

function needsZebras(node: WayNode, { wayIndex, zebraIndex }: StreetMap): boolean {
  const ways = streetsAt(node).map(({ way }) => way)
  if (ways.some(({ kind }) => kind === 'motorway')) return false
  if (ways.length < 4 && ways.every(({ kind }) => kind === 'street')) return false
  const around = [-SURVEYED_M, SURVEYED_M].map((reach) => plus(node.point, [reach, reach]))
  return (
    zebraIndex.near(around).length === 0 &&
    !wayIndex.near(around).some(({ kind }) => kind === 'crossing')
  )
}

/** From kerb to kerb, or over the lanes of those who drive `towards` 1 or -1, on the right. */
function across(
  way: StreetWay,
  along: number,
  kind: RoadMarking['kind'],
  towards = 0,
): RoadMarking {
  const { point, forward } = placeAlong(way.line, along)
  const half = way.widthM / 2
  const ends = towards && !way.traffic?.oneWay ? [0, towards * half] : [-half, half]
  return { kind, line: ends.map((offset) => moved(point, quarterTurn(forward), offset)) }
}

function laneLines({ line, widthM, traffic }: StreetWay, open: readonly Interval[]): RoadMarking[] {
  const lanes = Math.round(traffic?.lanes ?? 1)
  // Narrower lanes mean a wrong width, or a lane that nobody has painted.
  if (lanes < 2 || widthM / lanes < 2.8) return []
  return times(lanes - 1, (index) => index + 1).flatMap((lane) => {
    const isMedian = !traffic?.oneWay && lanes > 2 && lane === lanes >> 1
    return (isMedian ? open : open.flatMap(dashes)).map(([from, to]): RoadMarking => ({
      kind: isMedian ? 'doubleLine' : 'line',
      line: offsetLine(slice(line, from, to), widthM * (lane / lanes - 0.5)),
    }))
  })
}

function dashes([from, to]: Interval): Interval[] {
  const count = Math.round((to - from) / DASH.everyM)
  const everyM = (to - from) / count
  return times(count, (index) => {
    const middle = from + everyM * (index + 0.5)
    return [middle - DASH.lengthM / 2, middle + DASH.lengthM / 2]
  })
}

/** What the gaps leave of a length. */
function outsideOf(gaps: readonly Interval[], length: number): Interval[] {
  const open: Interval[] = []
  let start = 0
  for (const [from, to] of [...gaps.toSorted(([a], [b]) => a - b), [length, length] as Interval]) {
    if (Math.min(from, length) - start > DASH.lengthM) open.push([start, Math.min(from, length)])
    start = Math.max(start, to)
  }
  return open
}

/** Before the line's start and past its end, it goes straight on. */
function placeAlong(line: Polyline, along: number): { point: PlanePoint; forward: PlanePoint } {
  const segments = pairs(withoutRepeats(line))
  let left = along
  for (const [index, [from, to]] of segments.entries()) {
    const length = distance(from, to)
    if (left <= length || index === segments.length - 1)
      return { point: between(from, to, left / length), forward: direction(from, to) }
    left -= length
  }
  return { point: at(line, 0), forward: [1, 0] }
}

function slice(line: Polyline, from: number, to: number): Polyline {
  let along = 0
  const inner = line.filter((point, index) => {
    along += distance(line[index - 1] ?? point, point)
    return along > from + 0.1 && along < to - 0.1
  })
  return withoutRepeats([placeAlong(line, from).point, ...inner, placeAlong(line, to).point])
}

/** Strips that are wide enough for all four texels round any point of the paint. */
export function markingStrips(markings: readonly RoadMarking[], texelM: number): TriangleList {
  const strips = new TriangleList()
  const marginM = texelM * 1.42
  for (const { kind, line } of markings) {
    const length = lineLength(line)
    if (length === 0) continue
    const middle = slice(line, -marginM, length + marginM)
    const half = HALF_WIDTHS_M[kind] + marginM
    const [left, right] = [offsetLine(middle, -half), offsetLine(middle, half)]
    const tag = Math.floor(hashPlace(at(line, 0)) * TAGS)
    const code = (MARKING_KINDS.indexOf(kind) + 1) * TAGS + tag
    let along = -marginM
    strips.grid(
      middle.map((point, index) => {
        along += distance(middle[index - 1] ?? point, point)
        return [
          [...at(left, index), -half, along, length, code],
          [...at(right, index), half, along, length, code],
        ]
      }),
    )
  }
  return strips
}
