// Audio input. It runs on the audio thread of a presenter's browser, where TypeScript knows no types.
import { Resampler } from './resampler'

declare const sampleRate: number
declare class AudioWorkletProcessor {
  readonly port: MessagePort
}
declare function registerProcessor(name: string, processor: unknown): void

const CHUNKS_A_SECOND = 20

/** Posts chunks of samples. Any message makes it post what is left, and then `null`. */
class Capture extends AudioWorkletProcessor {
  private readonly resampler: Resampler
  private readonly chunkLength: number
  private samples: number[] = []

  constructor({ processorOptions: { rate } }: { processorOptions: { rate: number } }) {
    super()
    this.resampler = new Resampler(sampleRate, rate)
    this.chunkLength = rate / CHUNKS_A_SECOND
    this.port.onmessage = (): void => {
      this.post()
      this.port.postMessage(null)
    }
  }

  process([channels = []]: Float32Array[][]): boolean {
    this.samples.push(...this.resampler.push(channels))
    if (this.samples.length >= this.chunkLength) this.post()
    return true
  }

  private post(): void {
    if (this.samples.length > 0) this.port.postMessage(Int16Array.from(this.samples))
    this.samples = []
  }
}

registerProcessor('capture', Capture)
