// No input may cost out of proportion. How long votes wait meanwhile is for the benchmark.
import { readdirSync, statSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { DEFAULT_LIMITS } from '@/lib/relay/limits'
import {
  HARBOUR,
  startHub,
  startShow,
  startVote,
  temporaryFolder,
  TOPOLOGIES,
} from './testing/test-hub'

const zeros = (count) => Array(count).fill(0)
const WITH_RESTS = { longestRestMs: 20, trustedTime: { burstMs: 0, share: 0 } }

it("refuses a guest's long list unread, and counts their next vote", async () => {
  const { server, code } = await startVote()
  const guest = await server.guest(code)
  guest.send({ type: 'AnswerRequest', question: 'q1', value: zeros(120_000) })
  expect((await guest.take({ type: 'server_error' })).message).toContain('limit of 200 values')
  expect((await guest.answer('q1', zeros(150))).error).toContain('at most 12 items')
  expect((await guest.answer('q1', 'park')).error).toBe('')
})

it('still cuts a post that is as long as a message may be', async () => {
  const { server, presenter, code } = await startVote()
  await (await server.guest(code)).post('k', 'why '.repeat(60_000))
  const { posts } = await presenter.sees({ posts: { length: 1 } })
  expect(posts[0].text).toBe('why '.repeat(40).trim())
})

it("refuses a huge request that the director would read, and passes on a host's own", async () => {
  const { host, presenter } = await startVote()
  const points = zeros(DEFAULT_LIMITS.directedValues)
  for (const type of ['ShowRequest', 'LayerRequest']) {
    presenter.send({ type, points })
    expect((await presenter.take({ type: 'server_error' })).message).toContain('20000 values')
  }
  presenter.send({ type: 'Route', points, role: 'host' })
  const { user, ...route } = await host.take({ type: 'Route' })
  expect(route).toEqual({ type: 'Route', points, role: 'client' })
  host.send({ type: 'Route', points, user })
  expect((await presenter.take({ type: 'Route' })).points).toEqual(points)
})

it('refuses a question that would make every state or every step large', async () => {
  const { presenter } = await startVote()
  const ask = (fields) => presenter.command('ask', { question: { ...HARBOUR, ...fields } })
  expect(await ask({ prompt: 'x'.repeat(40_000) })).toContain('texts are over the limit')
  const cues = [{ type: 'LayerRequest', layers: [{ note: 'x'.repeat(300_000) }] }]
  expect(await ask({ options: [{ id: 'a', label: 'A', cues }] })).toContain(
    'cues are over the limit',
  )
})

describe.each(TOPOLOGIES)('a peer that is made to rest, on %s', (_, options) => {
  it('loses nothing, keeps its order, and leaves after its last message', async () => {
    const server = await startHub({ ...options, limits: WITH_RESTS })
    const [host, client] = [await server.host(), await server.client()]
    for (let n = 0; n < 40; n++) client.send({ n, points: zeros(n % 10 === 9 ? 50_000 : 1) })
    await client.leave()
    await host.take({ type: 'server_leave' })
    expect(host.transcript.slice(-41).map((text) => JSON.parse(text).n)).toEqual([
      ...Array(40).keys(),
      undefined,
    ])
  })

  it('has all its commands obeyed and answered in order', async () => {
    const { presenter } = await startVote({ ...options, limits: WITH_RESTS })
    for (const action of Array(10).fill(['close', 'close', 'open']).flat())
      presenter.send({ type: 'ShowRequest', action })
    const failed = []
    while (failed.length < 30)
      failed.push((await presenter.take({ type: 'ShowResponse' })).error !== '')
    expect(failed).toEqual(Array(10).fill([false, true, false]).flat())
  })
})

it('delivers what a resting host sent before another took its place', async () => {
  const server = await startHub({ limits: { ...WITH_RESTS, longestRestMs: 600_000 } })
  const [host, client] = [await server.host(), await server.client()]
  server.hub.relay.rooms[0].host.charge(30_000)
  for (let n = 0; n < 30; n++) host.send({ n })
  await host.leave()
  await server.host()
  await client.sync()
  expect(client.inbox.filter((message) => 'n' in message)).toHaveLength(30)
})

it('does not hold against a guest what piled up while their socket was paused', async () => {
  const server = await startHub({ frozenClock: true })
  const host = await server.host()
  const guest = await server.guest(host.code)
  guest.send({ first: true })
  await host.take({ first: true })
  const [{ socket }] = server.hub.relay.rooms[0].guests
  server.clock.ms += 2000
  socket.pausedMs = 2000
  for (let n = 0; n < 1000; n++) guest.send({ n })
  await guest.sync()
  await host.sync()
  expect(host.inbox.filter((message) => 'n' in message)).toHaveLength(119 + 240)
})

it('stops reading a socket that floods it with frames, and no other', async () => {
  const limits = { longestRestMs: 600_000, socketTime: { burstMs: 1e9, share: 0 } }
  const { server, code } = await startVote({ limits })
  const voter = await server.guest(code)
  const flooder = await server.guest(code)
  const pauses = () => [...server.hub.gateway.sockets].map(({ ws }) => ws.isPaused)
  limits.socketTime.burstMs = 0
  const EMPTY_PONG = Buffer.from([0x8a, 0x80, 0, 0, 0, 0])
  flooder.socket._socket.write(Buffer.alloc(6 * 500_000, EMPTY_PONG))
  await expect.poll(pauses).toEqual([false, false, false, true])
  expect((await voter.answer('q1', 'park')).error).toBe('')
  flooder.socket.terminate()
})

it('gives no guest or client a reply out of proportion, whatever is blown up in a message', async () => {
  const limits = { showGuestMessagesPerSecond: 1e6 }
  const { server, presenter, code } = await startVote({ limits })
  const guest = await server.guest(code)
  const command = (action, fields) => ({ type: 'ShowRequest', action, ...fields })
  const MESSAGES = [
    [guest, { type: 'AnswerRequest', question: 'q1', value: 'park', round: 0 }],
    [guest, { type: 'PostRequest', key: 'k', text: 'Why?' }],
    [guest, { type: 'UpvoteRequest', post: 'p', up: true }],
    [guest, { type: 'ReactionRequest', reaction: 'heart' }],
    [presenter, command('ask', { question: HARBOUR })],
    [presenter, command('goto', { scene: 'sun', moment: undefined })],
    [presenter, command('arrange', { layers: ['c'] })],
    [
      presenter,
      command('configure', { settings: { show: 'built-in', language: 'sv', guideTools: [] } }),
    ],
    [presenter, command('moderateWord', { word: 'park', approval: 'approved' })],
    [presenter, { type: 'FindGuestsRequest', name: 'a' }],
    [presenter, { type: 'LayerRequest', layers: [{ type: 'image', id: 'c', raster: 'noise' }] }],
    [presenter, { type: 'SetMapMarkerRequest', id: 1, u: 0, v: 0, radius: 1 }],
  ]
  const large = fc
    .tuple(
      fc.constantFrom(150, 9000),
      fc.constantFrom(0, 'a', '"', '\u0301', '\0', {}, [], null),
      fc.nat(2),
    )
    .map(
      ([count, item, shape]) =>
        [
          Array(count).fill(item),
          String(item).repeat(count),
          Object.fromEntries(Array.from({ length: count }, (_, at) => [at, item])),
        ][shape],
    )
  /** Replaces the value at the end of a walk that `turns` steers. */
  const blownUp = (value, [turn, ...turns], by) => {
    if (turn === undefined || value === null || typeof value !== 'object') return by
    const keys = Object.keys(value)
    const key = keys[turn % keys.length]
    return Object.assign(structuredClone(value), { [key]: blownUp(value[key], turns, by) })
  }
  const cases = fc.tuple(
    fc.constantFrom(...MESSAGES.keys()),
    fc.array(fc.nat(), { minLength: 1, maxLength: 5 }),
    large,
  )

  for (const [which, turns, by] of fc.sample(cases, 400)) {
    const [sender, message] = MESSAGES[which]
    const text = JSON.stringify(blownUp(message, turns, by))
    sender.transcript.length = sender.inbox.length = 0
    sender.send(text)
    sender.send({ type: 'kupol_ping' })
    await sender.take({ type: 'kupol_pong' })
    presenter.send(command('goto', { scene: 'last' }))
    await presenter.take({ error: 'The show has no scene "last"' })
    const replies = sender.transcript.filter(
      (reply) => !/^{"type":"Show(State|Picture)"/.test(reply),
    )
    expect(replies.join('').length, text.slice(0, 200)).toBeLessThan(2 * text.length + 1500)
  }
  for (const newcomer of [await server.guest(code), await server.client('show')]) {
    expect(newcomer.transcript.join('').length).toBeLessThan(100_000)
  }
  expect(server.logs.filter(({ level }) => level >= 50)).toEqual([])
})

describe('a large picture', () => {
  const layer = (letter) => ({ type: 'base64', id: 'photo', base64: letter.repeat(2_000_000) })
  const filesIn = (folder) =>
    readdirSync(folder, { recursive: true }).filter((path) => /[\\/]/.test(path))

  async function project() {
    const pictures = temporaryFolder()
    const show = await startShow(undefined, { pictures })
    const cues = [{ type: 'LayerRequest', layers: [layer('B')] }]
    show.presenter.send({ type: 'LayerRequest', layers: [layer('A')] })
    await show.presenter.command('ask', {
      question: { ...HARBOUR, options: [{ id: 'a', label: 'A', cues }] },
    })
    const sizes = () => filesIn(pictures).map((file) => statSync(join(pictures, file)).size)
    await expect.poll(sizes).toEqual([2_000_000, 2_000_000])
    return { ...show, pictures }
  }

  it('stays out of the database, outlasts a crash, and goes with its audience', async () => {
    const { server, arrive, pictures } = await project()
    expect(JSON.stringify(server.rows('SELECT * FROM performances, rounds')).length).toBeLessThan(
      10_000,
    )
    await server.crash()
    const [host, presenter] = [await server.host('show', true), await server.client('show')]
    await host.take({ layers: [layer('A')] })
    await (await arrive('Ada')).answer('q1', 'a')
    await presenter.command('close')
    await host.take({ layers: [layer('B')] })
    await expect.poll(() => filesIn(pictures)).toHaveLength(1)
    await presenter.command('end')
    await expect.poll(() => filesIn(pictures)).toEqual([])
  })

  it('is blank if a crash cut its file short, and the show goes on', async () => {
    const { server, pictures } = await project()
    for (const file of filesIn(pictures)) truncateSync(join(pictures, file), 1000)
    await server.crash()
    const host = await server.host('show', true)
    expect((await host.take({ type: 'LayerRequest' })).layers[0].base64.length).toBeLessThan(200)
    expect(host.state.question.open).toBe(true)
  })
})
