import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { Question } from '@/lib/protocol/question'
import { QUESTIONS } from '@/lib/server/testing/test-shows'
import { Scoreboard } from '@/lib/show/scoreboard'
import { foldWord } from './fold-word'
import { boxFor } from './table'

const IDS = ['a', 'b', '__proto__']
const ALL = { results: true, isPresenter: true, approval: false, leaders: () => [] }

function boxWith(question, casts = []) {
  const box = boxFor(Question.parse(question))
  for (const [user, sent, afterMs = 0] of casts) {
    const reading = box.read(sent)
    expect(reading.error).toBeUndefined()
    box.cast(String(user), { value: reading.value, afterMs })
  }
  return box
}

const viewOf = (box, sight) => box.view({}, { ...ALL, ...sight })
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0)

/** Guests answer, and change their minds. The check gets the box and each guest's last answer. */
function forAnyAnswers(question, answer, check) {
  const casts = fc.array(fc.tuple(fc.nat(8), answer), { maxLength: 30 })
  fc.assert(fc.property(casts, (all) => check(boxWith(question, all), [...new Map(all).values()])))
}

describe('counting as answers change gives what counting the last ones would', () => {
  it('in a choice, which the earliest leader wins', () => {
    const picks = fc.shuffledSubarray(IDS, { minLength: 1, maxLength: 2 })
    forAnyAnswers(QUESTIONS.choice, picks, (box, last) => {
      const votes = IDS.map((id) => last.filter((picked) => picked.includes(id)).length)
      expect(Object.values(viewOf(box).tally)).toEqual(votes)
      expect(box.winner()).toBe(last.length > 0 ? IDS[votes.indexOf(Math.max(...votes))] : null)
    })
  })

  it('in a rank', () => {
    forAnyAnswers(QUESTIONS.rank, fc.shuffledSubarray(IDS, { minLength: 3 }), (box, last) => {
      const points = IDS.map((id) => sum(last.map((order) => 2 - order.indexOf(id))))
      expect(Object.values(viewOf(box).tally)).toEqual(points)
    })
  })

  it('on a scale', () => {
    const hour = fc.integer({ min: 12, max: 44 }).map((halves) => halves / 2)
    forAnyAnswers(QUESTIONS.scale, hour, (box, last) => {
      const { median, counts } = viewOf(box).spread
      const sorted = last.toSorted((a, b) => a - b)
      const middle = (sorted[(last.length - 1) >> 1] + sorted[last.length >> 1]) / 2
      expect(median).toBe(last.length > 0 ? middle : null)
      expect([counts.length, sum(counts)]).toEqual([25, last.length])
    })
  })

  it('on the map', () => {
    const share = fc.nat(100).map((percent) => percent / 100)
    forAnyAnswers(QUESTIONS.place, fc.record({ u: share, v: share }), (box, last) => {
      const fresh = boxWith(QUESTIONS.place, [...last.entries()])
      expect(
        Buffer.from(box.density.cells.buffer).equals(Buffer.from(fresh.density.cells.buffer)),
      ).toBe(true)
      expect(box.pins().map(({ u, v }) => ({ u, v }))).toEqual(last)
    })
  })

  it('in a cloud, commonest first', () => {
    const word = fc.constantFrom('Park', 'PARK', ' park ', '__proto__', 'Å', 'A\u030a', 'sea')
    forAnyAnswers(QUESTIONS.words, word, (box, last) => {
      const { cloud } = viewOf(box)
      const folded = last.map((text) => foldWord(text.trim()))
      const counts = [...new Set(folded)].map(
        (key) => folded.filter((other) => other === key).length,
      )
      expect(cloud.map(({ count }) => count)).toEqual(counts.sort((a, b) => b - a))
      for (const { text, count } of cloud) {
        expect(folded.filter((key) => key === foldWord(text))).toHaveLength(count)
      }
    })
  })
})

