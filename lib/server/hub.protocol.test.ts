import { describe, expect, it } from 'vitest'
import { startHub, TOPOLOGIES } from './testing/test-hub'
import { TestPeer } from './testing/test-peer'

describe.each(TOPOLOGIES)('getting in, with %s', (_, topology) => {
  it('welcomes, authorises and gives a host its code, in that order', async () => {
    const server = await startHub(topology)
    const host = new TestPeer(server.url.slice(0, -1))
    host.socket.on('open', () => host.send({ token: 'plain-host' }))
    await expect.poll(() => host.inbox.length).toBe(3)
    expect(host.inbox).toEqual([
      { type: 'server_connect', message: 'Welcome! Please provide a token.' },
      { type: 'server_authorized', message: 'Authorized as host' },
      { type: 'server_code', code: expect.stringMatching(/^[B-DF-HJ-NP-TV-XZ]{4}$/) },
    ])
  })

  it('reads a code in either case and with spaces, from any origin', async () => {
    const server = await startHub(topology)
    const host = await server.host()
    const typed = ` ${[...host.code.toLowerCase()].join(' ')}\n`
    await server.join({ token: typed, name: 'Åsa 🌍' }, { origin: 'https://elsewhere.example' })
    expect(await host.take({ type: 'server_join' })).toEqual({
      type: 'server_join',
      role: 'guest',
      user: expect.stringMatching(/^[\da-f]{6}$/),
      name: 'Åsa 🌍',
    })
  })

  it('tells a host of each arrival in a crowd, before what that guest says and also if nothing follows', async () => {
    const server = await startHub(topology)
    const host = await server.host()
    const arrive = (name) => server.join({ token: host.code, name })
    const names = Array.from({ length: 60 }, (_, at) => `Guest ${at}`)
    await Promise.all(names.map(arrive))
    for (const name of names) await host.take({ type: 'server_join', name })

    const hasty = await server.knock({ token: host.code, name: 'Hasty' })
    hasty.send({ type: 'Hello' })
    await host.take({ type: 'Hello' })
    expect(host.transcript.slice(-2).map((text) => JSON.parse(text))).toMatchObject([
      { type: 'server_join', name: 'Hasty' },
      { type: 'Hello' },
    ])
  })

  it('reads a UUID token as a file saved on Windows gives it', async () => {
    const server = await startHub(topology)
    const hostToken = '123e4567-e89b-42d3-a456-426614174000'
    await server.addService('omni', { hostToken })
    const host = await server.knock({ token: `\ufeff${hostToken.toUpperCase()}\r\n` })
    expect((await host.take({ type: 'server_authorized' })).message).toBe('Authorized as host')
  })

  it('refuses a token or code of another role than was expected', async () => {
    const server = await startHub(topology)
    const host = await server.host()
    const asClient = async (token) =>
      (await server.refusal({ token, expectRole: 'client' })).message
    expect(await asClient('plain-host')).toBe('That is a host token, not a client token.')
    expect(await asClient(host.code)).toBe('Invalid token')
    await server.join({ token: 'plain-client', expectRole: 'client' })
    await host.take({ type: 'server_join', role: 'client' })
  })

  it('gives no code where guests are off', async () => {
    const server = await startHub(topology)
    await server.addService('closed', { guests: false })
    const host = await server.host('closed')
    expect(host.code).toBeUndefined()
    const hidden = server.hub.relay.rooms.at(-1).session.record.code
    expect((await server.refusal({ token: hidden })).message).toBe('Invalid token')
  })

  it.each([
    ['{"token":"nobody"}', 'Invalid token'],
    ['{"foo":1}', 'token'],
    ['{"token":"BCDF","device":"short"}', 'device'],
    ['[1,2]', 'JSON object'],
    ['hello', 'not valid JSON'],
  ])('refuses the first message %s and closes', async (first, cause) => {
    const server = await startHub(topology)
    expect(await server.refusal(first)).toEqual({
      message: expect.stringContaining(cause),
      code: 4001,
    })
  })

  it('tells an arriving host who is there, and clients of the host', async () => {
    const server = await startHub(topology)
    const client = await server.client()
    const host = await server.host()
    expect(host.heard({ type: 'server_join', role: 'client' })).toHaveLength(1)
    const { user } = await client.take({ type: 'server_join', role: 'host' })
    await host.leave()
    expect(await client.take({ type: 'server_leave' })).toEqual({
      type: 'server_leave',
      role: 'host',
      user,
    })
  })
})

async function room(topology) {
  const server = await startHub(topology)
  const host = await server.host()
  const client = await server.client()
  const guest = await server.guest(host.code, 'A')
  const other = await server.guest(host.code, 'B')
  const { user } = await host.take({ type: 'server_join', name: 'A' })
  return { server, host, client, guest, other, user }
}

