import type { Site } from '@/lib/plan/site'
import type { AnswerValue, MapPoint, PlacedPiece } from '@/lib/protocol/answer'
import type { ImpactName } from '@/lib/protocol/impacts'
import type { Layer } from '@/lib/protocol/layer'
import { MAX_CHANGES, type Change, type ChangeKind, type Proposal } from '@/lib/protocol/plan'
import type { Piece, QuestionOf } from '@/lib/protocol/question'
import { optionColor } from '@/lib/protocol/question-text'
import type { QuestionView } from '@/lib/protocol/question-view'
import type { BuiltChange } from '@/lib/protocol/show-progress'
import { DIRECTOR_ID_PREFIX } from '@/lib/protocol/show-state'
import { localize } from '@/lib/protocol/text'
import {
  BallotBox,
  type CommonView,
  type ExportContext,
  type ExportedAnswer,
  type PieceFate,
  type Total,
  type Visibility,
} from '@/lib/show/kinds/ballot-box'
import { DensityGrid, heatLayers } from '@/lib/show/kinds/place'
import type { BuildingGround } from '@/lib/show/plan/ground'
import type { RandomSource } from '@/lib/show/random'
import type { ParsedInput, RequestResult } from '@/lib/show/verdict'
import { changeOf, isOnLine, objectionTo, previewOf, readPlaced, type PiecePreview } from './pieces'
import { selected, sharedWishes, type Wish } from './selection'
import { simulatedBuilders } from './simulated-builders'

const PROPOSALS_ON_CITY = 200
const BUILT_ON_PHONES = 12
/** Finding a cluster costs a pass over the crowd, so in a large one the smallest are not looked for. */
const MOST_VISITS = 250_000

/** What a question shows if it names no impacts. */
const USUAL_IMPACTS: Record<ChangeKind, ImpactName[]> = {
  building: ['homes', 'sun'],
  raise: ['homes', 'sun'],
  clear: ['homes'],
  park: ['green'],
  trees: [],
  pond: ['flood'],
  wall: ['flood', 'noise'],
  bridge: ['walk'],
  stop: ['walk'],
  calm: ['noise'],
}

export class BuildBox extends BallotBox<QuestionOf<'build'>, PlacedPiece> {
  private readonly picks = new Map<string, number>()
  /** By guest, oldest first. A piece's number stays the same when its guest moves it. */
  private readonly latest = new Map<string, { number: number; placed: PlacedPiece }>()
  /** The answers that are too old to stand as proposals. */
  private readonly older = new DensityGrid()
  private numbered = 0

  override get impacts(): ImpactName[] | undefined {
    const { impacts, pieces } = this.question
    return impacts ?? [...new Set(pieces.flatMap(({ change }) => USUAL_IMPACTS[change.kind]))]
  }

  read(sent: AnswerValue): ParsedInput<PlacedPiece> {
    return readPlaced(sent, this.question.pieces)
  }

  override objection(placed: PlacedPiece, ground: BuildingGround): RequestResult | undefined {
    return objectionTo(this.changeOf(placed), this.pieceOf(placed), ground)
  }

  override preview(placed: PlacedPiece, ground: BuildingGround): PiecePreview {
    return previewOf(this.changeOf(placed), this.pieceOf(placed), ground)
  }

  override changeOf(placed: PlacedPiece, id = placed.piece): Change {
    return changeOf(id, this.pieceOf(placed), placed)
  }

  view(common: CommonView, visibility: Visibility): QuestionView {
    const { results, isPresenter, isPhone, map } = visibility
    const { pieces, builds } = this.question
    const built = results ? visibility.built : undefined
    return {
      ...common,
      kind: 'build',
      pieces: pieces.map((piece, at) => ({
        ...piece,
        color: optionColor(piece, at),
        picture: visibility.pictureOf?.(piece.picture),
        onLine: isOnLine(piece.change),
      })),
      builds,
      map: { widthM: map.widthM, heightM: map.heightM },
      tally: results
        ? Object.fromEntries(pieces.map(({ id }) => [id, this.picks.get(id) ?? 0]))
        : null,
      built: built?.slice(0, isPhone ? BUILT_ON_PHONES : undefined) ?? null,
      builtCount: built?.length ?? null,
      placed: isPresenter ? [...this.latest.values()].map(({ placed }) => placed) : null,
    }
  }

  override proposals(): Proposal[] {
    return [...this.latest.values()].map(({ number, placed }) => {
      const piece = this.pieceOf(placed)
      const at = this.question.pieces.indexOf(piece)
      const change = this.changeOf(placed, `${DIRECTOR_ID_PREFIX}piece-${number}-${at}`)
      return { ...change, strength: 1, color: optionColor(piece, at) }
    })
  }

  override heatLayers(isOpen: boolean): Layer[] {
    return isOpen ? heatLayers(this.older) : []
  }