it.each([
  ['choice', [], 'from 1 to 2'],
  ['choice', IDS, 'from 1 to 2'],
  ['choice', ['a', 'a'], 'twice'],
  ['choice', 'constructor', 'not one of'],
  ['quiz', ['a', 'b'], 'one option'],
  ['rank', ['a', 'b'], 'all the options'],
  ['scale', 22.5, 'from 6 to 22'],
  ['scale', 7.2, 'steps of 0.5'],
  ['scale', '7', 'from 6 to 22'],
  ['place', { u: 1.01, v: 0 }, 'on the map'],
  ['place', [], 'on the map'],
  ['words', ' \u200b\u3164\n', 'empty'],
  ['words', 7, 'text'],
])('refuses as a %s answer %j', (kind, sent, cause) => {
  const error = expect.stringContaining(cause)
  expect(boxWith(QUESTIONS[kind]).read(sent)).toEqual({ reason: 'invalid', error })
})

it.each([
  [{ ...QUESTIONS.choice, max: 1 }, ['b'], 'b'],
  [QUESTIONS.choice, 'b', ['b']],
  [QUESTIONS.choice, ['b', 'a'], ['a', 'b']],
  [{ ...QUESTIONS.scale, min: 0, max: 1, step: 0.1 }, 0.1 + 0.2, 0.3],
  [{ ...QUESTIONS.scale, min: -0.3, max: 1, step: 0.1 }, 0, 0],
  [{ ...QUESTIONS.scale, min: 0, max: 10, step: 3 }, 10, 10],
  [{ ...QUESTIONS.words, maxLength: 5 }, ' a\n\u202eb 👩‍👩‍👧cd', 'a b 👩‍👩‍👧'],
])('stores an answer in one form (%#)', (question, sent, value) => {
  expect(boxWith(question).read(sent)).toEqual({ value })
})

it('lets a tie-break choose only among the leaders', () => {
  const tied = boxWith(QUESTIONS.choice, [...['b', 'a'].entries()])
  expect([tied.winner('b'), tied.winner('__proto__')]).toEqual(['b', 'a'])
})

it('finds the hotspot where answers crowd, not at their mean', () => {
  const points = [0.2, 0.21, 0.19, 0.9].map((u) => ({ u, v: 0.7 }))
  const { hotspot } = viewOf(boxWith(QUESTIONS.place, [...points.entries()]))
  expect(hotspot).toEqual({ u: expect.closeTo(0.2, 2), v: expect.closeTo(0.7, 2) })
})

it('keeps a word rejected after its last answer has been changed', () => {
  const box = boxWith(QUESTIONS.words, [[1, 'Straße']])
  box.restore(foldWord('STRASSE'), 'rejected')
  box.cast('1', { value: 'sea' })
  box.cast('2', { value: 'strasse' })
  expect(viewOf(box).cloud).toEqual([{ text: 'sea', count: 1 }])
  expect(viewOf(box, { approval: true }).cloud).toEqual([])
})

it('scores for being right and quick, and lets equals share a place', () => {
  const quiz = { ...QUESTIONS.quiz, seconds: 10 }
  const first = boxWith(quiz, [
    ['ada', 'b', 0],
    ['bo', 'b', 5000],
    ['cy', 'b', 99_000],
    ['di', 'a', 0],
  ])
  const board = new Scoreboard(
    [first, boxWith(quiz, [['cy', 'b', 10_000]])].map((box, number) => ({
      box,
      round: { number },
    })),
  )
  expect(['ada', 'cy', 'bo', 'di'].map((user) => board.scoreOf(user))).toEqual([
    { points: 1000, gained: 0, place: 1 },
    { points: 1000, gained: 500, place: 1 },
    { points: 750, gained: 0, place: 3 },
    { points: 0, gained: 0, place: 4 },
  ])
  const guests = { nameOf: (user) => user, isRemoved: (user) => user === 'ada' }
  expect(board.leaders(guests).map(({ name }) => name)).toEqual(['cy', 'bo'])
})
