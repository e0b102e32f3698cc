import { clamp } from '@/lib/geometry/numbers'
import { moved, opposite, quarterTurn, type PlanePoint } from '@/lib/geometry/point'
import type { Site } from '@/lib/plan/site'
import { COVER, WAY_USE } from '@/lib/plan/site-file'
import type { MapPair, MapPoint, PlacedPiece } from '@/lib/protocol/answer'
import type { Piece } from '@/lib/protocol/question'
import { favouring, scatter, type RandomSource } from '@/lib/show/random'
import { isOnLine } from './pieces'

const SPOTS = 5
const TRIES = 40
/** How far those who want the same spot stray from it. The rest have ideas of their own. */
const STRAY_M = { point: 60, line: 12 }
const SHARE_AT_SPOTS = 0.8
const LINE_M = 160
const STREET_REACH_M = 40
/** Later spots for the same need lie this far from it, so that they do not count as one. */
const AROUND_M = { least: 130, most: 320 }
const WATER_SEARCH = { directions: 24, stepM: 8, reachM: 700 }
/** Walls and the ends of bridges keep this far from the water. */
const BANK_M = 16
/** Of a square of walls: how far its sides are from the middle, and how far they run past its corners. */
const ENCLOSURE_M = { reach: 170, least: 70, overlap: 30 }

interface Idea {
  piece: Piece
  at: PlanePoint
  /** The direction of a line. */
  along: PlanePoint
  lengthM: number
}

interface BuildersInput {
  pieces: readonly Piece[]
  site: Site
  /** Where the piece is most needed, if that is known. */
  needOf: (piece: Piece) => MapPoint | undefined
  isAccepted: (placed: PlacedPiece) => boolean
  random: RandomSource
}

/**
 * A rehearsal's guests: most gather at a few spots, near where their piece is needed, and all look
 * for a place that takes it.
 */
export function simulatedBuilders(input: BuildersInput): () => PlacedPiece | undefined {
  const { pieces, site, needOf, isAccepted, random } = input
  const plain = (piece: Piece, at: PlanePoint): Idea => {
    const lengthM = Math.min(LINE_M, longestOf(piece))
    return { piece, at, along: towards(random()), lengthM }
  }
  const anywhere = (piece: Piece): Idea =>
    plain(piece, site.toMetres({ u: 0.2 + 0.6 * random(), v: 0.2 + 0.6 * random() }))
  const near = (idea: Idea): Idea => {
    const strayM = isOnLine(idea.piece.change) ? STRAY_M.line : STRAY_M.point
    return { ...idea, at: moved(idea.at, [scatter(random), scatter(random)], strayM) }
  }
  const accepted = (idea: Idea): boolean => isAccepted(placedAs(idea, site))
  const firstAccepted = (make: () => Idea): Idea | undefined => {
    const ideas = Array.from({ length: TRIES }, make)
    return ideas.find((idea) => isSensible(idea, site) && accepted(idea)) ?? ideas.find(accepted)
  }

  function spotFor(piece: Piece, spot: number): Idea | undefined {
    const nth = Math.floor(spot / pieces.length)
    const need = needOf(piece)
    if (!need) return undefined
    const at = site.toMetres(need)
    const { kind } = piece.change
    if (kind === 'wall') return wallsRound(at, piece, site).filter(accepted)[nth]
    if (kind === 'bridge') return bridgesFrom(at, piece, site).filter(accepted)[nth]
    const { least, most } = AROUND_M
    const around = (): PlanePoint =>
      moved(at, towards((spot + random() / 2) / (SPOTS - 1)), least + random() * (most - least))
    const isFirst =
      nth === 0 && !pieces.slice(0, pieces.indexOf(piece)).some((other) => needOf(other) === need)
    return firstAccepted(() => (isFirst ? near(plain(piece, at)) : plain(piece, around())))
  }

  const spots = Array.from({ length: SPOTS }, (_, at) => {
    const piece = pieces[at % pieces.length]
    return (piece && (spotFor(piece, at) ?? firstAccepted(() => anywhere(piece)))) ?? []
  }).flat()
  return () => {
    const spot = favouring(spots, random)
    if (!spot) return undefined
    const make =
      random() < SHARE_AT_SPOTS ? (): Idea => near(spot) : (): Idea => anywhere(spot.piece)
    return placedAs(firstAccepted(make) ?? spot, site)
  }
}

