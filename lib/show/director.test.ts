// The director's pace, on a clock that the tests move. The hub's tests have the real sockets.
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { DIRECTOR_USER } from '@/lib/protocol/directed-room'
import { TwinRequest } from '@/lib/protocol/twin'
import { openDome, pass } from '@/lib/server/testing/test-director'
import { QUESTIONS, showOf } from '@/lib/server/testing/test-shows'
import { applyRequests, INITIAL_TWIN } from '@/lib/twin/state'

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

const HOUR_MS = 3_600_000

async function spreadOver(ms, guests, messageOf) {
  for (const [at, guest] of guests.entries()) {
    guest.send(messageOf(at))
    await pass(ms / guests.length)
  }
}

it('bounds what a crowd sends to the dome and the phones, and then falls silent', async () => {
  const { host, guests, command } = openDome(2000)
  await command('ask', { question: QUESTIONS.place })
  await spreadOver(2000, guests, (at) => {
    const value = { u: at / 2000, v: 0.5 }
    return { type: 'AnswerRequest', question: 'place', value }
  })
  expect(host.heard('ShowState').length).toBeOneOf([16, 17])
  expect(host.heard('LayerRequest').length).toBeOneOf([2, 3])
  expect(host.heard('SetMapMarkerRequest').length).toBeLessThanOrEqual(5 * 24)
  expect(guests[0].heard('ShowState')).toHaveLength(1)

  await pass(5000)
  expect(guests[0].heard('ShowState').at(-1).question.answered).toBe(2000)
  expect(vi.getTimerCount()).toBe(0)
})

it('tells a large crowd of a new question at once', async () => {
  const { presenter, guests, command } = openDome(2000)
  await command('blackout', { on: false })
  presenter.send({ type: 'ShowRequest', action: 'ask', question: QUESTIONS.words })
  await pass(130)
  expect(guests.at(-1).heard('ShowState')).toMatchObject([{ question: { id: 'words' } }])
})

it('batches reactions, and caps each guest', async () => {
  const { host, guests } = openDome(2)
  const react = (reaction) => ({ type: 'ReactionRequest', reaction })
  guests[1].send(react('wow'))
  await spreadOver(900, Array(18).fill(guests[0]), () => react('heart'))
  const batches = host.heard('ShowReactions').map(({ counts }) => counts)
  expect(batches).toEqual([{ wow: 1, heart: 1 }, { heart: 4 }])
})

it('sends the steered marker 20 times a second at most, ending where the finger did', async () => {
  const { host, guests, command } = openDome(1)
  const [{ user }] = host.heard('server_join').filter(({ role }) => role === 'guest')
  await command('steer', { user })
  await spreadOver(200, Array(20).fill(guests[0]), (at) => ({ type: 'SteerRequest', u: at, v: 0 }))
  await pass(100)
  expect(host.heard('SetMapMarkerRequest').length).toBeLessThanOrEqual(2)
  expect(host.heard('SetMapMarkerRequest').at(-1)).toMatchObject({ u: 1, v: 0 })
})

it('holds an exhibit for its narration, and keeps the time of music that scenes share', async () => {
  const media = {
    secondsOf: (name) => ({ 'en.mp3': 40, 'sv.mp3': 50 })[name],
    watch: () => () => {},
  }
  const { shows, host, guests, command } = openDome(1, { media })
  const narration = { file: { en: 'en.mp3', sv: 'sv.mp3' }, text: 'Hello.' }
  const music = { bed: 'day' }
  const scenes = [
    { id: 'told', duration: 5, narration, music },
    { id: 'asked', narration, music, question: QUESTIONS.words },
  ]
  shows.put('tour', showOf(scenes))
  await command('configure', { settings: { show: 'tour', exhibit: true } })
  await command('configure', { settings: { language: 'sv' } })
  const latest = (peer = host) => peer.heard('ShowState').at(-1)

  await pass(51_900)
  expect(latest()).toBeUndefined()
  await pass(400)
  expect(latest()).toMatchObject({ scene: { id: 'asked' }, question: null })
  expect(latest().sound).toMatchObject({
    narration: { file: 'sv.mp3', lengthMs: 50_000, elapsedMs: expect.closeTo(-1000, -2) },
    music: { bed: 'day', elapsedMs: expect.closeTo(52_500, -2) },
  })
  expect(latest(guests[0]).scene.text).toEqual({ en: 'Hello.' })
  await pass(50_000)
  expect(latest().question).toBeNull()
  await pass(1500)
  expect(latest().question).toMatchObject({ open: true })
})

it('tells presenters what the dome says of its sound, and forgets that with the dome', async () => {
  const { host, presenter, connect } = openDome(0)
  host.send({
    type: 'SoundStatus',
    output: 'blocked',
    problems: ['No "a.mp3"'],
    user: DIRECTOR_USER,
  })
  await pass(200)
  const latest = () => presenter.heard('ShowState').at(-1)
  expect(latest()).toMatchObject({ soundOutput: 'blocked', problems: ['No "a.mp3"'] })
  expect(presenter.heard('SoundStatus')).toEqual([])
  connect('host')
  await pass(200)
  expect([latest().soundOutput, latest().problems]).toEqual([undefined, []])
})

