/** Twice the guide's rate, which keeps its voice simple to convert. */
export const MIXER_RATE = 48_000

/** Time constants in seconds: a level has come 95% of its way after three. */
export const GLIDE = { atOnce: 0.003, quick: 0.04, blackout: 0.25, fadeIn: 0.6, fadeOut: 0.9 }
const DUCKING = { gain: 0.28, down: 0.12, up: 0.7 }
const LIMITER = { threshold: -3, knee: 0, ratio: 20, attack: 0.002, release: 0.2 }
/** A compressor lifts all that passes by 0.6 of what it takes off a full-scale signal. This undoes it. */
const LIMITER_TRIM = 10 ** ((0.6 * LIMITER.threshold * (1 - 1 / LIMITER.ratio)) / 20)

/** Half a fader's travel sounds about half as loud. */
export const gainOf = (level: number): number => level * level

const targets = new WeakMap<GainNode, number>()

/** Moves a gain from wherever it is, so it never clicks. One that is on its way there already goes on. */
export function glide(node: GainNode, gain: number, timeConstant: number): void {
  if (targets.get(node) === gain) return
  targets.set(node, gain)
  node.gain.setTargetAtTime(gain, node.context.currentTime, timeConstant)
}

/** All that the dome plays passes through here. It starts silent. */
export class Mixer {
  /** Narration, films and the guide. */
  readonly voices: GainNode
  readonly music: GainNode
  readonly effects: GainNode
  private readonly volume: GainNode
  private readonly blackout: GainNode
  private readonly speaking = new Set<object>()

  constructor(readonly context: BaseAudioContext) {
    const limiter = new DynamicsCompressorNode(context, LIMITER)
    this.voices = new GainNode(context)
    this.music = new GainNode(context)
    this.effects = new GainNode(context)
    this.volume = new GainNode(context, { gain: 0 })
    this.blackout = new GainNode(context, { gain: 0 })
    for (const bus of [this.voices, this.music, this.effects]) bus.connect(limiter)
    limiter.connect(this.volume).connect(this.blackout).connect(context.destination)
  }

  setVolume(level: number): void {
    glide(this.volume, gainOf(level) * LIMITER_TRIM, GLIDE.quick)
  }

  setBlackout(isDark: boolean, timeConstant = GLIDE.blackout): void {
    glide(this.blackout, isDark ? 0 : 1, timeConstant)
  }

  /** The music is ducked for as long as any voice speaks. */
  setSpeaking(voice: object, isSpeaking: boolean): void {
    const wasDucked = this.speaking.size > 0
    if (isSpeaking) this.speaking.add(voice)
    else this.speaking.delete(voice)
    const isDucked = this.speaking.size > 0
    if (isDucked === wasDucked) return
    glide(this.music, isDucked ? DUCKING.gain : 1, isDucked ? DUCKING.down : DUCKING.up)
  }
}

const METER_SAMPLES = 2048

/** Measures what is connected to its `input`. */
export class LevelMeter {
  readonly input: AnalyserNode
  private readonly samples = new Float32Array(METER_SAMPLES)

  constructor(context: BaseAudioContext) {
    this.input = new AnalyserNode(context, { fftSize: METER_SAMPLES })
  }

  /** The root mean square of the last twentieth of a second. */
  get level(): number {
    this.input.getFloatTimeDomainData(this.samples)
    return Math.sqrt(this.samples.reduce((sum, sample) => sum + sample * sample, 0) / METER_SAMPLES)
  }
}