  /** Its changes are numbered by rank, passing over the ids that an earlier asking has taken. */
  override build({ site, plan }: BuildingGround): BuiltChange[] {
    const { id, builds } = this.question
    const room = MAX_CHANGES - plan.length
    const chosen =
      builds === 'all'
        ? this.wishes.slice(0, room).map((wish) => ({ wish, users: [wish.user] }))
        : selected(sharedWishes(this.wishes, site), Math.min(builds, room), site)
    const taken = new Set(plan.map((change) => change.id))
    let rank = 0
    return chosen.map(({ wish: { change, piece }, users }) => {
      do rank++
      while (taken.has(`${id}-${rank}`))
      return { ...change, id: `${id}-${rank}`, piece, support: users.length }
    })
  }

  /** Worked out from the answers again, so that a restart need only keep what was built. */
  override fates(built: readonly BuiltChange[], site: Site): Map<string, PieceFate> {
    const fates = new Map<string, PieceFate>()
    if (this.question.builds === 'all') {
      for (const [at, { user }] of this.wishes.entries()) {
        fates.set(user, { built: built[at]?.id ?? null, support: 1 })
      }
      return fates
    }
    const ids = new Map(built.map((change) => [placeKey(change.piece, change), change.id]))
    let visits = 0
    for (const { wish, users } of sharedWishes(this.wishes, site)) {
      const key = placeKey(wish.piece, wish.change)
      for (const user of users)
        fates.set(user, { built: ids.get(key) ?? null, support: users.length })
      ids.delete(key)
      visits += this.ballots.size
      if (visits >= MOST_VISITS && ids.size === 0) break
    }
    return fates
  }

  simulate(random: RandomSource, _language: string, ground: BuildingGround): () => AnswerValue {
    const isAccepted = (placed: PlacedPiece): boolean =>
      !('error' in this.read(placed)) && !this.objection(placed, ground)
    const { question, impacts = [] } = this
    const needOf = ({ change }: Piece): MapPoint | undefined => {
      const impact = impacts.find((name) => USUAL_IMPACTS[change.kind].includes(name)) ?? impacts[0]
      return impact && ground.worst?.[impact]
    }
    const next = simulatedBuilders({ ...question, site: ground.site, needOf, isAccepted, random })
    // On a city with no place for any piece, they are refused as real guests would be.
    return () => next() ?? ''
  }

  totals({ languages, built = [], coordinatesOf }: ExportContext): Total[] {
    const picks = this.question.pieces.map(({ id, label }): Total => [
      localize(label, languages),
      'answers',
      this.picks.get(id) ?? 0,
    ])
    const changes = built.flatMap((change): Total[] => {
      const item = `${change.id}: ${localize(this.pieceOf(change).label, languages)}`
      const [longitude = null, latitude = null] = coordinatesOf(pointOf(change)) ?? []
      return [
        [item, 'support', change.support],
        [item, 'longitude', longitude],
        [item, 'latitude', latitude],
      ]
    })
    return [...picks, ...changes]
  }

  describe(placed: PlacedPiece, { languages, coordinatesOf }: ExportContext): ExportedAnswer {
    return {
      answer: localize(this.pieceOf(placed).label, languages),
      coordinates: coordinatesOf(pointOf(placed)),
      line: 'line' in placed ? placed.line.map(([u, v]) => coordinatesOf({ u, v })) : undefined,
    }
  }

  protected count(placed: PlacedPiece, change: number, user: string): void {
    this.picks.set(placed.piece, (this.picks.get(placed.piece) ?? 0) + change)
    // A replaced answer is taken out of the heat just after this, so it must be in it by then.
    const standing = this.latest.get(user)
    if (change < 0) return this.older.add(pointOf(placed), -1)
    if (standing) this.older.add(pointOf(standing.placed), 1)
    this.latest.delete(user)
    this.latest.set(user, { number: standing?.number ?? this.numbered++, placed })

    const [oldest] = this.latest
    if (!oldest || this.latest.size <= PROPOSALS_ON_CITY) return
    this.latest.delete(oldest[0])
    this.older.add(pointOf(oldest[1].placed), 1)
  }

  /** Earliest first, and in the same order after a restart. */
  private get wishes(): Wish[] {
    return [...this.ballots]
      .sort(([a, first], [b, second]) => first.afterMs - second.afterMs || (a < b ? -1 : 1))
      .map(([user, { value }]) => ({ user, piece: value.piece, change: this.changeOf(value) }))
  }

  private pieceOf({ piece }: { piece: string }): Piece {
    const found = this.question.pieces.find(({ id }) => id === piece)
    if (!found) throw new Error(`An answer names "${piece}", which is no piece of its question`)
    return found
  }
}

const placeKey = (piece: string, change: Change): string =>
  JSON.stringify([piece, 'line' in change ? change.line : [change.u, change.v]])

/** That of a line is halfway between its ends. */
function pointOf(placed: PlacedPiece | Change): MapPoint {
  if (!('line' in placed)) return { u: placed.u, v: placed.v }
  const [[u1, v1] = [0, 0], [u2, v2] = [0, 0]] = [placed.line[0], placed.line.at(-1)]
  return { u: (u1 + u2) / 2, v: (v1 + v2) / 2 }
}
