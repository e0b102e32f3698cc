import fc from 'fast-check'
import { expect, it } from 'vitest'
import { device, HARBOUR, startHub } from './testing/test-hub'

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
const damaged = fc
  .tuple(fc.constantFrom(...WELL_FORMED), fc.nat(), awkward)
  .map(([message, choice, value]) => {
    const copy = structuredClone(message)
    const paths = pathsIn(copy)
    const path = paths[choice % paths.length]
    path.slice(0, -1).reduce((inner, key) => inner[key], copy)[path.at(-1)] = value
    return JSON.stringify(copy)
  })

const wellFormed = fc.constantFrom(...WELL_FORMED).map((message) => JSON.stringify(message))
const cutShort = fc.tuple(wellFormed, fc.nat(80)).map(([text, length]) => text.slice(0, length))
const anything = fc.oneof(
  { weight: 6, arbitrary: damaged },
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
