import { expect, it, onTestFinished, vi } from 'vitest'
import { WebSocket } from 'ws'
import { device, startHub } from '@/lib/server/testing/test-hub'
import { Connection } from './connection'

function connect(url, greeting) {
  const seen = { statuses: [], messages: [], sockets: [] }
  class WatchedSocket extends WebSocket {
    constructor(address) {
      super(address)
      seen.sockets.push(this)
    }
  }
  const connection = new Connection({
    url,
    greeting,
    WebSocket: WatchedSocket,
    onStatus: (status) => seen.statuses.push(status),
    onMessage: (message) => seen.messages.push(message),
  })
  onTestFinished(() => connection.close())
  const reaches = (status) => expect.poll(() => seen.statuses.at(-1)).toMatchObject(status)
  return { connection, reaches, ...seen }
}

async function connectedGuest(options) {
  const server = await startHub(options)
  const host = await server.host('plain', true)
  const guest = connect(server.url, { token: host.code, device: device('ada') })
  await guest.reaches({ state: 'connected', role: 'guest' })
  return { server, host, guest }
}

it('sends only once it is let in', async () => {
  const server = await startHub()
  const host = await server.host()
  const client = connect(server.url, { token: 'plain-client' })
  expect(client.connection.send({ early: true })).toBe(false)
  await client.reaches({ state: 'connected', role: 'client' })
  expect(client.connection.send({ foo: 1 })).toBe(true)
  host.send({ user: (await host.take({ foo: 1 })).user, bar: 2 })
  await expect.poll(() => client.messages).toMatchObject([{ bar: 2 }])
})

it('comes back by itself after a restart', async () => {
  const { server, guest } = await connectedGuest()
  await server.restart()
  await expect.poll(() => guest.statuses.map(({ state }) => state)).toContain('reconnecting')
  await guest.reaches({ state: 'connected' })
})

it('stays away once refused or kicked', async () => {
  const { server, host, guest } = await connectedGuest()
  await server.guest(host.code, 'Ada', device('ada'))
  await guest.reaches({ state: 'kicked', reason: 'Replaced by a newer connection' })
  const stranger = connect(server.url, { token: 'nobody' })
  await stranger.reaches({ state: 'refused', reason: 'Invalid token' })

  for (const { connection, sockets } of [guest, stranger]) {
    const before = sockets.length
    connection.wake()
    expect(sockets).toHaveLength(before)
  }
})

it('waits for a seat in a full room, and says why', async () => {
  const { server, host, guest } = await connectedGuest({ limits: { guests: 1 } })
  const next = connect(server.url, { token: host.code })
  await next.reaches({ state: 'connecting', reason: expect.stringContaining('full') })
  guest.connection.close()
  await next.reaches({ state: 'connected' })
})

it('replaces a socket that has gone silent, and ignores its late close', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
  onTestFinished(() => vi.useRealTimers())
  const { guest } = await connectedGuest()
  const [silent] = guest.sockets
  silent.pause()
  vi.advanceTimersByTime(7500)
  expect(guest.statuses.at(-1).state).toBe('reconnecting')

  await guest.reaches({ state: 'connected' })
  silent.terminate()
  await new Promise((closed) => silent.once('close', closed))
  expect(guest.statuses.at(-1).state).toBe('connected')
})
