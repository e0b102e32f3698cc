import { describe, expect, it } from 'vitest'
import { DEFAULT_LIMITS } from '@/lib/relay/limits'
import { device, startHub } from './testing/test-hub'

const KiB = 1024
const MiB = KiB * KiB

/** A message of exactly this many bytes. */
function sized(bytes, fields = {}) {
  const bare = JSON.stringify({ ...fields, pad: '' })
  return JSON.stringify({ ...fields, pad: 'x'.repeat(bytes - bare.length) })
}

/** Only the head of a masked text frame that promises this many bytes. */
function frameHeader(bytes) {
  const header = Buffer.from([0x81, 0xff, ...Array(12).fill(0)])
  header.writeBigUInt64BE(BigInt(bytes), 2)
  return header
}

it('has the documented defaults', () => {
  expect(DEFAULT_LIMITS).toMatchObject({
    authenticateMs: 10_000,
    hostGraceMs: 600_000,
    guests: 10_000,
    wrongCodes: 300,
    wrongCodesPerSecond: 1,
  })
})

it('closes a socket that never authenticates', async () => {
  const server = await startHub({ limits: { authenticateMs: 20 } })
  expect((await server.refusal(undefined)).message).toContain('time limit')
})

it('drops a socket that stops answering pings', async () => {
  const server = await startHub({ limits: { heartbeatMs: 400 } })
  const client = await server.join({ token: 'plain-client' }, { autoPong: false })
  expect(await client.closed).toBe(1006)
})

describe('message size', () => {
  it('is 4 KiB before authenticating', async () => {
    const server = await startHub()
    await server.join(sized(4 * KiB, { token: 'plain-client' }))
    const over = await server.knock(sized(4 * KiB + 1, { token: 'plain-client' }))
    expect(await over.closed).toBe(1009)
  })

  it('is 256 KiB from a guest, also in fragments', async () => {
    const server = await startHub()
    const host = await server.host()
    const guest = await server.guest(host.code)
    guest.send(sized(256 * KiB, { big: true }))
    await host.take({ big: true })
    guest.socket.send('x'.repeat(256 * KiB), { fin: false })
    guest.socket.send('x', { fin: false })
    expect(await guest.closed).toBe(1009)
    await host.take({ type: 'server_leave' })
  })

  it('is 32 MiB from a host or client, straight after the greeting', async () => {
    const server = await startHub()
    const host = await server.host()
    const client = await server.knock({ token: 'plain-client' })
    client.send(sized(32 * MiB, { big: true }))
    await host.take({ big: true })
    host.send({ small: true })
    host.send(sized(32 * MiB, { big: true }))
    expect((await client.take({ big: true })).pad.length).toBeGreaterThan(31 * MiB)
  })

  it('is judged from the header, before any of the body', async () => {
    const server = await startHub()
    const client = await server.client()
    client.socket._socket.write(frameHeader(32 * MiB + 1))
    expect(await client.closed).toBe(1009)
  })
})

it('limits the objects and the fields in a message', async () => {
  const server = await startHub()
  const [host, client] = [await server.host(), await server.client()]
  client.send(`{"a":[${'{},'.repeat(2_000_000)}0]}`)
  client.send(`{${'"a":0,'.repeat(250_000)}"b":0}`)
  client.send({ text: '{}:'.repeat(2_000_000), passes: true })
  for (const limit of ['2000000 objects', '250000 fields']) {
    expect((await client.take({ type: 'server_error' })).message).toContain(limit)
  }
  await host.take({ passes: true })
  expect(host.inbox.filter((message) => 'a' in message)).toEqual([])
})

it('limits JSON nesting to 64', async () => {
  const server = await startHub()
  const host = await server.host()
  const guest = await server.guest(host.code)
  const nested = (depth) =>
    `{"depth":${depth},"a":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`
  for (const depth of [65, 100_000, 64]) guest.send(nested(depth))
  await host.take({ depth: 64 })
  await guest.sync()
  expect(guest.inbox.map(({ message }) => message)).toEqual(
    Array(2).fill(expect.stringContaining('nesting limit of 64')),
  )
  expect(host.inbox.filter((message) => 'depth' in message)).toEqual([])
})

it.each([
  ['plain', 120],
  ['show', 20],
])('limits a guest of a %s service to %i messages a second, alone', async (name, limit) => {
  const server = await startHub({ frozenClock: true })
  const { code } = await server.host(name)
  const [flooder, bystander] = [await server.guest(code), await server.guest(code)]
  for (let sent = 0; sent < 2000; sent++) flooder.send({ type: 'kupol_ping' })
  await flooder.sync()
  expect(flooder.heard({ type: 'kupol_pong' })).toHaveLength(limit)
  expect(flooder.heard({ type: 'server_error' })).toEqual([
    { type: 'server_error', message: expect.stringContaining(`${limit} a second`) },
  ])

  server.clock.ms += 100
  for (const guest of [flooder, bystander]) {
    guest.inbox.length = 0
    guest.send({ type: 'kupol_ping' })
    await guest.take({ type: 'kupol_pong' })
  }
})

