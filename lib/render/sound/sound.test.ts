import { describe, expect, it } from 'vitest'
import { levelAt, tone } from '@/lib/links/voice/testing/tones'
import { Bed } from '@/lib/protocol/sound'
import { Upsampler } from '@/lib/render/guide/upsampler'
import { bedNotes } from './beds'
import { captionAt } from './caption-player'
import { EffectScore } from './effects'

const asked = (fields) => ({ round: 1, open: true, revealed: false, answered: 0, ...fields })
const D_MAJOR = [2, 4, 6, 7, 9, 11, 1]

/** The most that the notes which sound at once could add up to. */
const loudest = (notes) =>
  Math.max(
    ...notes.map(({ at: now }) =>
      notes
        .filter(({ at, seconds }) => at <= now && now < at + seconds)
        .reduce((sum, { gain }) => sum + gain, 0),
    ),
  )

describe('effects', () => {
  it.each([100, 1000, 100_000])('stay few and soft while %i vote in ten seconds', (crowd) => {
    const score = new EffectScore()
    score.followQuestion(asked(), 0)
    const strikes = Array.from({ length: 80 }, (_, state) => {
      const answered = Math.ceil(((state + 1) * crowd) / 80)
      const notes = score.followQuestion(asked({ answered }), state * 125)
      return notes.map((note) => ({ ...note, at: note.at + state / 8 }))
    }).filter((notes) => notes.length > 0)
    expect(strikes.length).toBeGreaterThan(10)
    expect(strikes.length).toBeLessThan(20)
    expect(loudest(strikes.flat())).toBeLessThan(0.8)
  })

  it('are silent for what was there on loading, and after a break', () => {
    const score = new EffectScore()
    const revealed = asked({ open: false, revealed: true, answered: 50 })
    expect(score.followQuestion(asked({ answered: 40 }), 0)).toEqual([])
    expect(score.followPlan([{ id: 'park' }], 0)).toEqual([])
    score.forget()
    expect(score.followQuestion(revealed, 9000)).toEqual([])
    expect(score.followPlan([{ id: 'park' }, { id: 'tower' }], 9000)).toEqual([])
  })

  it('mark an opening, a vote, the reveal and building once each', () => {
    const score = new EffectScore()
    const states = [
      [null, false],
      [asked(), true],
      [asked(), false],
      [asked({ answered: 1 }), true],
      [asked({ answered: 1, open: false }), false],
      [asked({ answered: 1, open: false, revealed: true }), true],
      [asked({ answered: 1, open: false, revealed: true }), false],
      // Going back to a scene shows its old result.
      [asked({ round: 0, answered: 9, open: false, revealed: true }), false],
    ]
    expect(states.map(([state], at) => score.followQuestion(state, at * 5000).length > 0)).toEqual(
      states.map(([, isHeard]) => isHeard),
    )
    const plans = [[], ['a'], ['a'], [], ['b']].map((ids) => ids.map((id) => ({ id })))
    const heard = plans.map((plan, at) => score.followPlan(plan, at * 5000).length > 0)
    expect(heard).toEqual([false, true, false, false, true])
  })
})

it.each(Bed.options)('plays the %s bed in key, and the same however it is cut', (bed) => {
  const notes = bedNotes(bed, 0, 300)
  const byTime = (list) => list.toSorted((a, b) => a.at - b.at)
  expect(byTime([...bedNotes(bed, 0, 41.3), ...bedNotes(bed, 41.3, 300)])).toEqual(byTime(notes))
  expect(notes.filter(({ pitch }) => !D_MAJOR.includes(pitch % 12))).toEqual([])
  expect(notes.filter(({ instrument }) => instrument === 'bell').length).toBeGreaterThan(20)
  expect(loudest(notes.filter(({ instrument }) => instrument === 'pad'))).toBeLessThan(0.7)
})

it('shows each caption in its time, bridges short gaps, and returns to one that was overlapped', () => {
  const captions = [
    { fromMs: 1000, toMs: 2000, text: 'one' },
    { fromMs: 2200, toMs: 9000, text: 'two' },
    { fromMs: 4000, toMs: 5000, text: 'aside' },
  ]
  const shown = []
  for (let ms = -500; ms < Infinity; ms = captionAt(captions, ms).untilMs) {
    const { text } = captionAt(captions, ms)
    if (text !== shown.at(-1)?.[1]) shown.push([ms, text])
  }
  expect(shown.join(' ')).toBe('-500, 1000,one 2200,two 4000,aside 5000,two 9600,')
})

it("doubles the guide's rate with no seam between pieces, and no mirror image", () => {
  const voice = tone(7000, 24_000, 0.2)
  const whole = new Upsampler().convert(voice)
  const upsampler = new Upsampler()
  const pieces = [0, 7, 1200].flatMap((from, at, cuts) => [
    ...upsampler.convert(voice.subarray(from, cuts[at + 1])),
  ])
  expect(pieces).toEqual([...whole])
  expect(levelAt(7000, 48_000, whole)).toBeCloseTo(0.5, 2)
  expect(levelAt(17_000, 48_000, whole)).toBeLessThan(0.0005)
})
