import { GuideSound, GuideState, type GuideSoundReport } from '@/lib/protocol/guide'
import type { JsonObject } from '@/lib/protocol/json'
import type { DomeRenderer } from '@/lib/render/dome-renderer'
import { LevelMeter, MIXER_RATE, type Mixer } from '@/lib/render/sound/mixer'
import type { Speakers } from '@/lib/render/sound/speakers'
import { Upsampler } from './upsampler'

/** Takes the director's messages about the guide. Sound is set up at the first. */
export class GuideHost {
  private player?: VoicePlayer
  private report?: (report: GuideSoundReport) => void

  constructor(
    private readonly dome: Pick<DomeRenderer, 'showGuide'>,
    private readonly speakers: Speakers,
  ) {}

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
    this.player ??= new VoicePlayer(this.speakers, (report) => this.report?.(report))
    if (sound) this.player.take(sound)
    if (state) this.dome.showGuide(state, this.player)
  }
}

/** Sound starts this late, so that the next piece is here before the first has ended. */
const LEAD_SECONDS = 0.25
/** About the loudness of a stressed syllable. */
const FULL_LEVEL = 0.22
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
  private readonly pieces = new Set<AudioChunk>()
  /** The samples of each item that have been played to their end. */
  private readonly finished = new Map<string, number>()
  private readonly stopWatching: () => void
  private wired?: { mixer: Mixer; meter: LevelMeter }
  private upsampler = new Upsampler()
  private end = 0

  constructor(
    private readonly speakers: Speakers,
    private readonly report: (report: GuideSoundReport) => void,
  ) {
    this.stopWatching = speakers.changes.add(() => this.reportStatus())
    this.reportStatus()
  }

  /** How loud the voice is just now, from 0 to 1. */
  get level(): number {
    if (!this.wired || this.pieces.size === 0) return 0
    return Math.min(1, Math.sqrt(this.wired.meter.level / FULL_LEVEL))
  }

  get isPlaying(): boolean {
    return this.pieces.size > 0
  }

  reportStatus(): void {
    this.report({ type: 'GuideSoundStatus', blocked: this.speakers.output !== 'on' })
  }

  take(sound: GuideSound): void {
    const mixer = this.speakers.live
    if (sound.type === 'GuideHush') this.hush()
    else if (mixer) this.play(mixer, sound.item, this.upsampler.convert(decode(sound.audio)))
  }

  silence(): void {
    const { now } = this
    for (const piece of this.pieces) {
      piece.source.stop()
      this.finish(piece, Math.max(0, Math.min(piece.length, now - piece.start)))
    }
    this.end = 0
    this.upsampler = new Upsampler()
  }

  dispose(): void {
    this.stopWatching()
    this.silence()
  }

  private get now(): number {
    return Math.round((this.wired?.mixer.context.currentTime ?? 0) * MIXER_RATE)
  }

  private play(mixer: Mixer, item: string, samples: Float32Array<ArrayBuffer>): void {
    const { length } = samples
    if (length === 0) return
    if (this.wired?.mixer !== mixer) {
      this.wired = { mixer, meter: new LevelMeter(mixer.context) }
      this.wired.meter.input.connect(mixer.voices)
    }
    const buffer = new AudioBuffer({ length, sampleRate: MIXER_RATE })
    buffer.copyToChannel(samples, 0)
    const start = this.end > this.now ? this.end : this.now + LEAD_SECONDS * MIXER_RATE
    const piece = {
      item,
      start,
      length,
      source: new AudioBufferSourceNode(mixer.context, { buffer }),
    }
    piece.source.onended = (): void => this.finish(piece, length)
    piece.source.connect(this.wired.meter.input)
    piece.source.start(start / MIXER_RATE)
    this.pieces.add(piece)
    mixer.setSpeaking(this, true)
    this.end = start + length
  }

  private finish(piece: AudioChunk, heard: number): void {
    if (!this.pieces.delete(piece)) return
    piece.source.disconnect()
    this.wired?.mixer.setSpeaking(this, this.isPlaying)
    this.finished.set(piece.item, (this.finished.get(piece.item) ?? 0) + heard)
    const [oldest = ''] = this.finished.keys()
    if (this.finished.size > MOST_ITEMS) this.finished.delete(oldest)
  }

  private hush(): void {
    this.silence()
    const played = [...this.finished].map(
      ([item, heard]) => [item, (heard * 1000) / MIXER_RATE] as const,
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
