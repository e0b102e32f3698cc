import type { AnswerValue } from '@/lib/protocol/answer'
import { optionColor } from '@/lib/protocol/option-color'
import type { QuestionOf } from '@/lib/protocol/question'
import type { OptionView, Tally, Tie } from '@/lib/protocol/question-view'
import { refused, type Reading } from '@/lib/show/verdict'
import { BallotBox, type CommonView, type Sight } from './ballot-box'

type WithOptions = QuestionOf<'choice' | 'quiz' | 'rank'>

/** What the kinds that have options share. */
export abstract class OptionBox<
  Asked extends WithOptions = WithOptions,
  Value extends AnswerValue = AnswerValue,
> extends BallotBox<Asked, Value> {
  private readonly points = new Map<string, number>()

  pointsOf(option: string): number {
    return this.points.get(option) ?? 0
  }

  /** The leader that `tieBreak` names, else the earliest listed. Nothing wins without answers. */
  winner(tieBreak?: string | null): string | null {
    const { leaders } = this
    return leaders.find((id) => id === tieBreak) ?? leaders[0] ?? null
  }

  /** Which option wins makes a difference to the city or the story. */
  get decides(): boolean {
    return this.question.options.some(({ cues, next }) => cues.length > 0 || next !== undefined)
  }

  tieView(
    { winner }: Pick<CommonView, 'winner'>,
    { picked }: Pick<Sight, 'picked'>,
  ): { tie?: Tie } {
    const options = this.leaders
    if (winner === null || options.length < 2 || this.question.kind === 'quiz') return {}
    // Past results do not say who picked, but only a presenter can pick any but the first.
    if (picked || winner !== options[0]) return { tie: { options, settledBy: 'presenter' } }
    return { tie: { options, settledBy: this.decides ? 'order' : null } }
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
  protected readIds(sent: AnswerValue): Reading<string[]> {
    const picked = typeof sent === 'string' ? [sent] : sent
    const { ids } = this
    if (!Array.isArray(picked) || !picked.every((id) => ids.includes(id))) {
      return refused('invalid', 'That is not one of the options')
    }
    const isRepeated = new Set(picked).size < picked.length
    return isRepeated ? refused('invalid', 'An option is named twice') : { value: picked }
  }

  protected readOne(sent: AnswerValue): Reading<string> {
    const picked = this.readIds(sent)
    if ('error' in picked) return picked
    const [value, another] = picked.value
    const isOne = value !== undefined && another === undefined
    return isOne ? { value } : refused('invalid', 'Pick one option')
  }

  protected optionsView({ results }: Sight): { options: OptionView[]; tally: Tally | null } {
    const options = this.question.options.map(({ id, label, color }, at) => ({
      id,
      label,
      color: optionColor({ color }, at),
    }))
    const tally = Object.fromEntries(this.ids.map((id) => [id, this.pointsOf(id)]))
    return { options, tally: results ? tally : null }
  }
}
