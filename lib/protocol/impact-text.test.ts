import fc from 'fast-check'
import { expect, test } from 'vitest'
import { describeImpact, figuresOnShow } from './impact-text'
import { IMPACT_NAMES } from './impacts'

test.each([
  [
    'walk',
    10_104,
    12_401,
    'en',
    '2,300 more people now live within five minutes of a stop',
    'better',
  ],
  ['walk', 10_104, 10_104, 'de', '10,100 people live within five minutes of a stop', 'same'],
  ['noise', 900, 863, 'en-GB', '37 fewer people now live with loud traffic outside', 'better'],
  ['homes', 900, 899, 'en', '1 fewer person now has a home here', 'worse'],
  ['flood', 0, 1204, 'sv-SE', '1\u00a0200 fler har nu vatten vid dörren', 'worse'],
  [
    'sun',
    412.3,
    410.1,
    'sv',
    '2,2 hektar mindre öppen mark får nu sol, cirka 3 fotbollsplaner',
    'worse',
  ],
])('%s from %d to %d in %s reads "%s"', (name, before, now, language, sentence, verdict) => {
  expect(describeImpact(name, { before, now }, language)).toMatchObject({ sentence, verdict })
})

test('the shown numbers add up, and stay near the computed ones', () => {
  const count = fc.nat(500_000).map((hundredths) => hundredths / 100)
  const addsUp = fc.property(
    fc.constantFrom(...IMPACT_NAMES),
    count,
    count,
    (name, before, now) => {
      const shown = describeImpact(name, { before, now }, 'en')
      expect(Math.abs(shown.now - now)).toBeLessThanOrEqual(name === 'sun' ? 0.11 : 10)
      if (shown.verdict === 'same') expect(shown.now).toBe(shown.before)
      else expect(shown.change.slice(1)).toBe(shown.format(Math.abs(shown.now - shown.before)))
    },
  )
  fc.assert(addsUp, { seed: 1 })
})

test("a question's own effect goes before the whole plan's, and a missing figure is left out", () => {
  const state = {
    scene: { impacts: ['homes', 'flood'] },
    impacts: { homes: { before: 100, now: 400 }, green: { before: 0, now: 900 }, flood: null },
    question: { impacts: ['green'], effect: { green: { before: 700, now: 900 } } },
  }
  expect(figuresOnShow(state, 'en').map(({ change }) => change)).toEqual(['+200', '+300'])
  const [waiting] = figuresOnShow({ ...state, question: { impacts: ['green'] } }, 'en')
  expect(waiting.sentence).toBe('900 people live within 300 metres of a park')
})
