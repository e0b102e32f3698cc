// The two instruments of the beds and the effects, and the hall that they play in.
import { hashPlace } from '@/lib/geometry/numbers'

export interface Note {
  instrument: 'bell' | 'pad'
  /** In seconds. */
  at: number
  /** Until it is silent. */
  seconds: number
  /** As in MIDI: 69 is 440 Hz, and 12 make an octave. */
  pitch: number
  /** Its peak. */
  gain: number
  /** From -1, left, to 1. */
  pan: number
}

/** D major's pentatonic scale. No two of its notes clash, so any effect suits any bed. */
const SCALE = [2, 4, 6, 9, 11]

/** Step 0 is the D above middle C. */
export function pitchOfStep(step: number): number {
  const octave = Math.floor(step / SCALE.length)
  return 60 + 12 * octave + (SCALE[step - octave * SCALE.length] ?? 0)
}

/** From 0 to 1, and the same on every page. */
export const chance = (count: number, salt: number): number => hashPlace([count, salt], salt)

/** Like a soft mallet on a bar: the upper partials die first. */
const BELL_PARTIALS = [
  { ratio: 1, gain: 0.8, lasts: 1 },
  { ratio: 2, gain: 0.14, lasts: 0.5 },
  { ratio: 4, gain: 0.06, lasts: 0.18 },
]
const BELL_ATTACK_SECONDS = 0.012
/** After this many time constants a tone is 70 dB down, and can be cut unheard. */
const DECAYS = 8
const PAD_HARMONICS = [0, 1, 0.32, 0.14, 0.05, 0.025, 0.01]
/** Two tones a few cents apart drift in and out of step, like players in a section. */
const PAD_TONES = [
  { detune: -3, gain: 0.68 },
  { detune: 4, gain: 0.32 },
]
/** A pad swells for this share of its length, and fades for as long. */
const PAD_SWELL = 1 / 3

/** Plays notes in a hall, into `output`. */
export class Synth {
  private readonly input: GainNode
  private readonly padWave: PeriodicWave

  constructor(
    private readonly context: BaseAudioContext,
    output: AudioNode,
  ) {
    this.input = new GainNode(context)
    const { echo, padWave } = timbresOf(context)
    const hall = new ConvolverNode(context, { disableNormalization: true, buffer: echo })
    this.padWave = padWave
    this.input.connect(output)
    this.input.connect(hall).connect(output)
  }

  /** `origin` is when the notes' time is 0, on the context's clock. A pad that has begun joins in late. */
  play(notes: readonly Note[], origin: number): void {
    const earliest = this.context.currentTime
    for (const note of notes) {
      const from = origin + note.at
      const until = from + note.seconds
      if (note.instrument === 'bell' && from >= earliest) this.strike(note, from)
      if (note.instrument === 'pad' && until > earliest + 1) {
        this.swell(note, Math.max(from, earliest), until)
      }
    }
  }

  private strike(note: Note, from: number): void {
    const struck = from + BELL_ATTACK_SECONDS
    for (const { ratio, gain, lasts } of BELL_PARTIALS) {
      const seconds = note.seconds * lasts
      const envelope = this.tone(note, { frequency: hertz(note) * ratio }, from, struck + seconds)
      envelope.linearRampToValueAtTime(note.gain * gain, struck)
      envelope.setTargetAtTime(0, struck, seconds / DECAYS)
    }
  }

  private swell(note: Note, from: number, until: number): void {
    const swell = Math.min(note.seconds * PAD_SWELL, (until - from) / 2)
    for (const { detune, gain } of PAD_TONES) {
      const shape = { frequency: hertz(note), detune, periodicWave: this.padWave }
      const envelope = this.tone(note, shape, from, until)
      envelope.linearRampToValueAtTime(note.gain * gain, from + swell)
      envelope.setValueAtTime(note.gain * gain, Math.max(from + swell, until - swell))
      envelope.linearRampToValueAtTime(0, until)
    }
  }

  /** Returns its gain, which starts at 0. */
  private tone({ pan }: Note, shape: OscillatorOptions, from: number, until: number): AudioParam {
    const oscillator = new OscillatorNode(this.context, shape)
    const envelope = new GainNode(this.context, { gain: 0 })
    const panner = new StereoPannerNode(this.context, { pan })
    oscillator.connect(envelope).connect(panner).connect(this.input)
    oscillator.onended = (): void => panner.disconnect()
    oscillator.start(from)
    oscillator.stop(until)
    return envelope.gain.setValueAtTime(0, from)
  }
}

const hertz = ({ pitch }: Note): number => 440 * 2 ** ((pitch - 69) / 12)

interface Timbres {
  echo: AudioBuffer
  padWave: PeriodicWave
}

/** Made once, since making them would cost the dome a frame at each change of music. */
const timbres = new WeakMap<BaseAudioContext, Timbres>()

function timbresOf(context: BaseAudioContext): Timbres {
  const made = timbres.get(context) ?? {
    echo: hallEcho(context),
    padWave: new PeriodicWave(context, { imag: PAD_HARMONICS }),
  }
  timbres.set(context, made)
  return made
}

const HALL = { seconds: 2.4, delaySeconds: 0.025, gain: 0.006 }

/** A hall's echo: noise that dies away by 60 dB, and grows duller as it does. */
function hallEcho(context: BaseAudioContext): AudioBuffer {
  const { sampleRate } = context
  const length = Math.round(HALL.seconds * sampleRate)
  const buffer = new AudioBuffer({ length, sampleRate, numberOfChannels: 2 })
  for (const channel of [0, 1]) {
    const samples = buffer.getChannelData(channel)
    let smoothed = 0
    for (let at = Math.round(HALL.delaySeconds * sampleRate); at < length; at++) {
      const share = at / length
      smoothed += (0.45 - 0.35 * share) * (2 * chance(at, channel) - 1 - smoothed)
      samples[at] = 2 * HALL.gain * smoothed * 0.001 ** share
    }
  }
  return buffer
}
