import { expect, it } from 'vitest'
import { questionContent } from './overlay-content'

const tied = (settledBy) => ({
  kind: 'choice',
  prompt: 'Well?',
  revealed: true,
  answered: 2,
  options: [
    { id: 'a', label: 'A park' },
    { id: 'b', label: 'Homes' },
    { id: 'c', label: 'Baths' },
  ],
  tally: { a: 1, b: 1, c: 0 },
  winner: 'a',
  tie: { options: ['a', 'b'], settledBy },
})

it.each([
  ['presenter', 'A tie: the presenter chose · 1 of 2 votes', 'A park'],
  ['order', 'A tie: the first listed wins · 1 of 2 votes', 'A park'],
  [null, 'A tie · 2 votes', 'A park · Homes'],
])('says that a tie was settled by %s', (settledBy, eyebrow, text) => {
  expect(questionContent(tied(settledBy), 'en').summary).toEqual({ eyebrow, text })
})

it('gives equal leaders one place', () => {
  const leaders = [900, 900, 500].map((points) => ({ name: 'Ada', points }))
  const { results } = questionContent({ ...tied(), tie: undefined, kind: 'quiz', leaders }, 'en')
  expect(results.leaderboard.leaders.map(({ place }) => place)).toEqual([1, 1, 3])
})
