import {
  GUIDE_SAMPLE_RATE,
  GuideSound,
  GuideState,
  type GuideSoundReport,
} from '@/lib/protocol/guide'
import type { JsonObject } from '@/lib/protocol/json'
import type { DomeRenderer } from '@/lib/render/dome-renderer'

/** Takes the director's messages about the guide. Sound is set up at the first. */
export class GuideHost {
  private player?: VoicePlayer
  private report?: (report: GuideSoundReport) => void

  constructor(private readonly dome: Pick<DomeRenderer, 'showGuide'>) {}

  /** Returns the function that silences the guide. */
  replyWith(report: (report: GuideSoundReport) => void): () => void {
    this.report = report
    return () => {
      this.player?.dispose()
      this.player = undefined
    }
  }

  receive(message: JsonObject): void {
    // After a break, the server may know nothing of the sound, and so could not stop it.
    if (message.type === 'server_code') {
      this.player?.silence()
      this.player?.reportStatus()
    }
    const state = message.type === 'GuideState' && GuideState.safeParse(message).data
    const sound = GuideSound.safeParse(message).data
    if (!state && !sound) return
    this.player ??= new VoicePlayer((report) => this.report?.(report))
    if (sound) this.player.take(sound)
    if (state) this.dome.showGuide(state, this.player)
  }
}

/** Sound starts this late, so that the next piece is here before the first has ended. */
const LEAD_SECONDS = 0.25
const LEVEL_SAMPLES = 1024
/** About the loudness of a stressed syllable. */
const FULL_LEVEL = 0.22
/** A context that may play has started by then. */
const STARTING_MS = 1500
const MOST_ITEMS = 16

interface AudioChunk {
  item: string
  source: AudioBufferSourceNode
  /** In samples, by the context's clock. */
  start: number
  length: number
}

/** Plays the guide's voice, each piece starting on the sample after the one before. */
class VoicePlayer {
  private readonly context = new AudioContext({ sampleRate: GUIDE_SAMPLE_RATE })
  private readonly analyser = new AnalyserNode(this.context, { fftSize: LEVEL_SAMPLES })
  private readonly samples = new Float32Array(LEVEL_SAMPLES)
  private readonly pieces = new Set<AudioChunk>()
  /** The samples of each item that have been played to their end. */
  private readonly finished = new Map<string, number>()
  private readonly listening = new AbortController()
  private readonly starting: ReturnType<typeof setTimeout>
  private end = 0
  private isStarting = true

  constructor(private readonly report: (report: GuideSoundReport) => void) {
    this.analyser.connect(this.context.destination)
    const options = { signal: this.listening.signal }
    this.context.addEventListener('statechange', () => this.reportStatus(), options)
    for (const gesture of ['pointerup', 'keydown']) {
      window.addEventListener(gesture, () => void this.context.resume(), options)
    }
    this.starting = setTimeout(() => {
      this.isStarting = false
      this.reportStatus()
    }, STARTING_MS)
  }

  /** How loud the voice is just now, from 0 to 1. */
  get level(): number {
    if (this.pieces.size === 0) return 0
    this.analyser.getFloatTimeDomainData(this.samples)
    const power = this.samples.reduce((sum, sample) => sum + sample * sample, 0) / LEVEL_SAMPLES
    return Math.min(1, Math.sqrt(Math.sqrt(power) / FULL_LEVEL))
  }

  get isPlaying(): boolean {
    return this.pieces.size > 0
  }

  reportStatus(): void {
    this.report({ type: 'GuideSoundStatus', blocked: this.isBlocked })
  }

  take(sound: GuideSound): void {
    if (sound.type === 'GuideHush') this.hush()
    // Kept, a sound would play out of its time once someone clicks.
    else if (!this.isBlocked) this.play(sound.item, decode(sound.audio))
  }

  silence(): void {
    const { now } = this
    for (const piece of this.pieces) {
      piece.source.stop()
      this.finish(piece, Math.max(0, Math.min(piece.length, now - piece.start)))
    }
    this.end = 0
  }

  dispose(): void {
    clearTimeout(this.starting)
    this.listening.abort()
    void this.context.close()
  }

  private get isBlocked(): boolean {
    return !this.isStarting && this.context.state !== 'running'
  }

  private get now(): number {
    return Math.round(this.context.currentTime * GUIDE_SAMPLE_RATE)
  }

  private play(item: string, samples: Float32Array<ArrayBuffer>): void {
    const { length } = samples
    if (length === 0) return
    const buffer = new AudioBuffer({ length, sampleRate: GUIDE_SAMPLE_RATE })
    buffer.copyToChannel(samples, 0)
    const start = this.end > this.now ? this.end : this.now + LEAD_SECONDS * GUIDE_SAMPLE_RATE
    const piece = {
      item,
      start,
      length,
      source: new AudioBufferSourceNode(this.context, { buffer }),
    }
    piece.source.onended = (): void => this.finish(piece, length)
    piece.source.connect(this.analyser)
    piece.source.start(start / GUIDE_SAMPLE_RATE)
    this.pieces.add(piece)
    this.end = start + length
  }

  private finish(piece: AudioChunk, heard: number): void {
    if (!this.pieces.delete(piece)) return
    piece.source.disconnect()
    this.finished.set(piece.item, (this.finished.get(piece.item) ?? 0) + heard)
    const [oldest = ''] = this.finished.keys()
    if (this.finished.size > MOST_ITEMS) this.finished.delete(oldest)
  }

  private hush(): void {
    this.silence()
    const played = [...this.finished].map(
      ([item, heard]) => [item, (heard * 1000) / GUIDE_SAMPLE_RATE] as const,
    )
    this.report({ type: 'GuidePlayed', played: Object.fromEntries(played) })
  }
}

function decode(audio: string): Float32Array<ArrayBuffer> {
  const bytes = Uint8Array.from(atob(audio), (letter) => letter.charCodeAt(0))
  return Float32Array.from(
    new Int16Array(bytes.buffer, 0, bytes.length >> 1),
    (sample) => sample / 0x8000,
  )
}
