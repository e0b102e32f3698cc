import { describe, expect, it, vi } from 'vitest'
import { Director } from '@/lib/show/director'
import { device, startHub, startVote } from './testing/test-hub'

async function resumable(options) {
  const server = await startHub(options)
  const host = await server.host('plain', true)
  const guest = await server.guest(host.code, 'Ada', device('ada'))
  const { user } = await host.take({ type: 'server_join', role: 'guest' })
  return { server, host, guest, user, code: host.code }
}

describe('a host that resumes', () => {
  it('finds its code and guests after a drop, with those who came meanwhile', async () => {
    const { server, host, guest, user, code } = await resumable()
    host.socket.terminate()
    await expect.poll(() => server.hub.relay.rooms[0].host).toBeUndefined()
    await server.guest(code, 'Late')
    guest.send({ foo: 1 })
    expect((await guest.take({ type: 'server_error' })).message).toContain('host is away')

    const back = await server.host('plain', true)
    expect(back.code).toBe(code)
    expect(back.heard({ type: 'server_join' }).map(({ name }) => name)).toEqual(['Ada', 'Late'])
    back.send({ user, foo: 2 })
    await guest.take({ foo: 2 })
  })

  it('stays the host when its old socket closes after the new one opened', async () => {
    const { server, host, guest, code } = await resumable({ limits: { hostGraceMs: 0 } })
    host.socket.pause()
    const replacement = await server.host('plain', true)
    host.socket.terminate()
    await expect.poll(() => server.hub.gateway.socketCount).toBe(2)

    guest.send({ foo: 1 })
    await replacement.take({ foo: 1 })
    expect(replacement.code).toBe(code)
  })

  it('loses its guests when the grace runs out', async () => {
    const { server, host, guest, code } = await resumable({ limits: { hostGraceMs: 30 } })
    await host.leave()
    expect((await guest.take({ type: 'server_disconnect' })).message).toBe('Session ended by host')
    expect((await server.refusal({ token: code })).message).toBe('Invalid token')
  })

  it('is replaced, guests and all, by a host that does not resume', async () => {
    const { server, guest } = await resumable()
    await server.host()
    expect(await guest.closed).toBe(4000)
  })
})

describe('a guest with a device', () => {
  it('is the same user with the same name when it returns', async () => {
    const { server, host, guest, user, code } = await resumable()
    await guest.leave()
    await host.take({ type: 'server_leave', user })
    await server.guest(code, undefined, device('ada'))
    expect(await host.take({ type: 'server_join' })).toMatchObject({ user, name: 'Ada' })
    await server.guest(code, 'Ada', device('other'))
    expect((await host.take({ type: 'server_join' })).user).not.toBe(user)
  })

  it('is not announced as gone when its old socket closes after the new one opened', async () => {
    const { server, host, guest, user, code } = await resumable()
    guest.socket.pause()
    const newer = await server.guest(code, 'Ada', device('ada'))
    guest.socket.resume()
    expect((await guest.take({ type: 'server_disconnect' })).message).toContain('newer connection')
    await expect.poll(() => server.hub.gateway.socketCount).toBe(2)

    host.send({ user, foo: 1 })
    await newer.take({ foo: 1 })
    await host.sync()
    expect(host.heard({ type: 'server_leave' })).toEqual([])
  })

  it('is forgotten only past the limit of absent guests, longest gone first', async () => {
    const { server, host, guest, code } = await resumable({ limits: { absentGuests: 1 } })
    const second = await server.guest(code, 'Bo', device('bo'))
    for (const peer of [guest, second]) {
      await peer.leave()
      await host.take({ type: 'server_leave' })
    }
    host.inbox.length = 0
    await server.guest(code, undefined, device('bo'))
    await server.guest(code, undefined, device('ada'))
    await host.sync()
    expect(host.inbox.map(({ name }) => name)).toEqual(['Bo', undefined])
  })
})

describe('a restart', () => {
  it('asks everyone back, and keeps the code and the users', async () => {
    const { server, host, guest, user, code } = await resumable()
    await server.restart()
    expect([await host.closed, await guest.closed]).toEqual([1012, 1012])
    expect(guest.heard({ type: 'server_disconnect' })).toEqual([])

    await server.guest(code, undefined, device('ada'))
    const back = await server.host('plain', true)
    expect(back.code).toBe(code)
    expect(await back.take({ type: 'server_join' })).toMatchObject({ user, name: 'Ada' })
  })

  it('ends the session of a host that did not ask to resume, as Omni would', async () => {
    const server = await startHub()
    const { code } = await server.host()
    await server.restart()
    expect((await server.refusal({ token: code })).message).toBe('Invalid token')
  })

  it('does not bring back a session that had ended, nor keep its names', async () => {
    const { server, code } = await resumable()
    await (await server.host()).leave()
    await server.restart()
    expect((await server.refusal({ token: code })).message).toBe('Invalid token')
    expect(server.database.all({ parse: (row) => row }, 'SELECT * FROM guests')).toEqual([])
  })
})

it('starts without a session that its director cannot take up', async () => {
  const { server, code } = await startVote()
  const plain = await server.host('plain', true)
  vi.spyOn(Director.prototype, 'sessionStarted').mockImplementationOnce(() => {
    throw new Error('Damaged')
  })
  await server.restart()
  expect(server.logs.map(({ err }) => err?.message)).toContain('Damaged')
  expect((await server.host('plain', true)).code).toBe(plain.code)
  expect((await server.host('show', true)).code).not.toBe(code)
})
