import type { AnswerRequest, AnswerResponse } from '@/lib/protocol/answer'
import type { SessionName } from '@/lib/protocol/direction'
import type { Show } from '@/lib/protocol/show-file'
import type { Progress } from '@/lib/protocol/show-progress'
import type { TwinRequest } from '@/lib/protocol/twin'
import { applyRequests, INITIAL_TWIN, replayRequests, type TwinState } from '@/lib/twin/state'
import { BallotBox } from './ballot-box'
import { currentRound, firstStep, step, type Step, type StepRequest } from './progress'
import type { ShowStore } from './show-store'

export type Verdict = Pick<AnswerResponse, 'error' | 'retry'>

const COUNTED: Verdict = { error: '' }

/** One audience's run of a show: how far it has come, its answers and the picture on the dome. */
export class Performance {
  progress: Progress
  private twin: TwinState
  private readonly boxes = new Map<number | null, BallotBox>()

  constructor(
    readonly session: SessionName,
    private readonly show: Show,
    private readonly store: ShowStore,
  ) {
    const stored = store.loadShow(session.id)
    const start = firstStep(show)
    this.progress = stored?.progress ?? start.progress
    this.twin = applyRequests(INITIAL_TWIN, stored?.picture ?? start.cues)
    for (const { round, user, value } of stored?.answers ?? []) this.boxOf(round).cast(user, value)
  }

  /** The answers to the question on show. */
  get ballots(): BallotBox {
    return this.boxOf(this.progress.current)
  }

  get picture(): TwinRequest[] {
    return replayRequests(this.twin)
  }

  advance(request: StepRequest): Step | { error: string } {
    const { ballots } = this
    const next = step(this.show, this.progress, request, (question, tieBreak) =>
      ballots.winner(question, tieBreak),
    )
    if ('error' in next) return next
    this.progress = next.progress
    this.follow(next.cues)
    return next
  }

  /** Keeps up with requests on their way to the host. Returns whether the picture changed. */
  follow(requests: TwinRequest[]): boolean {
    const before = this.twin
    this.twin = applyRequests(before, requests)
    return this.twin !== before
  }

  save(): Promise<void> {
    return this.store.saveShow(this.session.id, { progress: this.progress, picture: this.picture })
  }

  /** An answer is counted only after it is stored, so a tally never shows one that could vanish. */
  async answer(user: string, { question, value }: AnswerRequest): Promise<Verdict> {
    const { current } = this.progress
    const round = currentRound(this.progress)
    if (current === null || !round?.open || round.question.id !== question) {
      return this.judgeLate(user, question, value)
    }
    if (!round.question.options.some(({ id }) => id === value)) {
      return { error: 'That is not one of the options' }
    }

    const stored = await this.store.saveAnswer(this.session.id, { round: current, user, value })
    if (!stored) return { error: 'The answer could not be stored. Try again', retry: true }
    this.boxOf(current).cast(user, value)
    return COUNTED
  }

  /** A phone that missed its acknowledgement resends, perhaps after the close. It did count. */
  private judgeLate(user: string, question: string, value: string): Verdict {
    const round = this.progress.rounds.findLastIndex((asked) => asked.question.id === question)
    if (round < 0) return { error: 'That question has not been asked' }
    return this.boxOf(round).answerOf(user) === value
      ? COUNTED
      : { error: 'The question is closed' }
  }

  private boxOf(round: number | null): BallotBox {
    const box = this.boxes.get(round) ?? new BallotBox()
    this.boxes.set(round, box)
    return box
  }
}
