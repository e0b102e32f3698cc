import type { Site } from '@/lib/plan/site'
import type { AnswerValue, MapPoint } from '@/lib/protocol/answer'
import type { ImpactName } from '@/lib/protocol/impacts'
import type { Layer } from '@/lib/protocol/layer'
import type { Approval } from '@/lib/protocol/participation'
import type { Change, Proposal } from '@/lib/protocol/plan'
import type { OwnPiece } from '@/lib/protocol/plan-view'
import type { Question } from '@/lib/protocol/question'
import { optionColor } from '@/lib/protocol/question-text'
import type {
  Leader,
  OptionView,
  PictureView,
  QuestionView,
  Tally,
  Tie,
} from '@/lib/protocol/question-view'
import type { BuiltChange, Round } from '@/lib/protocol/show-progress'
import type { ModeratedWord } from '@/lib/protocol/show-state'
import { localize } from '@/lib/protocol/text'
import type { Marker, TwinRequest } from '@/lib/protocol/twin'
import type { BuildingGround, MapSize } from '@/lib/show/plan/ground'
import type { RandomSource } from '@/lib/show/random'
import { refused, type ParsedInput, type RequestResult } from '@/lib/show/verdict'
import type { TwinState } from '@/lib/twin/state'
import type { PiecePreview } from './build/pieces'

export interface Ballot<Value = AnswerValue> {
  readonly value: Value
  /** Since the question was asked. */
  readonly afterMs: number
}

/** What the views of all kinds share. */
export type CommonView = Pick<
  QuestionView,
  | 'id'
  | 'round'
  | 'prompt'
  | 'picture'
  | 'open'
  | 'revealed'
  | 'answered'
  | 'timer'
  | 'winner'
  | 'impacts'
  | 'effect'
>

/** What one role may see of a question just now. */
export interface Visibility {
  results: boolean
  isPresenter: boolean
  isPhone?: boolean
  map: MapSize
  /** Free text waits for the presenter. */
  approval: boolean
  leaders: () => Leader[]
  /** Nothing for a file that is missing or broken. */
  pictureOf?: (name: string | undefined) => PictureView | undefined
  /** As in the round. */
  picked?: boolean
  spoiled?: boolean
  built?: BuiltChange[]
}

/** What a row of exported results needs to know. */
export interface ExportContext {
  languages: string[]
  /** Longitude and latitude, or `null` if the map that was shown is not known. */
  coordinatesOf: (point: MapPoint | null) => number[] | null
  built?: BuiltChange[]
}

export interface ExportedAnswer {
  answer: string | number | null
  status?: string
  coordinates?: number[] | null
  /** The ends of a line, whose middle is at `coordinates`. */
  line?: (number[] | null)[]
}

export type PieceFate = Pick<OwnPiece, 'built' | 'support'>

export type Total = [item: string | null, measure: string, value: number | null]

/** The presenter's say over answers that are free text. */
export interface TextModeration {
  /** Returns the key that the verdict is stored under, or `undefined` if nobody gave that text. */
  judge(text: string, approval: Approval): string | undefined
  restore(key: string, approval: Approval): void
  queue(needsApproval: boolean): ModeratedWord[]
}

/**
 * All that the server knows of a kind of question. It keeps one answer for each guest, and counts it
 * as it changes, so that a result never walks the crowd.
 */
export abstract class BallotBox<
  Asked extends Question = Question,
  Value extends AnswerValue = AnswerValue,
> {
  private readonly byUser = new Map<string, Ballot<Value>>()

  /** The question can be replaced by one that takes the same answers. */
  constructor(public question: Asked) {}

  get ballots(): ReadonlyMap<string, Ballot<Value>> {
    return this.byUser
  }

  /** The figures to show with it. */
  get impacts(): ImpactName[] | undefined {
    return this.question.impacts
  }

  /** Takes only a value that `read` has returned. */
  cast(user: string, ballot: Ballot<Value>): void {
    const before = this.byUser.get(user)
    this.byUser.set(user, ballot)
    this.count(ballot.value, 1, user)
    if (before) this.count(before.value, -1, user)
  }

  withdraw(user: string): boolean {
    const before = this.byUser.get(user)
    if (before) this.count(before.value, -1, user)
    return this.byUser.delete(user)
  }

  abstract read(sent: AnswerValue): ParsedInput<Value>

  abstract view(common: CommonView, visibility: Visibility): QuestionView

  /** Makes up how a room leans, for a rehearsal. Each call of the result is one guest's answer. */
  abstract simulate(
    random: RandomSource,
    language: string,
    ground: BuildingGround,
  ): () => AnswerValue

  abstract totals(context: ExportContext): Total[]

  /** An answer as it is exported. */
  abstract describe(value: Value, context: ExportContext): ExportedAnswer

  protected abstract count(value: Value, change: 1 | -1, user: string): void

  // A kind has only those of the following that apply to it.

  /** The id of the option that wins. `tieBreak` is the presenter's pick. */
  winner?(tieBreak?: string | null): string | null
  tie?(round: Pick<Round, 'winner' | 'picked'>): Tie | undefined
  /** Which option wins makes a difference to the city or the story. */
  decides?(): boolean
  /** Points for the leaderboard. The dome gets no live results of such a question. */
  scoreFor?(ballot: Ballot<Value>): number
  moderation?(): TextModeration
  /** What the answers do to the city while it is open, and what then lasts. */
  drivenRequests?(): TwinRequest[]
  /** Layers over the scene's own while it is open. */
  fadingLayers?(scene: TwinState): Layer[]
  /** Answers that are points on the map, for as long as it is on show. */
  pins?(): Marker[]
  heatLayers?(isOpen: boolean): Layer[]
  /** What stands translucent on the city while it is open. */
  proposals?(scene: TwinState): Proposal[]
  /** Why the city cannot take an answer that `read` has passed. */
  objection?(value: Value, ground: BuildingGround): RequestResult | undefined
  preview?(value: Value, ground: BuildingGround): PiecePreview
  /** What one answer would build. */
  changeOf?(value: Value, id: string): Change
  /** What the answers build at the close. */
  build?(ground: BuildingGround): BuiltChange[]
  /** By guest. One who is missing was far from being built. */
  fates?(built: readonly BuiltChange[], site: Site): Map<string, PieceFate>
}

