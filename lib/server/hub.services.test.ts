import { describe, expect, it, onTestFinished } from 'vitest'
import { Database } from './storage/database'
import { ServiceStore } from './storage/sqlite-installation'
import { HARBOUR, startHub } from './testing/test-hub'

/** A busy service, and the store as another process would open it. */
async function live() {
  const server = await startHub()
  const host = await server.host('plain', true)
  const client = await server.client()
  const guest = await server.guest(host.code)
  const database = new Database(server.path)
  onTestFinished(() => database.close())
  const services = new ServiceStore(database)
  return { server, host, client, guest, services, id: services.named('plain').id }
}

const kickOf = async (peer) => [
  (await peer.take({ type: 'server_disconnect' })).message,
  await peer.closed,
]

describe('changing a service while it is in use', () => {
  it('lets a new service be used at once', async () => {
    const { server, services } = await live()
    const { hostToken } = services.add({ name: 'new', guests: true })
    expect((await server.join({ token: hostToken })).code).toHaveLength(4)
  })

  it('disconnects only the clients when their token is rotated', async () => {
    const { server, host, client, guest, services, id } = await live()
    const { clientToken } = services.rotate(id, ['client'])
    expect(await kickOf(client)).toEqual(['Token was rotated', 4000])
    expect((await server.refusal({ token: 'plain-client' })).message).toBe('Invalid token')
    await server.join({ token: clientToken })
    guest.send({ foo: 1 })
    await host.take({ foo: 1 })
  })

  it('keeps the room for a resuming host when its token is rotated', async () => {
    const { server, host, services, id } = await live()
    const { hostToken } = services.rotate(id, ['host'])
    expect(await kickOf(host)).toEqual(['Token was rotated', 4000])
    const next = await server.join({ token: hostToken, resume: true })
    expect(next.code).toBe(host.code)
    expect(next.heard({ type: 'server_join' }).map(({ role }) => role)).toEqual(['client', 'guest'])
  })

  it('disturbs nobody by renaming', async () => {
    const { server, host, guest, services, id } = await live()
    services.update(id, { name: 'foyer' })
    await expect.poll(() => server.hub.relay.rooms[0].service.name).toBe('foyer')
    guest.send({ foo: 1 })
    await host.take({ foo: 1 })
    expect(host.heard({ type: 'server_code' })).toHaveLength(1)
  })

  it('sends guests away when they are switched off, and gives the code again when on', async () => {
    const { server, host, guest, services, id } = await live()
    await host.take({ type: 'server_code' })
    services.update(id, { guests: false })
    expect(await kickOf(guest)).toEqual(['Service settings were changed', 4000])
    expect((await server.refusal({ token: host.code })).message).toBe('Invalid token')
    services.update(id, { guests: true })
    await server.guest((await host.take({ type: 'server_code' })).code)
  })

  it('starts and stops directing those who are already there', async () => {
    const { server, host, client, guest, services, id } = await live()
    services.update(id, { show: true })
    await client.sees({ code: host.code, guests: 1, hostConnected: true })
    await client.command('ask', { question: HARBOUR })
    expect((await guest.answer('q1', 'park')).error).toBe('')

    services.update(id, { show: false })
    await expect.poll(() => server.hub.relay.rooms[0].director).toBeUndefined()
    guest.send({ foo: 1 })
    await host.take({ foo: 1 })
  })

  it('disconnects everyone when it is removed', async () => {
    const { server, host, client, guest, services, id } = await live()
    services.remove(id)
    for (const peer of [host, client, guest]) {
      expect(await kickOf(peer)).toEqual(['Service was removed', 4000])
    }
    expect((await server.refusal({ token: 'plain-host' })).message).toBe('Invalid token')
  })
})
