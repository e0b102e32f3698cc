// One guest's piece: reading it, and what it would be at its place.
import { lineLength } from '@/lib/geometry/line'
import { distance } from '@/lib/geometry/point'
import { drawnFootprint, drawnOutline, middleOf, roundedShare } from '@/lib/plan/drawing'
import { lineOf, type Standing } from '@/lib/plan/footprints'
import { SITING_PROBLEMS, sitingProblem, type SitingProblem } from '@/lib/plan/siting'
import { affectedAfter, isVast } from '@/lib/plan/standing'
import type { AnswerValue, MapPair, PlacedPiece } from '@/lib/protocol/answer'
import type { Change, ChangeDesign } from '@/lib/protocol/plan'
import type { PreviewResponse } from '@/lib/protocol/plan-view'
import type { Piece } from '@/lib/protocol/question'
import type { BuildingGround } from '@/lib/show/plan/ground'
import { refused, STORED, type ParsedInput, type RequestResult } from '@/lib/show/verdict'

const MOST_OUTLINES = 24

export type PiecePreview = Omit<PreviewResponse, 'type' | 'question' | 'value'>

export const isOnLine = ({ kind }: ChangeDesign): boolean => kind === 'wall' || kind === 'bridge'

export function readPlaced(sent: AnswerValue, pieces: readonly Piece[]): ParsedInput<PlacedPiece> {
  if (typeof sent !== 'object' || !('piece' in sent)) {
    return refused('invalid', 'The value must have a piece, and u and v or a line of two points')
  }
  const piece = pieces.find(({ id }) => id === sent.piece)
  if (!piece) return refused('invalid', 'That is not one of the pieces')
  if (isOnLine(piece.change) !== 'line' in sent) {
    const place = isOnLine(piece.change) ? 'a line of two points' : 'a point, with u and v'
    return refused('invalid', `That piece takes ${place}`)
  }
  const shares = 'line' in sent ? sent.line.flat() : [sent.u, sent.v]
  if (shares.some((share) => share < 0 || share > 1)) {
    return refused('invalid', 'The place must be on the map, with u and v from 0 to 1')
  }
  const rounded = ([u, v]: MapPair): MapPair => [roundedShare(u), roundedShare(v)]
  return {
    value:
      'line' in sent
        ? { piece: piece.id, line: [rounded(sent.line[0]), rounded(sent.line[1])] }
        : { piece: piece.id, u: roundedShare(sent.u), v: roundedShare(sent.v) },
  }
}

/** Takes only what `readPlaced` has returned, whose place suits its kind. */
export function changeOf(id: string, { change }: Piece, placed: PlacedPiece): Change {
  const place = 'line' in placed ? { line: placed.line } : { u: placed.u, v: placed.v }
  return { id, ...change, ...place } as Change
}

export function objectionTo(
  change: Change,
  { longestM = Infinity }: Piece,
  ground: BuildingGround,
): RequestResult | undefined {
  if ('line' in change && lineLength(lineOf(change, ground.site)) > longestM) {
    return refused('too-long', `The two ends may be at most ${longestM} m apart`)
  }
  const problem = problemOf(change, ground)
  return problem && refused(problem, SITING_PROBLEMS[problem])
}

function problemOf(change: Change, ground: BuildingGround): SitingProblem | undefined {
  const { site, plan, isSurveyed } = ground
  if (!isSurveyed && !('line' in change)) return undefined
  const problem = sitingProblem(change, site)
  const needsBuilding = change.kind === 'raise' || change.kind === 'clear'
  if (!needsBuilding || problem === 'water' || plan.length === 0 || isVast(change, site))
    return problem
  // The plan may have put a building there, or taken away the one that was.
  return affectedAfter(plan, change, site).length > 0 ? undefined : 'no-building'
}

export function previewOf(change: Change, piece: Piece, ground: BuildingGround): PiecePreview {
  const { site, plan, isSurveyed } = ground
  const footprint = drawnFootprint(change, site)
  const objection = objectionTo(change, piece, ground)
  if (objection || !isSurveyed || isVast(change, site))
    return { ...(objection ?? STORED), footprint }

  const affected = affectedAfter(plan, change, site)
  const at = middleOf(change, site)
  const awayM = ({ middle }: Standing): number => distance(middle, at)
  const outlines = affected
    .sort((a, b) => awayM(a) - awayM(b))
    .slice(0, MOST_OUTLINES)
    .map(({ rings: [outline = []] }) => drawnOutline(outline, site))
  if (change.kind === 'raise') footprint.outline = outlines[0]
  return { ...STORED, footprint, buildings: { count: affected.length, outlines } }
}
