import fc from 'fast-check'
import { expect, it } from 'vitest'
import { Question } from '@/lib/protocol/question'
import { Progress } from '@/lib/protocol/show-progress'
import { paint, QUESTIONS, showOf } from '@/lib/server/testing/test-shows'
import { advance } from './advance'
import { currentRound } from './progress'
import { beginning } from './scenes'
import { nextScheduledStep } from './schedule'

const fork = {
  ...QUESTIONS.choice,
  options: [
    { id: 'left', label: 'Left' },
    { id: 'right', label: 'Right', next: 'east', cues: [paint('won')] },
  ],
}
const storyWith = (ending = {}) =>
  showOf([
    { id: 'lobby', lobby: true },
    { id: 'fork', question: fork, cues: [paint('fork')] },
    { id: 'west', next: 'end' },
    { id: 'east', question: { ...QUESTIONS.rank, hidden: true }, cues: [paint('east')] },
    { id: 'end', ...ending },
  ])
const show = storyWith()
const results = {
  winner: ({ question }) => question.options?.at(-1).id ?? null,
  built: () => undefined,
  driven: () => [],
  lastScoredMs: () => -1,
}

const requestOf = (action) => (typeof action === 'string' ? { action } : action)
const goto = (scene) => ({ action: 'goto', scene })
const layersIn = ({ cues }) => cues.map(({ layers }) => layers[0].id)

function playIn(story, ...requests) {
  return requests.reduce(
    ({ progress }, request) =>
      advance(progress, requestOf(request), { show: story, results: results, now: 0 }),
    { progress: beginning('ours', story, 0) },
  )
}
const play = (...requests) => playIn(show, ...requests)

it("runs the winner's cues on a close, and again on returning to the scene", () => {
  expect(layersIn(play('next', 'open', 'close'))).toEqual(['won'])
  expect(layersIn(play('next', 'open', 'close', 'next', 'previous'))).toEqual(['fork', 'won'])
})

it("brings back the scene's picture when its question is reopened or reset", () => {
  expect(layersIn(play('next', 'open', 'close', 'open'))).toEqual(['fork'])
  expect(layersIn(play('next', 'open', 'close', 'reset'))).toEqual(['fork'])
})

it("holds a hidden winner's cues until the reveal, and runs them once", () => {
  const closed = [goto('east'), 'open', 'close']
  expect(layersIn(play(...closed))).toEqual([])
  expect(layersIn(play(...closed, 'next', 'previous'))).toEqual(['east'])
  expect(layersIn(play(...closed, 'reveal'))).toEqual(['__proto__'])
  expect(layersIn(play(...closed, 'reveal', 'reveal'))).toEqual([])
})

it.each([
  [['next', 'next'], 'west'],
  [['next', 'next', 'next'], 'end'],
  [['next', 'next', 'next', 'previous'], 'west'],
  [['next', 'open', 'next'], 'east'],
  [['next', 'open', 'close', 'dismiss', 'next'], 'east'],
  [['next', 'open', 'next', 'previous'], 'fork'],
  [['next', goto('end'), 'previous'], 'fork'],
  [['next', 'next', goto('fork'), 'previous'], 'lobby'],
])('follows %j to %s', (requests, scene) => {
  expect(play(...requests).progress.scene).toBe(scene)
})

it('asks anew, and keeps the old round, when the story comes round again', () => {
  const requests = ['next', 'open', 'next', 'next', 'next', 'open']
  const { progress } = playIn(storyWith({ next: 'fork' }), ...requests)
  expect(progress.rounds.map(({ number, open }) => [number, open])).toEqual([
    [0, false],
    [1, true],
  ])
})

it.each([
  [['previous'], 'first scene'],
  [[goto('end'), 'next'], 'last scene'],
  [[goto('moon')], 'no scene "moon"'],
  [['open'], 'no question'],
  [['next', 'close'], 'No question is open'],
  [['next', 'reset'], 'No question is on show'],
  [['next', 'open', 'dismiss'], 'Close the question first'],
])('explains why %j cannot be done', (requests, cause) => {
  expect(play(...requests).error).toContain(cause)
})

it('drops a round only on a reset, opens only the one on show, and can always be stored', () => {
  const anyRequest = fc.constantFrom(
    ...['next', 'previous', 'open', 'close', 'reveal', 'reset', 'dismiss'].map(requestOf),
    goto('east'),
    { action: 'timer', seconds: 5 },
    { action: 'ask', question: Question.parse(QUESTIONS.quiz) },
  )
  fc.assert(
    fc.property(fc.array(anyRequest, { minLength: 10, maxLength: 40 }), (requests) => {
      let progress = beginning('ours', show, 0)
      for (const [now, request] of requests.entries()) {
        const thrownAway = request.action === 'reset' ? progress.current : null
        const kept = progress.rounds.map(({ number }) => number).filter((n) => n !== thrownAway)
        progress = advance(progress, request, { show, results: results, now }).progress ?? progress

        const numbers = progress.rounds.map(({ number }) => number)
        expect(numbers.slice(0, kept.length)).toEqual(kept)
        expect(new Set(numbers).size).toBe(numbers.length)
        for (const round of progress.rounds) {
          if (round.open) expect([round, round.revealed]).toEqual([currentRound(progress), false])
          else expect(round.timer).toBeNull()
        }
      }
      expect(Progress.parse(JSON.parse(JSON.stringify(progress)))).toEqual(progress)
    }),
  )
})

it.each([undefined, 'lobby', 'fork', 'east'])(
  'runs a week unattended in bounded state, when the last scene leads to %s',
  (next) => {
    const story = storyWith({ next })
    let progress = beginning('ours', story, 0)
    let [now, largest, archived] = [0, 0, 0]
    while (now < 7 * 24 * 3600_000) {
      const { at, transition } = nextScheduledStep(story, progress, true)
      now = Math.max(now, at)
      const step = transition(progress, { show: story, results, now })
      progress = step.progress
      archived += step.archived?.filter(({ revealed }) => revealed).length ?? 0
      largest = Math.max(largest, progress.rounds.length, progress.path.length / 100)
    }
    expect(largest).toBeLessThanOrEqual(2)
    expect(progress.nextRound).toBeGreaterThan(5000)
    expect(archived + progress.rounds.length).toBe(progress.nextRound)
  },
)
