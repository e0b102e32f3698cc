// A stroke is what one would call a single street: ways that run straight on into each other.
import { offsetCorner, samePlace } from '@/lib/geometry/line'
import { at, lowest } from '@/lib/geometry/lists'
import { direction, dot, type PlanePoint } from '@/lib/geometry/point'
import type { StreetWay } from '@/lib/protocol/street-map'
import type { StreetMap } from '@/lib/render/streets/street-map'
import type { RoutePoint } from './route'

/** The cosine of the sharpest turn that counts as straight on, where there is a choice. */
const STRAIGHT_ON = 0.6

export interface StrokePoint extends RoutePoint {
  way: StreetWay
}

export interface Stroke {
  ways: StreetWay[]
  points: StrokePoint[]
}

/** A way as it is travelled. */
interface DirectedWay {
  way: StreetWay
  isReversed: boolean
}

const turned = ({ way, isReversed }: DirectedWay): DirectedWay => ({ way, isReversed: !isReversed })

/** Counted from where it is entered, or below 0 from where it is left. */
const pointOf = ({ way, isReversed }: DirectedWay, index: number): PlanePoint =>
  at(way.line, isReversed ? -1 - index : index)

function familyOf({ kind, traffic }: StreetWay): string {
  if (kind === 'rail' || kind === 'tram' || kind === 'service' || kind === 'motorway') return kind
  return traffic ? 'road' : 'footway'
}

/** It is the same, point for point, from whichever of its ways it is found. */
export function strokeThrough(way: StreetWay, streets: StreetMap): Stroke {
  const found = chainThrough(way, streets).map((link) => link.way)
  const first = lowest(
    found,
    ({ line }) => at(line, 0)[0] + at(line, 0)[1] * Math.PI + at(line, 1)[0] / 1000,
  )
  const chain = chainThrough(first, streets)

  const points: StrokePoint[] = []
  for (const { way, isReversed } of chain) {
    const own = way.line.map((point, index) => ({ at: point, deckY: way.heights?.[index], way }))
    for (const point of isReversed ? own.reverse() : own) {
      const last = points.at(-1)
      if (last && samePlace(last.at, point.at)) last.deckY ??= point.deckY
      else points.push(point)
    }
  }
  return { ways: chain.map((link) => link.way), points }
}

function chainThrough(way: StreetWay, streets: StreetMap): DirectedWay[] {
  const taken = new Set([way])
  function onFrom(start: DirectedWay): DirectedWay[] {
    const links = []
    for (let link = start, next; (next = straightOn(link, streets)); link = next) {
      // Each must be the other's choice, or two strokes would share a way.
      if (taken.has(next.way) || straightOn(turned(next), streets)?.way !== link.way) break
      taken.add(next.way)
      links.push(next)
    }
    return links
  }
  const own = { way, isReversed: false }
  const after = onFrom(own)
  return [...onFrom(turned(own)).map(turned).reverse(), own, ...after]
}

function straightOn(from: DirectedWay, streets: StreetMap): DirectedWay | undefined {
  const end = pointOf(from, -1)
  const isOneWay = from.way.traffic?.oneWay
  const onward = streets.wayIndex
    .near([end])
    .filter((way) => way !== from.way && familyOf(way) === familyOf(from.way))
    .flatMap((way) => [false, true].map((isReversed) => ({ way, isReversed })))
    .filter((next) => samePlace(pointOf(next, 0), end))
  const allowed = onward.filter(
    ({ way, isReversed }) =>
      way.traffic?.oneWay === isOneWay && (!isOneWay || isReversed === from.isReversed),
  )
  if (allowed.length === 0) return undefined
  const ahead = direction(pointOf(from, -2), end)
  const straightness = (next: DirectedWay): number => dot(ahead, direction(end, pointOf(next, 1)))
  const best = lowest(allowed, (next) => -straightness(next))
  return straightness(best) > (onward.length > 1 ? STRAIGHT_ON : -0.5) ? best : undefined
}

/** A parallel line, as far to the right as each point's way asks for. */
export function alongside(
  points: readonly StrokePoint[],
  rightM: (way: StreetWay) => number,
): RoutePoint[] {
  return points.map(({ at, deckY, way }, index) => ({
    at: offsetCorner(points[index - 1]?.at ?? at, at, points[index + 1]?.at ?? at, rightM(way)),
    deckY,
  }))
}
