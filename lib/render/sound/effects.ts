// The quiet sounds of votes, building and the reveal: which are due, and their notes.
import type { Change } from '@/lib/protocol/plan'
import type { QuestionView } from '@/lib/protocol/question-view'
import { chance, pitchOfStep, type Note } from './synth'

/** However many vote, their notes come no closer than the first, and slow to the second as they go on. */
const VOTE_GAP_MS = { least: 240, most: 720, step: 60 }
/** After so long with no vote, the next is as prompt and as loud as the first. */
const VOTE_REST_MS = 2000
/** Building that goes on, as when a presenter drags, is one sound. */
const BUILD_GAP_MS = 1500
/** The reveal's chord comes first, and what it builds a moment later. */
const BUILD_DELAY_SECONDS = 0.7

type AskedQuestion = Pick<QuestionView, 'round' | 'open' | 'revealed' | 'answered'>

const bell = (at: number, step: number, gain: number, seconds: number, pan = 0): Note => ({
  instrument: 'bell',
  at,
  seconds,
  pitch: pitchOfStep(step),
  gain,
  pan,
})

const pad = (at: number, step: number, gain: number, seconds: number): Note => ({
  ...bell(at, step, gain, seconds),
  instrument: 'pad',
})

/** A rising fourth, like a question. */
const OPENING = [bell(0, 3, 0.09, 2.5, -0.2), bell(0.2, 5, 0.1, 3.5, 0.2)]

/** The home chord, spread from left to right. */
const REVEAL = [
  ...[0, 3, 5, 7, 8].map((step, at) => bell(at * 0.085, step, 0.085, 5, at * 0.25 - 0.5)),
  pad(0, -5, 0.05, 3.5),
  pad(0, -2, 0.035, 3.5),
]

/** Low notes that climb, as the thing rises. */
const BUILDING = [
  ...[-5, -2, 0, 1, 3].map((step, at) => bell(at * 0.24, step, 0.1 - at * 0.008, 2.5)),
  pad(0, -10, 0.06, 2.7),
].map((note) => ({ ...note, at: note.at + BUILD_DELAY_SECONDS }))

/** Says what to play as the show changes. What it is told first was there already, and is silent. */
export class EffectScore {
  private question?: AskedQuestion | null
  private built?: Set<string>
  private votes = { count: 0, atMs: -Infinity, gapMs: 0 }
  private builtAtMs = -Infinity

  /** After a break, all that is told anew is old. */
  forget(): void {
    this.question = this.built = undefined
  }

  followQuestion(now: AskedQuestion | null, nowMs: number): Note[] {
    const before = this.question
    this.question = now
    if (before === undefined || !now) return []
    const isSame = before?.round === now.round
    if (now.open && !(isSame && before.open)) return OPENING
    if (!isSame) return []
    if (now.revealed && !before.revealed) return REVEAL
    const fresh = now.answered - before.answered
    return now.open && fresh > 0 ? this.vote(fresh, nowMs) : []
  }

  followPlan(plan: readonly Pick<Change, 'id'>[], nowMs: number): Note[] {
    const before = this.built
    this.built = new Set(plan.map(({ id }) => id))
    const isNew = before && plan.some(({ id }) => !before.has(id))
    if (!isNew || nowMs - this.builtAtMs < BUILD_GAP_MS) return []
    this.builtAtMs = nowMs
    return BUILDING
  }

  /** The pitch says nothing of the answer, which may be secret. */
  private vote(fresh: number, nowMs: number): Note[] {
    const { least, most, step } = VOTE_GAP_MS
    const sinceMs = nowMs - this.votes.atMs
    if (sinceMs < this.votes.gapMs) return []
    const gapMs = sinceMs > VOTE_REST_MS ? least : Math.min(most, this.votes.gapMs + step)
    const count = this.votes.count + 1
    this.votes = { count, atMs: nowMs, gapMs }

    // Up and down the scale, and off the beat of the states, so that it is a tune and not a pulse.
    const pitch = 5 + Math.abs(((count * 2) % 10) - 5) + Math.round(chance(count, 1) * 0.8)
    const gain = 0.075 - (0.03 * (gapMs - least)) / (most - least)
    const [at, pan] = [0.12 * chance(count, 2), 1.4 * chance(count, 3) - 0.7]
    const note = bell(at, pitch, gain, 2.2, pan)
    return fresh < 3 ? [note] : [note, bell(at + 0.02, pitch - 3, gain * 0.6, 3, -pan)]
  }
}
