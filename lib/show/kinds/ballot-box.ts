import type { AnswerValue } from '@/lib/protocol/answer'
import type { Question } from '@/lib/protocol/question'
import type { Leader, QuestionView } from '@/lib/protocol/question-view'
import type { Reading } from '@/lib/show/verdict'

export interface Ballot<Value = AnswerValue> {
  readonly value: Value
  /** Since the question was asked. */
  readonly afterMs: number
}

/** What the views of all kinds share. */
export type CommonView = Pick<
  QuestionView,
  'id' | 'round' | 'prompt' | 'open' | 'revealed' | 'answered' | 'timer' | 'winner'
>

/** What one role may see of a question just now. */
export interface Sight {
  results: boolean
  isPresenter: boolean
  /** Free text waits for the presenter. */
  approval: boolean
  leaders: () => Leader[]
  /** As in the round. */
  picked?: boolean
  spoiled?: boolean
  /** The most words, where a cloud's worth is too few. */
  words?: number
}

/** One answer for each guest, counted as it changes so that a result never walks the crowd. */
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

  abstract read(sent: AnswerValue): Reading<Value>

  abstract view(common: CommonView, sight: Sight): QuestionView

  protected abstract count(value: Value, change: 1 | -1, user: string): void
}