describe.each(TOPOLOGIES)('routing, with %s', (_, topology) => {
  it("passes a host's message on byte for byte", async () => {
    const { host, client, guest } = await room(topology)
    const text = '{ "id": 12345678901234567890, "x": 1.0, "ö": "\\u00f6" }'
    const heard = [client, guest].map(
      ({ socket }) => new Promise((resolve) => socket.once('message', resolve)),
    )
    host.send(text)
    expect((await Promise.all(heard)).map(String)).toEqual([text, text])
  })

  it('stamps the sender over what it claims, and tells only the host', async () => {
    const { host, client, guest, other, user } = await room(topology)
    guest.send({ foo: 1, user: 'abcdef', role: 'client' })
    expect(await host.take({ foo: 1 })).toEqual({ foo: 1, user, role: 'guest' })
    for (const peer of [client, guest, other]) {
      await peer.sync()
      expect(peer.heard({ foo: 1 })).toEqual([])
    }
  })

  it('sends a message with a user to that user alone', async () => {
    const { host, client, guest, other, user } = await room(topology)
    host.send({ user, foo: 2 })
    expect(await guest.take({ foo: 2 })).toEqual({ user, foo: 2 })
    host.send({ user: '000000', foo: 2 })
    expect((await host.take({ type: 'server_error' })).message).toBe('User 000000 not found')
    for (const peer of [client, other]) {
      await peer.sync()
      expect(peer.heard({ foo: 2 })).toEqual([])
    }
  })

  it('keeps order across sizes that are framed differently', async () => {
    const { host, guest } = await room(topology)
    const sizes = [0, 100, 125, 126, 65_000, 65_536, 300_000, 1]
    for (const size of sizes) host.send({ size, pad: 'é'.repeat(size) })
    await guest.take({ size: 1 })
    const heard = guest.inbox.filter((message) => 'pad' in message)
    expect(heard.map(({ pad }) => pad.length)).toEqual(sizes.slice(0, -1))
  })

  it.each(['{"type":"server_code","code":"FAKE"}', 'nonsense', '7'])(
    'answers a later %s with an error, passes nothing on and stays open',
    async (bad) => {
      const { host, client, guest, other } = await room(topology)
      for (const peer of [host, client, guest]) {
        peer.send(bad)
        await peer.take({ type: 'server_error' })
      }
      guest.send({ still: 'here' })
      await host.take({ still: 'here' })
      await other.sync()
      expect([...host.heard({ code: 'FAKE' }), ...other.inbox]).toEqual([])
    },
  )

  it('answers a heartbeat itself', async () => {
    const { host, guest } = await room(topology)
    guest.send({ type: 'kupol_ping' })
    await guest.take({ type: 'kupol_pong' })
    await host.sync()
    expect(host.heard({ type: 'kupol_ping' })).toEqual([])
  })

  it('keeps services apart', async () => {
    const { server, host, client, guest, user } = await room(topology)
    await server.addService('other', { guests: true })
    const otherHost = await server.host('other')
    const otherClient = await server.client('other')
    const otherGuest = await server.guest(otherHost.code)
    for (const peer of [host, client, guest]) {
      await peer.sync()
      peer.inbox.length = 0
    }

    for (const peer of [otherHost, otherClient, otherGuest]) peer.send({ secret: 1 })
    otherHost.send({ user, secret: 2 })
    await otherHost.take({ type: 'server_error', message: `User ${user} not found` })
    await otherHost.leave()
    await otherGuest.closed

    for (const peer of [host, client, guest]) {
      await peer.sync()
      expect(peer.inbox).toEqual([])
      expect(peer.socket.readyState).toBe(peer.socket.OPEN)
    }
  })
})

describe.each(TOPOLOGIES)('the end of a session, with %s', (_, topology) => {
  it('kicks guests and kills the code when the host leaves, and keeps clients', async () => {
    const { server, host, client, guest } = await room(topology)
    await host.leave()
    expect((await guest.take({ type: 'server_disconnect' })).message).toBe('Session ended by host')
    expect(await guest.closed).toBe(4000)
    expect((await server.refusal({ token: host.code })).message).toBe('Invalid token')
    expect(client.socket.readyState).toBe(client.socket.OPEN)
  })

  it('lets a new host replace the old one and its guests', async () => {
    const { server, host, guest } = await room(topology)
    const next = await server.host()
    expect((await host.take({ type: 'server_disconnect' })).message).toBe('Kicked by new host')
    expect([await host.closed, await guest.closed]).toEqual([4000, 4000])
    expect(next.heard({ role: 'guest' })).toEqual([])
    await server.guest(next.code)
  })

  it('does not hear a kicked host that goes on talking', async () => {
    const { server, host, client } = await room(topology)
    host.socket.pause()
    await server.host()
    host.send({ ghost: true })
    host.socket.resume()
    await host.closed
    await client.sync()
    expect(client.heard({ ghost: true })).toEqual([])
  })
})
