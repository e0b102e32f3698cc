import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { createBallot, ownAnswerTo, reduceBallot, unacknowledged } from './ballot'
import { QUESTION, SimulatedVote } from './testing/simulated-vote'

const RUNS = { numRuns: 2000 }
const value = fc.constantFrom('a', 0, ['a', 'b'], ['b', 'a'], { u: 0.5, v: 0.25 })
const steps = (...names) => fc.constantFrom(...names).map((name) => [name])

const history = (...extraMishaps) =>
  fc.array(
    fc.oneof(
      { weight: 3, arbitrary: fc.tuple(fc.constant('tap'), value) },
      { weight: 8, arbitrary: steps('serve', 'receive') },
      { weight: 4, arbitrary: steps('resend', 'publish', 'connect') },
      { weight: 2, arbitrary: steps('throttle', 'failToStore', 'disconnect', ...extraMishaps) },
    ),
    { maxLength: 60, size: 'max' },
  )

function play(moves, afterEach = () => {}) {
  const vote = new SimulatedVote()
  for (const [name, argument] of moves) {
    vote[name](argument)
    afterEach(vote)
  }
  return vote
}

describe('whatever the network and the guest do', () => {
  test('only what the server has stored is shown as counted', () => {
    const isHonest = (vote) => {
      const choice = ownAnswerTo(vote.ballot, QUESTION)
      if (choice?.progress === 'counted') expect(choice.value).toEqual(vote.stored)
    }
    fc.assert(
      fc.property(history('reload', 'close'), (moves) => void play(moves, isHonest)),
      RUNS,
    )
  })

  test('the last tap is what counts in the end', () => {
    const property = fc.property(value, history('reload'), (first, moves) => {
      const vote = play([['tap', first], ...moves, ['recover']])
      expect(vote.stored).toEqual(vote.lastTap)
      expect(ownAnswerTo(vote.ballot, QUESTION)).toEqual({
        value: vote.lastTap,
        progress: 'counted',
      })
    })
    fc.assert(property, RUNS)
  })

  test('the guest is told exactly when the last tap missed the close', () => {
    const property = fc.property(history('close'), (moves) => {
      const vote = play([...moves, ['recover']])
      expect(unacknowledged(vote.ballot)).toBeNull()
      const missed = vote.stored === vote.lastTap ? undefined : vote.lastTap
      expect(vote.ballot.missed?.value).toEqual(missed)
    })
    fc.assert(property, RUNS)
  })

  test('a burst of taps sends one message', () => {
    const property = fc.property(fc.array(value, { minLength: 1 }), (taps) => {
      expect(play(taps.map((tapped) => ['tap', tapped])).toServer).toHaveLength(1)
    })
    fc.assert(property)
  })
})

describe('a reply', () => {
  const sending = createBallot({ question: 'q', round: 1, value: 'a' })
  const reply = (fields) => ({ type: 'reply', reply: { question: 'q', error: '', ...fields } })
  const showing = (id, open, round = 1) => ({
    type: 'question',
    question: { id, round, open, answer: null },
  })

  test('about another question, round or value settles nothing', () => {
    expect(reduceBallot(sending, reply({ question: 'old', value: 'a' }))).toBe(sending)
    expect(reduceBallot(sending, reply({ value: 'a', round: 0 }))).toBe(sending)
    expect(reduceBallot(sending, reply({ value: 'b' }))).toBe(sending)
  })

  test('without a value is about the answer in flight', () => {
    expect(ownAnswerTo(reduceBallot(sending, reply({})), QUESTION).progress).toBe('counted')
  })

  test('counts for a reopened question, but not for one that has started over', () => {
    const closed = [reply({}), showing('q', false)].reduce(reduceBallot, sending)
    expect(reduceBallot(closed, showing('q', true)).again).toBe('reopened')
    const restarted = [showing('q', true), showing('q', true, 2), reply({})].reduce(
      reduceBallot,
      sending,
    )
    expect(restarted.again).toBe('restarted')
    expect(ownAnswerTo(restarted, { id: 'q', round: 2 })).toBeNull()
  })

  test('that says "too late" is shown with the result, and no longer', () => {
    const late = [reply({ error: 'closed' }), showing('q', false)].reduce(reduceBallot, sending)
    expect(late.missed).toEqual({ question: 'q', round: 1, value: 'a' })
    expect(reduceBallot(late, showing('next', true, 2)).missed).toBeNull()
    expect(reduceBallot(late, showing('q', true)).missed).toBeNull()
  })
})
