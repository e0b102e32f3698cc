// What the room is told of a result must be so.
import { describe, expect, it } from 'vitest'
import { winnerOf } from '@/lib/protocol/question-text'
import { HARBOUR, startShow } from './testing/test-hub'
import { QUESTIONS } from './testing/test-shows'

describe('a vote of one against one', () => {
  const POLL = { ...HARBOUR, options: HARBOUR.options.map(({ id, label }) => ({ id, label })) }
  const [ONE_EACH, OPPOSITE] = [
    ['homes', 'park'],
    [
      ['homes', 'park'],
      ['park', 'homes'],
    ],
  ]

  it.each([
    ['goes to the first listed', HARBOUR, ONE_EACH, [['close']], 'order', 'homes'],
    [
      "goes to the presenter's pick",
      HARBOUR,
      ONE_EACH,
      [['close', { tieBreak: 'homes' }]],
      'presenter',
      'homes',
    ],
    [
      'keeps a pick until the reveal',
      { ...HARBOUR, hidden: true },
      ONE_EACH,
      [['close', { tieBreak: 'homes' }], ['reveal']],
      'presenter',
      'homes',
    ],
    [
      'forgets a pick when reopened',
      HARBOUR,
      ONE_EACH,
      [['close', { tieBreak: 'park' }], ['open'], ['close']],
      'order',
      'homes',
    ],
    ['ends level if it decides nothing', POLL, ONE_EACH, [['close']], null, null],
    [
      'is a tie in a ranking too',
      { ...HARBOUR, kind: 'rank' },
      OPPOSITE,
      [['close', { tieBreak: 'park' }]],
      'presenter',
      'park',
    ],
  ])('%s', async (_, question, answers, commands, settledBy, winner) => {
    const { presenter, host, crowd } = await startShow()
    const guests = await crowd('Ada', 'Bo')
    await presenter.command('ask', { question })
    for (const [at, guest] of guests.entries()) await guest.answer('q1', answers[at])
    for (const command of commands) await presenter.command(...command)

    for (const peer of [host, guests[0]]) {
      const state = await peer.sees({ question: { revealed: true, tie: { settledBy } } })
      expect(state.question.tie.options).toEqual(['homes', 'park'])
      expect(winnerOf(state.question)).toBe(winner)
      expect(state.question.winner).toBe(winner ?? 'homes')
    }
  })

  it('keeps a pick that was stored before picks were noted', async () => {
    const { server, presenter, crowd } = await startShow()
    await presenter.command('ask', { question: { ...HARBOUR, hidden: true } })
    for (const [at, guest] of (await crowd('Ada', 'Bo')).entries())
      await guest.answer('q1', ONE_EACH[at])
    await presenter.command('close', { tieBreak: 'park' })
    server.database.run(
      "UPDATE performances SET progress = json_remove(progress, '$.rounds[0].picked')",
    )
    await server.crash()
    await (await server.client('show')).command('reveal')
    expect((await server.client('show')).state.question).toMatchObject({
      winner: 'park',
      tie: { settledBy: 'presenter' },
    })
  })

  it('is no tie to the room while its results are hidden', async () => {
    const { presenter, arrive, crowd } = await startShow()
    await presenter.command('ask', { question: { ...HARBOUR, hidden: true } })
    for (const [at, guest] of (await crowd('Ada', 'Bo')).entries())
      await guest.answer('q1', ONE_EACH[at])
    await presenter.command('close')
    expect((await arrive('Cy')).state.question).not.toHaveProperty('tie')
  })
})

it('gives no place to a guest who joins after a quiz, until they have been at one', async () => {
  const { server, presenter, arrive, crowd } = await startShow()
  const [ada, silent] = await crowd('Ada', 'Bo')
  await presenter.command('ask', { question: QUESTIONS.quiz })
  await ada.answer('quiz', 'b')
  await presenter.command('close')
  await silent.has({ score: { points: 0, place: 2 } })

  await (await arrive('Late')).leave()
  await presenter.command('blackout', { on: false })
  await server.crash()
  const [late, again] = [await arrive('Late'), await server.client('show')]
  expect(late.own).toMatchObject({ score: null, firstRound: late.state.question.round + 1 })
  await again.command('ask', { question: { ...QUESTIONS.quiz, id: 'second' } })
  await again.command('close')
  await late.has({ score: { points: 0, place: 2 } })
})
