import type { AnswerResponse } from '@/lib/protocol/answer'
import { GuestRequest } from '@/lib/protocol/guest-request'
import {
  DIRECTOR_USER,
  type Direction,
  type Participant,
  type SessionName,
  type Stage,
} from '@/lib/protocol/direction'
import type { JsonObject } from '@/lib/protocol/json'
import { describeProblem } from '@/lib/protocol/problem'
import type { Show } from '@/lib/protocol/show-file'
import { ShowRequest, type ShowResponse } from '@/lib/protocol/show-request'
import { TwinRequest } from '@/lib/protocol/twin'
import { HostErrors } from './host-errors'
import { Performance, type Verdict } from './performance'
import { Publisher } from './publisher'
import type { ShowStore } from './show-store'
import { Throttle } from './throttle'
import { Turns } from './turns'

/** A touch table changes the picture on every drag event, which is too often to store. */
const PICTURE_SAVE_GAP_MS = 1000

export interface DirectorOptions {
  show: Show
  store: ShowStore
  joinUrl: (code: string) => string
  /** Milliseconds from any fixed moment. */
  now: () => number
  onError: (error: unknown) => void
}

/** Runs one service's show: takes answers and commands, and cues the host as a client would. */
export class Director implements Direction {
  private performance: Performance | undefined
  private readonly hostErrors = new HostErrors()
  private readonly turns: Turns
  private readonly publisher: Publisher
  private readonly pictureSaver: Throttle
  private readonly stopWatchingStore: () => void

  constructor(
    private readonly stage: Stage,
    private readonly options: DirectorOptions,
  ) {
    const { show, store, joinUrl, now, onError } = options
    this.turns = new Turns(onError)
    this.publisher = new Publisher(
      () => ({ show, stage, joinUrl, performance: this.performance }),
      () => this.problems(),
      now,
    )
    this.pictureSaver = new Throttle(() => void this.performance?.save(), now)
    this.stopWatchingStore = store.watch(() => this.publisher.backstageChanged())
  }

  sessionStarted(session: SessionName): void {
    this.performance = new Performance(session, this.options.show, this.options.store)
    this.publisher.showChanged()
  }

  sessionEnded(): void {
    this.performance = undefined
    this.hostErrors.clear()
    this.publisher.showChanged()
  }

  joined(participant: Participant): void {
    if (participant.role === 'host') this.cue(this.performance?.picture ?? [])
    this.publisher.greet(participant)
    this.attendanceChanged(participant)
  }

  left(participant: Participant): void {
    this.attendanceChanged(participant)
  }

  intercept(sender: Participant, message: JsonObject): boolean {
    switch (sender.role) {
      case 'guest':
        this.fromGuest(sender, message)
        return true
      case 'client':
        if (message.type === 'ShowRequest') this.command(sender, message)
        else this.followPicture(message)
        return message.type === 'ShowRequest'
      case 'host':
        if (this.hostErrors.note(message)) this.publisher.backstageChanged()
        return message.user === DIRECTOR_USER
    }
  }

  dispose(): void {
    this.pictureSaver.flush()
    this.performance = undefined
    this.publisher.dispose()
    this.stopWatchingStore()
  }

  private fromGuest(guest: Participant, message: JsonObject): void {
    if (message.type !== 'AnswerRequest') {
      return guest.send({ type: 'ErrorResponse', error: 'Guests can only send AnswerRequest' })
    }
    const parsed = GuestRequest.options[0].safeParse(message)
    const reply = (verdict: Verdict): void => {
      const question = typeof message.question === 'string' ? message.question : ''
      const value = parsed.data?.value
      guest.send({ type: 'AnswerResponse', question, value, ...verdict } satisfies AnswerResponse)
    }
    if (!parsed.success) return reply({ error: describeProblem(parsed.error) })

    const { performance } = this
    this.turns.shared(async () => {
      if (!performance || performance !== this.performance) {
        return reply({ error: 'The show has ended' })
      }
      reply(await performance.answer(guest.user, parsed.data))
      this.publisher.countsChanged(this.stage.guestCount)
    })
  }

  private command(presenter: Participant, message: JsonObject): void {
    const parsed = ShowRequest.safeParse(message)
    // A bad request waits its turn too, since replies are matched to requests by their order.
    this.turns.alone(async () => {
      const error = parsed.success ? await this.obey(parsed.data) : describeProblem(parsed.error)
      presenter.send({ type: 'ShowResponse', error } satisfies ShowResponse)
    })
  }

  /** Returns the error for the presenter, which is empty if all went well. */
  private async obey(request: ShowRequest): Promise<string> {
    const { performance } = this
    if (!performance) return 'The show starts when the dome connects. Open the dome link first'
    if (request.action === 'end') {
      this.stage.endSession()
      return ''
    }

    const step = performance.advance(request)
    if ('error' in step) return step.error
    this.cue(step.cues)
    await performance.save()
    this.publisher.showChanged()
    return ''
  }

  private followPicture(message: JsonObject): void {
    const request = TwinRequest.safeParse(message).data
    if (request && this.performance?.follow([request])) {
      this.pictureSaver.request(PICTURE_SAVE_GAP_MS)
    }
  }

  private cue(requests: TwinRequest[]): void {
    if (requests.length > 0) this.hostErrors.clear()
    for (const request of requests) {
      this.stage.host?.send({ ...request, user: DIRECTOR_USER, role: 'client' })
    }
  }

  private attendanceChanged({ role }: Participant): void {
    if (role === 'guest') this.publisher.countsChanged(this.stage.guestCount)
    if (role === 'host') this.publisher.backstageChanged()
  }

  private problems(): string[] {
    const { failure } = this.options.store
    const storage = failure ? [`Answers cannot be stored, so they are not counted: ${failure}`] : []
    return [...storage, ...this.hostErrors.list]
  }
}