/** What the kinds that have options share. */
export abstract class OptionBox<
  Asked extends Extract<Question, { options: unknown }>,
  Value extends string | string[],
> extends BallotBox<Asked, Value> {
  /** What an option's count is called in exported results. */
  protected readonly measure: string = 'votes'
  private readonly points = new Map<string, number>()

  protected pointsOf(option: string): number {
    return this.points.get(option) ?? 0
  }

  /** The leader that `tieBreak` names, else the earliest listed. Nothing wins without answers. */
  override winner(tieBreak?: string | null): string | null {
    const { leaders } = this
    return leaders.find((id) => id === tieBreak) ?? leaders[0] ?? null
  }

  override decides(): boolean {
    return this.question.options.some(({ cues, next }) => cues.length > 0 || next !== undefined)
  }

  override tie({ winner, picked }: Pick<Round, 'winner' | 'picked'>): Tie | undefined {
    const options = this.leaders
    if (winner === null || options.length < 2) return undefined
    // An older round does not say who picked, but only a presenter can pick any but the first.
    if (picked || winner !== options[0]) return { options, settledBy: 'presenter' }
    return { options, settledBy: this.decides() ? 'order' : null }
  }

  totals({ languages }: ExportContext): Total[] {
    return this.question.options.map(({ id, label }) => [
      localize(label, languages),
      this.measure,
      this.pointsOf(id),
    ])
  }

  describe(value: string | string[], { languages }: ExportContext): ExportedAnswer {
    const labelOf = (id: string): string =>
      localize(this.question.options.find((option) => option.id === id)?.label ?? id, languages)
    return { answer: (typeof value === 'string' ? [value] : value).map(labelOf).join(' | ') }
  }

  /** Each option has an appeal to the room, and each guest a taste of their own on top. */
  protected simulateOrder(random: RandomSource): () => string[] {
    const appeals = this.ids.map((id) => ({ id, appeal: 0.4 * random() }))
    return () =>
      appeals
        .map(({ id, appeal }) => ({ id, liking: appeal + random() }))
        .sort((a, b) => b.liking - a.liking)
        .map(({ id }) => id)
  }

  private get leaders(): string[] {
    if (this.ballots.size === 0) return []
    const most = Math.max(...this.ids.map((id) => this.pointsOf(id)))
    return this.ids.filter((id) => this.pointsOf(id) === most)
  }

  protected get ids(): string[] {
    return this.question.options.map(({ id }) => id)
  }

  protected award(option: string, points: number): void {
    this.points.set(option, this.pointsOf(option) + points)
  }

  /** From one id or a list of them. */
  protected readIds(sent: AnswerValue): ParsedInput<string[]> {
    const picked = typeof sent === 'string' ? [sent] : sent
    const { ids } = this
    if (!Array.isArray(picked) || !picked.every((id) => ids.includes(id))) {
      return refused('invalid', 'That is not one of the options')
    }
    const isRepeated = new Set(picked).size < picked.length
    return isRepeated ? refused('invalid', 'An option is named twice') : { value: picked }
  }

  protected readOne(sent: AnswerValue): ParsedInput<string> {
    const picked = this.readIds(sent)
    if ('error' in picked) return picked
    const [value, another] = picked.value
    const isOne = value !== undefined && another === undefined
    return isOne ? { value } : refused('invalid', 'Pick one option')
  }

  protected optionsView(
    common: CommonView,
    { results, picked, pictureOf }: Visibility,
  ): CommonView & { options: OptionView[]; tally: Tally | null; tie?: Tie } {
    const options = this.question.options.map(({ id, label, color, picture }, at) => ({
      id,
      label,
      color: optionColor({ color }, at),
      picture: pictureOf?.(picture),
    }))
    const tally = Object.fromEntries(this.ids.map((id) => [id, this.pointsOf(id)]))
    const tie = this.tie({ winner: common.winner, picked })
    return { ...common, options, tally: results ? tally : null, ...(tie && { tie }) }
  }
}
