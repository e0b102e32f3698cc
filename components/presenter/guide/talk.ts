import type { WithoutType } from '@/components/presenter/requests'
import type { GuideRequest, MicrophoneMode } from '@/lib/protocol/guide'
import { Listeners } from '@/lib/protocol/listeners'
import { explainRefusal, Microphone } from './microphone'

export type GuideOrder = WithoutType<GuideRequest>

export interface TalkState {
  mode?: MicrophoneMode
  /** From 0 to 1. */
  level: number
  problem: string
}

/** Then the browser stops saying that it records. */
const READY_FOR_MS = 60_000

/** When this dashboard's microphone reaches the guide. Nothing is sent at any other time. */
export class Talk {
  private state: TalkState = { level: 0, problem: '' }
  private readonly listeners = new Listeners()
  private microphone?: Microphone
  private isSending = false
  /** A press and its release take turns, however long the browser asks for permission. */
  private steps = Promise.resolve()
  private closing?: ReturnType<typeof setTimeout>

  constructor(private readonly order: (order: GuideOrder) => void) {}

  readonly subscribe = this.listeners.add
  readonly getState = (): TalkState => this.state

  start(mode: MicrophoneMode): void {
    clearTimeout(this.closing)
    this.update({ mode, problem: '' })
    this.inTurn(async () => {
      this.microphone ??= await Microphone.open({
        heard: (audio, level) => this.pass(audio, level),
        unplugged: () => this.fail('The microphone was unplugged.'),
      })
      this.microphone.wake()
      if (this.state.mode !== mode) return
      this.order({ action: 'listen', mode })
      this.isSending = true
    })
  }

  stop(): void {
    if (!this.state.mode) return
    this.update({ mode: undefined })
    this.inTurn(async () => {
      if (!this.isSending) return this.rest()
      await this.microphone?.flush()
      this.order({ action: 'mute' })
      this.rest()
    })
  }

  /** For when the server no longer listens. */
  drop(): void {
    this.rest()
    this.update({ mode: undefined })
  }

  close(): void {
    clearTimeout(this.closing)
    this.microphone?.close()
    this.microphone = undefined
    this.isSending = false
  }

  private rest(): void {
    this.isSending = false
    this.update({ level: 0 })
    clearTimeout(this.closing)
    this.closing = setTimeout(() => this.state.mode ?? this.close(), READY_FOR_MS)
  }

  private pass(audio: string, level: number): void {
    if (!this.isSending) return
    this.order({ action: 'audio', audio })
    this.update({ level })
  }

  private inTurn(step: () => Promise<void>): void {
    this.steps = this.steps.then(step).catch((error: unknown) => this.fail(explainRefusal(error)))
  }

  private fail(problem: string): void {
    if (this.isSending) this.order({ action: 'mute' })
    this.close()
    this.update({ mode: undefined, level: 0, problem })
  }

  private update(change: Partial<TalkState>): void {
    this.state = { ...this.state, ...change }
    this.listeners.tell()
  }
}
