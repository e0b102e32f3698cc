import type { WithoutType } from '@/components/presenter/requests'
import {
  CAPTURE_WORKLET,
  GUIDE_SAMPLE_RATE,
  type GuideRequest,
  type MicrophoneMode,
} from '@/lib/protocol/guide'
import { Listeners } from '@/lib/protocol/listeners'

export type GuideCommand = WithoutType<GuideRequest>

interface TalkState {
  mode?: MicrophoneMode
  /** From 0 to 1. */
  level: number
  problem: string
}

/** After this long the microphone is released, and the browser stops saying that it records. */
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

  constructor(private readonly order: (order: GuideCommand) => void) {}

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

const FLUSH_PATIENCE_MS = 500

export const hasMicrophone = (): boolean => 'getUserMedia' in (navigator.mediaDevices ?? {})

function explainRefusal(error: unknown): string {
  const name = error instanceof DOMException ? error.name : ''
  if (name === 'NotAllowedError')
    return 'The browser does not allow the microphone. Allow it beside the address bar.'
  if (name === 'NotFoundError') return 'This device has no microphone.'
  return `The microphone cannot be used. ${error instanceof Error ? error.message : ''}`
}

interface MicrophoneListener {
  /** The guide's audio, and how loud it is from 0 to 1. */
  heard(audio: string, level: number): void
  unplugged(): void
}

/** The presenter's microphone. It stays ready between questions, so that no first word is lost. */
class Microphone {
  private flushed?: () => void

  private constructor(
    private readonly media: MediaStream,
    private readonly context: AudioContext,
    private readonly capture: AudioWorkletNode,
    listener: MicrophoneListener,
  ) {
    capture.port.onmessage = ({ data }: MessageEvent<Int16Array | null>): void => {
      if (!data) return this.flushed?.()
      const peak = data.reduce((loudest, sample) => Math.max(loudest, Math.abs(sample)), 0)
      listener.heard(
        btoa(String.fromCharCode(...new Uint8Array(data.buffer))),
        Math.sqrt(peak / 0x8000),
      )
    }
    media.getAudioTracks()[0]?.addEventListener('ended', () => listener.unplugged())
  }

  static async open(listener: MicrophoneListener): Promise<Microphone> {
    // Made during the press, or Safari would leave it suspended.
    const context = new AudioContext()
    try {
      await context.audioWorklet.addModule(CAPTURE_WORKLET.route)
      const media = await navigator.mediaDevices.getUserMedia({ audio: true })
      const settings = { numberOfOutputs: 0, processorOptions: { rate: GUIDE_SAMPLE_RATE } }
      const capture = new AudioWorkletNode(context, CAPTURE_WORKLET.name, settings)
      context.createMediaStreamSource(media).connect(capture)
      return new Microphone(media, context, capture, listener)
    } catch (error) {
      void context.close()
      throw error
    }
  }

  /** A tablet suspends the audio context whenever its screen has been off. */
  wake(): void {
    void this.context.resume()
  }

  /** Resolves once all that has been said so far has been heard. */
  flush(): Promise<void> {
    return new Promise((resolve) => {
      this.flushed = resolve
      setTimeout(resolve, FLUSH_PATIENCE_MS)
      this.capture.port.postMessage('flush')
    })
  }

  close(): void {
    this.capture.port.onmessage = null
    for (const track of this.media.getTracks()) track.stop()
    void this.context.close()
  }
}
