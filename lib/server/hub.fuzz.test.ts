import fc from 'fast-check'
import { expect, it, vi } from 'vitest'
import { DIRECTOR_USER } from '@/lib/protocol/directed-room'
import { GuestShowState } from '@/lib/protocol/guest-state'
import { HostShowState, PresenterShowState } from '@/lib/protocol/show-state'
import { TwinRequest } from '@/lib/protocol/twin'
import { device, HARBOUR, startHub, startShow } from './testing/test-hub'
import { piece, planCue, span, startPlanning, tower } from './testing/test-plans'
import { QUESTIONS } from './testing/test-shows'

const command = (action, fields) => ({ type: 'ShowRequest', action, ...fields })
const answer = (question, value) => ({ type: 'AnswerRequest', question, value })

/** `USER` and `POST` stand for ids that exist. */
const FROM_PRESENTER = [
  ...Object.values(QUESTIONS).map((question) => command('ask', { question })),
  ...['next', 'previous', 'open', 'reveal', 'reset', 'dismiss'].map((action) => command(action)),
  command('next', { from: 'quiz' }),
  command('goto', { scene: 'scale' }),
  command('close', { tieBreak: 'b' }),
  command('timer', { seconds: 1 }),
  command('lock', { on: false }),
  command('rename', { user: 'USER', name: 'Bo' }),
  command('remove', { user: 'test-1' }),
  command('readmit', { user: 'test-1' }),
  command('steer', { user: 'USER' }),
  command('steerRandom'),
  command('moderatePost', { post: 'POST', approval: 'approved' }),
  command('moderateWord', { word: 'green', approval: 'rejected' }),
  command('feature', { post: 'POST' }),
  command('blackout', { on: true }),
  command('arrange', { layers: ['c', 'kupol-heat'] }),
  command('configure', { settings: { show: 'ours', language: 'sv', approval: false } }),
  command('configure', { settings: { show: 'built-in', exhibit: true, posts: true } }),
  command('rehearse', { guests: 3 }),
  command('rehearse', { guests: 0 }),
  command('rehearse', { guests: 0 }),
  { type: 'FindGuestsRequest', name: 'a' },
  { type: 'ResetRequest' },
  command('look', { look: { at: 'change', change: 'build-1', pitch: 30 } }),
  command('ask', {
    question: { ...QUESTIONS.scale, drives: { target: 'height', change: 'build-1' } },
  }),
  planCue([tower('t'), { id: 'build-1', heightM: 3 }], { flush: false, remove: ['build-2'] }),
  { type: 'ProposalRequest', changes: [tower('t', { strength: 0.5 })] },
  { type: 'FloodRequest', levelM: 1, rainMm: 10 },
]
const FROM_GUEST = [
  { ...answer('choice', ['a', 'b']), round: 0 },
  answer('choice', 'a'),
  answer('quiz', 'b'),
  answer('scale', 12.5),
  answer('place', { u: 0.5, v: 1 }),
  answer('rank', ['b', 'a', '__proto__']),
  answer('words', 'Green'),
  answer('build', piece('house', 0, 100)),
  answer('build', span('bridge', [180, 0], [320, 0])),
  { ...answer('build', piece('park', 0, 0)), type: 'PreviewRequest' },
  { ...answer('build', span('bridge', [0, 0], [50, 0])), type: 'PreviewRequest' },
  { type: 'ReactionRequest', reaction: 'heart' },
  { type: 'PostRequest', key: 'k', text: 'Why?' },
  { type: 'UpvoteRequest', post: 'POST', up: true },
  { type: 'SteerRequest', u: 0.5, v: 0.5 },
]

const WELL_FORMED = [
  { token: 'show-client', name: 'A', resume: true, device: device('fuzz') },
  { type: 'AnswerRequest', question: 'q1', value: 'park' },
  { type: 'ShowRequest', action: 'ask', question: HARBOUR },
  ...['next', 'previous', 'open', 'close'].map((action) => ({ type: 'ShowRequest', action })),
  { type: 'ShowRequest', action: 'goto', scene: 'sun' },
  { type: 'LayerRequest', flush: false, layers: [{ type: 'color', id: 'c', color: '#123456' }] },
  { type: 'LayerRequest', flush: false, layers: [{ id: 'c', crop: { type: 'circle' } }] },
  { type: 'CameraRequest', u: 0.5, distance: 100 },
  { type: 'SetMapMarkerRequest', id: 1, u: 0, v: 0, radius: 1 },
  { type: 'LayerResponse', id: 'c', error: 'no' },
  { user: '000001', role: 'host', type: 'server_join' },
]

const awkward = fc.oneof(
  fc.jsonValue({ maxDepth: 3 }),
  fc.constantFrom('__proto__', 'constructor', '', '\0', '\ud800', -1, 1e308, { toString: 1 }),
  fc.constant(JSON.parse('{"__proto__":{"polluted":true}}')),
)

function pathsIn(value) {
  if (value === null || typeof value !== 'object') return []
  return Object.keys(value).flatMap((key) => [
    [key],
    ...pathsIn(value[key]).map((p) => [key, ...p]),
  ])
}

/** A well-formed message with one field, at any depth, replaced. */
const damagedFrom = (messages) =>
  fc.tuple(fc.constantFrom(...messages), fc.nat(), awkward).map(([message, choice, value]) => {
    const copy = structuredClone(message)
    const paths = pathsIn(copy)
    const path = paths[choice % paths.length]
    path.slice(0, -1).reduce((inner, key) => inner[key], copy)[path.at(-1)] = value
    return JSON.stringify(copy)
  })