/** `turn` is a share of a full circle. */
const towards = (turn: number): PlanePoint => [
  Math.cos(2 * Math.PI * turn),
  Math.sin(2 * Math.PI * turn),
]

/** Leaves room for rounding. */
const longestOf = ({ longestM = Infinity }: Piece): number => 0.95 * longestM

/** How far it is that way to water, or with `isWet` false to land. */
function metresTo(isWet: boolean, from: PlanePoint, way: PlanePoint, site: Site): number {
  const { stepM, reachM } = WATER_SEARCH
  for (let metres = stepM; metres <= reachM; metres += stepM) {
    if ((site.coverAt(moved(from, way, metres)) === COVER.water) === isWet) return metres
  }
  return Infinity
}

/** Nearest first. */
function waysToWater(from: PlanePoint, site: Site): { way: PlanePoint; metres: number }[] {
  const { directions } = WATER_SEARCH
  return Array.from({ length: directions }, (_, at) => towards(at / directions))
    .map((way) => ({ way, metres: metresTo(true, from, way, site) }))
    .filter(({ metres }) => metres < Infinity)
    .sort((a, b) => a.metres - b.metres)
}

/** The first stands between the place and the nearest water. Since water goes round, the rest close a square. */
function wallsRound(place: PlanePoint, piece: Piece, site: Site): Idea[] {
  const [nearest] = waysToWater(place, site)
  const { reach, least, overlap } = ENCLOSURE_M
  const lengthM = Math.min(2 * (reach + overlap), longestOf(piece))
  const reachM = Math.max(least, lengthM / 2 - overlap)
  const front = nearest?.way ?? towards(0)
  const frontM = Math.min(reachM, (nearest?.metres ?? Infinity) - BANK_M)
  const middle = moved(place, front, frontM - reachM)
  const side = quarterTurn(front)
  return [front, side, opposite(side), opposite(front)].map((way) => ({
    piece,
    at: moved(middle, way, reachM),
    along: quarterTurn(way),
    lengthM,
  }))
}

/** From bank to bank, nearest first. */
function bridgesFrom(place: PlanePoint, piece: Piece, site: Site): Idea[] {
  return waysToWater(place, site).flatMap(({ way, metres }) => {
    const bank = moved(place, way, metres)
    const acrossM = metresTo(false, bank, way, site)
    const lengthM = acrossM + 2 * BANK_M
    if (acrossM === Infinity || lengthM > longestOf(piece)) return []
    const at = moved(bank, way, (acrossM - WATER_SEARCH.stepM) / 2)
    return [{ piece, at, along: way, lengthM }]
  })
}

/** A bridge crosses water, and all else is on land where people come. */
function isSensible({ piece, at }: Idea, site: Site): boolean {
  const isWet = site.coverAt(at) === COVER.water
  if (piece.change.kind === 'bridge') return isWet
  return !isWet && site.nearestWay(at, WAY_USE.walking, STREET_REACH_M) !== undefined
}

function placedAs({ piece, at, along, lengthM }: Idea, site: Site): PlacedPiece {
  if (!isOnLine(piece.change)) return { piece: piece.id, ...site.toMap(at) }
  const end = (byM: number): MapPair => {
    const { u, v } = site.toMap(moved(at, along, byM))
    return [clamp(u, 0, 1), clamp(v, 0, 1)]
  }
  return { piece: piece.id, line: [end(-lengthM / 2), end(lengthM / 2)] }
}
