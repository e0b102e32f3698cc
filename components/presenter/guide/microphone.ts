import { CAPTURE_WORKLET, GUIDE_SAMPLE_RATE } from '@/lib/protocol/guide'

const FLUSH_PATIENCE_MS = 500

export const hasMicrophone = (): boolean => 'getUserMedia' in (navigator.mediaDevices ?? {})

export function explainRefusal(error: unknown): string {
  const name = error instanceof DOMException ? error.name : ''
  if (name === 'NotAllowedError')
    return 'The browser does not allow the microphone. Allow it beside the address bar.'
  if (name === 'NotFoundError') return 'This device has no microphone.'
  return `The microphone cannot be used. ${error instanceof Error ? error.message : ''}`
}

export interface MicrophoneListener {
  /** The guide's audio, and how loud it is from 0 to 1. */
  heard(audio: string, level: number): void
  unplugged(): void
}

/** The presenter's microphone. It stays ready between questions, so that no first word is lost. */
export class Microphone {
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

  /** A tablet suspends it whenever its screen has been off. */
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