const wellFormed = fc.constantFrom(...WELL_FORMED).map((message) => JSON.stringify(message))
const cutShort = fc.tuple(wellFormed, fc.nat(80)).map(([text, length]) => text.slice(0, length))
const anything = fc.oneof(
  { weight: 6, arbitrary: damagedFrom(WELL_FORMED) },
  { weight: 2, arbitrary: wellFormed },
  cutShort,
  fc.json(),
  fc.string({ unit: 'binary' }),
  fc.uint8Array(),
)

const UNHURRIED = { guestMessagesPerSecond: 1e6, showGuestMessagesPerSecond: 1e6, wrongCodes: 1e6 }

async function expectHealthy(server) {
  // What was stored must open again, too.
  await server.restart()
  const host = await server.host('show', true)
  const presenter = await server.client('show')
  await presenter.command('lock', { on: false })
  await presenter.command('configure', { settings: { exhibit: false } })
  expect(await presenter.command('ask', { question: { ...HARBOUR, id: 'after' } })).toBe('')
  expect((await (await server.guest(host.code)).answer('after', 'park')).error).toBe('')
  expect(server.logs.filter(({ level }) => level >= 50)).toEqual([])
  expect({}.polluted).toBeUndefined()
}

it.each(['plain', 'show'])('no message from any role harms a %s service', async (name) => {
  const server = await startHub({ limits: UNHURRIED })
  const host = await server.host(name, true)
  const peers = [host, await server.client(name), await server.guest(host.code, 'A', device('a'))]

  for (const [at, [role, message]] of fc.sample(fc.tuple(fc.nat(2), anything), 6000).entries()) {
    peers[role].socket.send(message)
    if (at % 20 === 0) await peers[role].sync()
  }
  for (const peer of peers) {
    await peer.sync()
    expect(peer.socket.readyState).toBe(peer.socket.OPEN)
  }
  await expectHealthy(server)
})

it('keeps every state within its schema through any course of a show', async () => {
  const scenes = Object.values(QUESTIONS).map((question) => ({ id: question.id, question }))
  const { server, host, presenter, arrive } = await startPlanning(scenes, { limits: UNHURRIED })
  const guest = await arrive('Ada')
  await guest.post('first', 'Who built it?')
  const [post] = guest.own.posts
  const mostlyWhole = (messages) =>
    fc.oneof(
      { weight: 2, arbitrary: fc.constantFrom(...messages).map((each) => JSON.stringify(each)) },
      damagedFrom(messages),
    )
  const turn = fc.tuple(
    mostlyWhole(FROM_PRESENTER),
    fc.array(mostlyWhole(FROM_GUEST), { minLength: 4, maxLength: 8 }),
  )
  const withIds = (text) => text.replace('USER', guest.user).replace('"POST"', `"${post.id}"`)

  for (const [at, [fromPresenter, fromGuest]] of fc.sample(turn, 1200).entries()) {
    presenter.send(withIds(fromPresenter))
    for (const message of fromGuest) guest.send(withIds(message))
    await Promise.all([presenter.sync(), guest.sync()])
    if (at % 10 === 0) {
      // A newcomer is sent the state at once.
      const watcher = await server.client('show')
      PresenterShowState.parse(watcher.state)
      await watcher.leave()
    }
  }
  for (const state of host.heard({ type: 'ShowState' })) HostShowState.parse(state)
  for (const state of guest.heard({ type: 'ShowState' })) GuestShowState.parse(state)
  for (const cue of host.heard({ user: DIRECTOR_USER })) TwinRequest.parse(cue)
  await expectHealthy(server)
})

it('lets no exception out of a close handler or a timer', async () => {
  const { server, host, arrive } = await startShow(undefined, { limits: { hostGraceMs: 1 } })
  const { director } = server.hub.relay.rooms.find(({ service }) => service.show)
  const guest = await arrive('Ada')
  const failures = () => server.logs.map(({ err }) => err?.message)
  const failOnce = (object, method) =>
    vi.spyOn(object, method).mockImplementationOnce(() => {
      throw new Error(method)
    })

  failOnce(director, 'left')
  await guest.leave()
  await expect.poll(failures).toContain('left')
  failOnce(director.publisher, 'publishToDome')
  await arrive('Bo')
  await expect.poll(failures).toContain('publishToDome')
  failOnce(server.hub.relay, 'syncServices')
  await expect.poll(failures).toContain('syncServices')
  failOnce(director, 'sessionEnded')
  await host.leave()
  await expect.poll(failures).toContain('sessionEnded')

  server.logs.length = 0
  await expectHealthy(server)
})

it('answers every first message with an admission or an error', async () => {
  const server = await startHub({ limits: UNHURRIED })
  for (const first of fc.sample(anything, 400)) {
    const peer = await server.knock()
    peer.socket.send(first)
    await peer.sync()
    expect(['server_authorized', 'server_error']).toContain(peer.inbox[0].type)
    peer.socket.terminate()
  }
  await expectHealthy(server)
})

it('loses only the sender to bytes that are not WebSocket frames', async () => {
  const server = await startHub({ limits: UNHURRIED })
  const host = await server.host('show', true)
  for (const bytes of fc.sample(fc.uint8Array({ minLength: 2, maxLength: 200 }), 200)) {
    const guest = await server.guest(host.code)
    guest.socket._socket.end(bytes)
    await guest.closed
  }
  await host.sees({ guests: 0 })
  await expectHealthy(server)
})
