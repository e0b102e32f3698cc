import { expect, it } from 'vitest'
import { Question } from '@/lib/protocol/question'
import { fixedCityInfo, QUESTIONS } from '@/lib/server/testing/test-shows'
import { surveyOf } from '@/lib/show/plan/ground'
import { seeded } from '@/lib/show/random'
import { boxFor } from './table'

it.each(Object.keys(QUESTIONS))('makes up valid, varied and repeatable answers to a %s', (kind) => {
  const question = Question.parse(QUESTIONS[kind])
  const ground = { ...surveyOf(fixedCityInfo().map), plan: [] }
  const room = (seed) =>
    Array.from({ length: 200 }, boxFor(question).simulate(seeded(seed), 'sv', ground))
  const box = boxFor(question)
  for (const seed of [1, 2, 3]) {
    const readings = room(seed).map((sent) => box.read(sent))
    expect(readings.filter(({ error }) => error)).toEqual([])
    expect(new Set(readings.map(({ value }) => JSON.stringify(value))).size).toBeGreaterThan(2)
  }
  expect(room(1)).toEqual(room(1))
})