describe('a reader that never reads', () => {
  it('is dropped at 8 MiB, while the others get everything', async () => {
    const server = await startHub()
    const host = await server.host()
    const [stuck, reader] = [await server.guest(host.code, 'Stuck'), await server.guest(host.code)]
    const { user } = await host.take({ name: 'Stuck' })
    const { socket } = server.hub.relay.rooms[0].session.guests.get(user)
    stuck.socket.pause()

    let mostUnsent = 0
    for (let n = 0; n < 160; n++) {
      host.send(sized(256 * KiB, { n }))
      await reader.take({ n })
      mostUnsent = Math.max(mostUnsent, socket.unsentBytes)
    }
    await host.take({ type: 'server_leave', user })
    expect(mostUnsent).toBeGreaterThan(7 * MiB)
    expect(mostUnsent).toBeLessThanOrEqual(8 * MiB + 257 * KiB)
    expect(server.hub.gateway.slowReadersDropped).toBe(1)
    stuck.socket.terminate()
  })

  it('cannot pile up pongs either', async () => {
    const server = await startHub({ limits: { unsentBytes: 64 * KiB } })
    const stuck = await server.client()
    stuck.socket.pause()
    const payload = Buffer.alloc(125)
    for (let round = 0; round < 400 && !server.hub.gateway.slowReadersDropped; round++) {
      for (let ping = 0; ping < 999; ping++) stuck.socket.ping(payload)
      await new Promise((sent) => stuck.socket.ping(payload, true, sent))
      await new Promise(setImmediate)
    }
    await expect.poll(() => server.hub.gateway.slowReadersDropped).toBe(1)
    stuck.socket.terminate()
  })

  it("is never the host through one guest's large messages", async () => {
    const server = await startHub({ limits: { guestMessagesPerSecond: 1000 } })
    const host = await server.host()
    const [flooder, bystander] = [await server.guest(host.code), await server.guest(host.code)]
    host.socket.pause()
    for (let sent = 0; sent < 160; sent++) flooder.send(sized(256 * KiB))
    await flooder.sync()
    bystander.send({ small: true })
    await bystander.sync()
    host.socket.resume()

    await host.take({ small: true })
    expect((await flooder.take({ type: 'server_error' })).message).toContain('unsent data')
    expect(server.hub.gateway.slowReadersDropped).toBe(0)
  })
})

describe('guests in a session', () => {
  it('are let in up to the limit, and a full room still takes a replacement', async () => {
    const server = await startHub({ limits: { guests: 2 } })
    const host = await server.host()
    const first = await server.guest(host.code)
    await server.guest(host.code, 'Bo', device('bo'))
    expect(await server.refusal({ token: host.code })).toEqual({
      message: expect.stringContaining('limit is 2 guests'),
      code: 1013,
    })
    await server.guest(host.code, 'Bo', device('bo'))
    await first.leave()
    await host.take({ type: 'server_leave' })
    await server.guest(host.code)
  })

  it('all get in when 1,000 come from one address', async () => {
    const server = await startHub()
    const host = await server.host('show')
    for (let first = 0; first < 1000; first += 100) {
      const batch = Array.from({ length: 100 }, (_, at) => device(first + at))
      await Promise.all(batch.map((secret) => server.guest(host.code, 'Guest', secret)))
    }
    await host.sees({ guests: 1000 })
    expect(new Set(host.heard({ type: 'server_join' }).map(({ user }) => user)).size).toBe(1000)
  })
})

it('cleans and cuts a name before the host sees it', async () => {
  const server = await startHub()
  const host = await server.host()
  await server.guest(host.code, `\u202e\u0007${'👩‍👩‍👧'.repeat(41)}`)
  expect((await host.take({ type: 'server_join' })).name).toBe('👩‍👩‍👧'.repeat(40))
})

describe('wrong codes', () => {
  it('are limited to 300, then one a second, but never hold up those who belong', async () => {
    const server = await startHub({ frozenClock: true })
    const { code } = await server.host('plain', true)
    await server.guest(code, 'Ada', device('ada'))
    const guess = async (token) => (await server.refusal({ token })).message
    for (let tries = 0; tries < 300; tries++) expect(await guess('AAAA')).toBe('Invalid token')

    expect(await guess('AAAA')).toContain('Too many wrong codes')
    expect(await guess(code)).toContain('Too many wrong codes')
    await server.guest(code, 'Ada', device('ada'))
    await server.client()
    await server.host('plain', true)

    server.clock.ms += 1000
    await server.guest(code, 'New')
    expect(await guess('AAAA')).toBe('Invalid token')
    expect(await guess('AAAA')).toContain('Too many wrong codes')
  })

  it.each([
    [0, 'Too many wrong codes'],
    [1, 'Invalid token'],
  ])('with %i trusted proxies, a second forwarded address gets "%s"', async (proxies, reply) => {
    const settings = { frozenClock: true, trustedProxies: proxies, limits: { wrongCodes: 1 } }
    const server = await startHub(settings)
    const guessFrom = async (forwarded) =>
      (await server.refusal({ token: 'AAAA' }, { headers: { 'x-forwarded-for': forwarded } }))
        .message
    await guessFrom('192.0.2.1')
    expect(await guessFrom('192.0.2.9, 192.0.2.1:4711')).toContain('Too many wrong codes')
    expect(await guessFrom('192.0.2.2')).toContain(reply)
  })
})