it('clears the guests’ questions when an exhibit comes round, also past its first scene', async () => {
  const { shows, guests, command } = openDome(1)
  const scenes = [{ id: 'intro' }, { id: 'day' }, { id: 'night', next: 'day' }]
  shows.put('loop', showOf(scenes))
  await command('configure', { settings: { show: 'loop', exhibit: true, approval: false } })
  guests[0].send({ type: 'PostRequest', key: 'k', text: 'Why?' })
  const latest = () => guests[0].heard('ShowState').at(-1)

  await pass(32_000)
  expect(latest()).toMatchObject({ scene: { id: 'night' }, posts: [{ text: 'Why?' }] })
  await pass(15_000)
  expect(latest()).toMatchObject({ scene: { id: 'day' }, posts: [] })
})

it("loops an exhibit at its pace, and stores each loop's answers but no empty round", async () => {
  const { database, shows, host, guests, command } = openDome(1)
  const question = { ...QUESTIONS.choice, hidden: true }
  shows.put(
    'loop',
    showOf([
      { id: 'lobby', lobby: true, duration: 20 },
      { id: 'vote', question },
    ]),
  )
  await command('configure', { settings: { show: 'loop', exhibit: true } })
  const latest = () => host.heard('ShowState').at(-1)
  const LOOP_MS = 66_000

  for (const value of ['a', 'b']) {
    await pass(21_000)
    expect(latest()).toMatchObject({ scene: { id: 'vote' }, question: null })
    await pass(4000)
    expect(latest().question).toMatchObject({ open: true, answered: 0, timer: { totalMs: 30_000 } })
    guests[0].send({ type: 'AnswerRequest', question: 'choice', value })
    await pass(30_000)
    expect(latest().question).toMatchObject({ open: false, revealed: false })
    await pass(2000)
    expect(latest().question).toMatchObject({ revealed: true, winner: value })
    await pass(LOOP_MS - 57_000)
    expect(latest()).toMatchObject({ scene: { id: 'lobby' }, question: null })
  }

  const rows = (sql) => database.all({ parse: (row) => row }, sql)
  await pass(100 * LOOP_MS + 5000)
  expect(rows('SELECT winner FROM rounds')).toEqual([{ winner: 'a' }, { winner: 'b' }])
  expect(rows('SELECT value FROM answers')).toEqual([{ value: '["a"]' }, { value: '["b"]' }])
  const [{ progress }] = rows('SELECT progress FROM performances')
  expect(JSON.parse(progress)).toMatchObject({ nextRound: 102, rounds: [], path: [] })
})

it.each([-HOUR_MS, HOUR_MS])(
  'times and scores a quiz alike when the clock steps by %i ms',
  async (step) => {
    const { wall, presenter, guests, command } = openDome(1)
    const question = () => presenter.heard('ShowState').at(-1).question
    await command('ask', { question: { ...QUESTIONS.quiz, seconds: 4 } })
    wall.offsetMs = step
    await pass(1800)
    guests[0].send({ type: 'AnswerRequest', question: 'quiz', value: 'b' })
    await pass(10)
    expect(question().timer.leftMs).toBeCloseTo(2000, -2)
    await pass(2200)
    expect(question()).toMatchObject({ open: false, leaders: [{ points: 750 }] })
  },
)

it('keeps an exhibit at its pace when the clock steps back', async () => {
  const { wall, shows, host, command } = openDome(0)
  shows.put('loop', showOf([{ id: 'day', duration: 5 }, { id: 'night' }]))
  await command('configure', { settings: { show: 'loop', exhibit: true } })
  wall.offsetMs = -HOUR_MS
  await pass(5000)
  expect(host.heard('ShowState').at(-1).scene.id).toBe('night')
})

it.each([
  ['before the question', HOUR_MS, HOUR_MS],
  ['back while the server is down', 0, -HOUR_MS],
])('takes up a timer after a restart when the clock has stepped %s', async (_, before, after) => {
  const { relay, path, wall, command } = openDome(0)
  wall.offsetMs = before
  await command('ask', { question: { ...QUESTIONS.quiz, seconds: 20 } })
  relay.dispose()
  const { presenter } = openDome(0, { path, wall: { offsetMs: after } })
  await pass(200)
  expect(presenter.heard('ShowState').at(-1).question.timer.leftMs).toBeCloseTo(20_000, -3)
})

it('moves the oldest questions that were asked on the spot out of what each step stores', async () => {
  const { database, guests, command } = openDome(1)
  for (let asked = 0; asked < 205; asked++) {
    await command('ask', { question: { ...QUESTIONS.words, id: `q${asked}` } })
    guests[0].send({ type: 'AnswerRequest', question: `q${asked}`, value: 'park' })
  }
  await pass(100)
  const rows = (sql) => database.all({ parse: (row) => row }, sql)
  expect(JSON.parse(rows('SELECT progress FROM performances')[0].progress).rounds).toHaveLength(200)
  expect(rows('SELECT value FROM answers')).toHaveLength(205)
})

it('stands the latest 200 pieces on the dome and the rest as heat, at a bounded pace', async () => {
  const { host, guests, command } = openDome(1000)
  await command('ask', { question: QUESTIONS.build })
  const answer = (at) => ({
    type: 'AnswerRequest',
    question: 'build',
    value: { piece: 'park', u: at / 1000, v: 0.5 },
  })
  await spreadOver(2000, guests, answer)
  await pass(5000)

  const requests = host.texts.flatMap((text) => TwinRequest.safeParse(JSON.parse(text)).data ?? [])
  const { proposals, layers } = applyRequests(INITIAL_TWIN, requests)
  expect(proposals.map(({ u }) => u).sort()).toEqual(guests.map((_, at) => at / 1000).slice(-200))
  expect(layers).toMatchObject([{ id: 'kupol-heat' }])
  expect(host.heard('ProposalRequest').flatMap(({ changes }) => changes).length).toBeLessThan(600)
})
