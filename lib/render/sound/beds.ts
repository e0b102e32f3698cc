// Music made by code: slow chords under a few bells. It is a function of time, and its tune never repeats.
import type { Bed } from '@/lib/protocol/sound'
import { GLIDE, glide } from './mixer'
import { chance, pitchOfStep, Synth, type Note } from './synth'

interface BedScore {
  barSeconds: number
  /** One for each bar, from the bass up. All are in D major, or its B minor. */
  chords: number[][]
  /** The steps of the scale that the bells keep within. */
  bells: [lowest: number, highest: number]
  /** The most bells in a bar. */
  busiest: number
}

const SCORES: Record<Bed, BedScore> = {
  day: {
    barSeconds: 8,
    // Dadd9, Gmaj7, Bm7, Asus4, D over F sharp, Gadd9, Em7, Asus2
    chords: [
      [50, 57, 64, 66],
      [43, 59, 62, 66],
      [47, 57, 62, 66],
      [45, 57, 62, 64],
      [42, 57, 62, 69],
      [43, 59, 62, 69],
      [52, 59, 62, 67],
      [45, 59, 64, 69],
    ],
    bells: [4, 11],
    busiest: 5,
  },
  dusk: {
    barSeconds: 10,
    // Gmaj7, D over F sharp, Esus2, Asus4, Bm7, Gsus2
    chords: [
      [43, 54, 59, 62],
      [42, 54, 57, 62],
      [40, 52, 59, 66],
      [45, 52, 57, 62],
      [47, 54, 57, 62],
      [43, 50, 57, 62],
    ],
    bells: [2, 8],
    busiest: 4,
  },
  night: {
    barSeconds: 12,
    // Bm, Gmaj7, Dsus2, E with its seventh
    chords: [
      [47, 54, 59, 62],
      [43, 54, 59, 62],
      [38, 50, 57, 64],
      [40, 52, 59, 62],
    ],
    bells: [6, 13],
    busiest: 3,
  },
}

const BEATS = 12
/** A chord lasts into the next bar, so the two cross-fade. Two low notes at once would rumble. */
const CHORD_BARS = { bass: 1.1, above: 1.5 }
const PAD_PANS = [0, -0.5, 0.5, -0.2]

function barOf({ barSeconds, chords, bells, busiest }: BedScore, bar: number): Note[] {
  const at = bar * barSeconds
  const pads = (chords.at(bar % chords.length) ?? []).map((pitch, voice): Note => {
    const gain = voice === 0 ? 0.11 : 0.07
    const seconds = barSeconds * (voice === 0 ? CHORD_BARS.bass : CHORD_BARS.above)
    return { instrument: 'pad', at, seconds, pitch, gain, pan: PAD_PANS[voice] ?? 0 }
  })

  // A short phrase that moves by steps, once the chord has settled. Some bars rest.
  const [lowest, highest] = bells
  const count = Math.floor(chance(bar, 1) * (busiest + 1))
  let step = lowest + Math.floor(chance(bar, 2) * (highest - lowest + 1))
  let beat = 3 + Math.floor(chance(bar, 3) * 2)
  const phrase = Array.from({ length: count }, (_, index): Note => {
    const luck = (salt: number): number => chance(bar * BEATS + index, salt)
    const note: Note = {
      instrument: 'bell',
      at: at + (beat * barSeconds) / BEATS,
      seconds: 5,
      pitch: pitchOfStep(step),
      gain: 0.07 + 0.05 * luck(4),
      pan: 1.2 * luck(5) - 0.6,
    }
    const move = [-2, -1, -1, 1, 1, 2][Math.floor(luck(6) * 6)] ?? 1
    step += step + move < lowest || step + move > highest ? -move : move
    beat += luck(7) < 0.6 ? 1 : 2
    return note
  })
  return [...pads, ...phrase]
}

/** The notes that start in a stretch of a bed, in seconds. */
export function bedNotes(bed: Bed, from: number, until: number): Note[] {
  const score = SCORES[bed]
  const first = Math.floor(from / score.barSeconds) - 1
  const bars = Array.from({ length: Math.ceil(until / score.barSeconds) - first }, (_, index) =>
    barOf(score, first + index),
  )
  return bars.flat().filter(({ at }) => at >= from && at < until)
}

/** Notes are handed over this far ahead, so that a page which is held up plays on. */
const AHEAD_SECONDS = 6
const FEED_MS = 1000
const LONGEST_NOTE_SECONDS = 18
const FADE_MS = 8000 * GLIDE.fadeOut

/** Plays a bed from `position` seconds into it. Returns the function that fades it out. */
export function playBed(bed: Bed, output: AudioNode, position: number): () => void {
  const { context } = output
  const fader = new GainNode(context, { gain: 0 })
  const synth = new Synth(context, fader)
  const origin = context.currentTime - position
  let fedUntil = position - LONGEST_NOTE_SECONDS

  function feed(): void {
    const until = context.currentTime - origin + AHEAD_SECONDS
    synth.play(bedNotes(bed, fedUntil, until), origin)
    fedUntil = until
  }

  fader.connect(output)
  glide(fader, 1, GLIDE.fadeIn)
  feed()
  const feeding = setInterval(feed, FEED_MS)
  return () => {
    clearInterval(feeding)
    glide(fader, 0, GLIDE.fadeOut)
    setTimeout(() => fader.disconnect(), FADE_MS)
  }
}
