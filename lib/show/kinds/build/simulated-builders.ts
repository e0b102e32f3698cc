import { moved, type PlanePoint } from '@/lib/geometry/point'
import type { Site } from '@/lib/plan/site'
import { COVER, WAY_USE } from '@/lib/plan/site-file'
import type { MapPair, PlacedPiece } from '@/lib/protocol/answer'
import type { Piece } from '@/lib/protocol/question'
import { favouring, scatter, type RandomSource } from '@/lib/show/random'
import { isOnLine } from './pieces'

const SPOTS = 5
const TRIES = 40
/** How far those who want the same spot stray from it. The rest have ideas of their own. */
const STRAY_M = 60
const SHARE_AT_SPOTS = 0.8
const LINE_M = 160
const STREET_REACH_M = 40

interface Idea {
  piece: Piece
  at: PlanePoint
  /** The direction of a line. */
  along: PlanePoint
}

/** A rehearsal's guests: most gather at a few spots, and all look for a place that takes their piece. */
export function simulatedBuilders(
  pieces: readonly Piece[],
  site: Site,
  isAccepted: (placed: PlacedPiece) => boolean,
  random: RandomSource,
): () => PlacedPiece | undefined {
  const anywhere = (piece: Piece): Idea => {
    const angle = Math.PI * random()
    const at = site.toMetres({ u: 0.2 + 0.6 * random(), v: 0.2 + 0.6 * random() })
    return { piece, at, along: [Math.cos(angle), Math.sin(angle)] }
  }
  const near = (idea: Idea): Idea => ({
    ...idea,
    at: moved(idea.at, [scatter(random), scatter(random)], STRAY_M),
  })
  const firstAccepted = (make: () => Idea): Idea | undefined => {
    const accepted = (idea: Idea): boolean => isAccepted(placedAs(idea, site))
    const ideas = Array.from({ length: TRIES }, make)
    return ideas.find((idea) => isSensible(idea, site) && accepted(idea)) ?? ideas.find(accepted)
  }

  const spots = Array.from({ length: SPOTS }, (_, at) => pieces[at % pieces.length]).flatMap(
    (piece) => (piece && firstAccepted(() => anywhere(piece))) ?? [],
  )
  return () => {
    const spot = favouring(spots, random)
    if (!spot) return undefined
    const make =
      random() < SHARE_AT_SPOTS ? (): Idea => near(spot) : (): Idea => anywhere(spot.piece)
    return placedAs(firstAccepted(make) ?? spot, site)
  }
}

/** A bridge crosses water, and all else is on land where people come. */
function isSensible({ piece, at }: Idea, site: Site): boolean {
  const isWet = site.coverAt(at) === COVER.water
  if (piece.change.kind === 'bridge') return isWet
  return !isWet && site.nearestWay(at, WAY_USE.walking, STREET_REACH_M) !== undefined
}

function placedAs({ piece, at, along }: Idea, site: Site): PlacedPiece {
  if (!isOnLine(piece.change)) return { piece: piece.id, ...site.toMap(at) }
  const halfM = Math.min(LINE_M, 0.9 * (piece.longestM ?? Infinity)) / 2
  const end = (byM: number): MapPair => {
    const { u, v } = site.toMap(moved(at, along, byM))
    return [u, v]
  }
  return { piece: piece.id, line: [end(-halfM), end(halfM)] }
}
