import fc from 'fast-check'
import { expect, it } from 'vitest'
import { Progress } from '@/lib/protocol/show-progress'
import { BUILT_IN_SHOW as show } from './built-in-show'
import { currentRound, firstStep, step } from './progress'

const lastOptionWins = ({ options }) => options.at(-1).id
const voting = show.scenes.find((scene) => scene.question)

function play(...requests) {
  return requests.reduce(
    ({ progress }, request) => step(show, progress, request, lastOptionWins),
    firstStep(show),
  )
}

const [goto, open, close, next, previous] = [
  { action: 'goto', scene: voting.id },
  ...['open', 'close', 'next', 'previous'].map((action) => ({ action })),
]

it("runs the winner's cues on a close, and again on returning to the scene", () => {
  const { cues } = voting.question.options.at(-1)
  expect(play(goto, open, close).cues).toEqual(cues)
  expect(play(goto, open, close, next, previous).cues).toEqual([...voting.cues, ...cues])
})

it("closes a question that is left open, and runs only the next scene's cues", () => {
  const { progress, cues } = play(goto, open, next)
  expect(progress).toMatchObject({ current: null, rounds: [{ open: false }] })
  expect(cues).toEqual(show.scenes[show.scenes.indexOf(voting) + 1].cues)
})

it.each([
  [[previous], 'first scene'],
  [[{ action: 'goto', scene: show.scenes.at(-1).id }, next], 'last scene'],
  [[{ action: 'goto', scene: 'moon' }], 'no scene "moon"'],
  [[open], 'no question'],
  [[goto, close], 'No question is open'],
])('explains why %j cannot be done', (requests, cause) => {
  expect(play(...requests).error).toContain(cause)
})

it('never drops a round, opens only the one on show, and can always be stored', () => {
  const ask = { action: 'ask', question: { ...voting.question, id: 'extra' } }
  const anyRequests = fc.array(fc.constantFrom(goto, open, close, next, previous, ask), {
    minLength: 1,
    maxLength: 30,
  })
  fc.assert(
    fc.property(anyRequests, (requests) => {
      let { progress } = firstStep(show)
      for (const request of requests) {
        const before = progress.rounds.map(({ question }) => question)
        progress = step(show, progress, request, lastOptionWins).progress ?? progress
        const questions = progress.rounds.map(({ question }) => question)
        expect(questions.slice(0, before.length)).toEqual(before)
        for (const round of progress.rounds.filter(({ open }) => open)) {
          expect(round).toBe(currentRound(progress))
        }
      }
      expect(Progress.parse(JSON.parse(JSON.stringify(progress)))).toEqual(progress)
    }),
  )
})
