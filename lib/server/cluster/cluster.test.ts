// Two nodes as one. The hub's protocol and show tests run on two nodes too.
import { describe, expect, it } from 'vitest'
import { adminRoute } from '@/lib/server/admin/admin-route'
import { hashPassword } from '@/lib/server/admin/password'
import { clientsOf } from '@/lib/server/links/link-context'
import { resultRoutes } from '@/lib/server/results/result-routes'
import { RedisClient } from '@/lib/server/storage/redis/client'
import { startCluster } from '@/lib/server/testing/test-cluster'
import { device, HARBOUR, startVote } from '@/lib/server/testing/test-hub'
import { hasRedis } from '@/lib/server/testing/test-redis'

const MiB = 1024 * 1024
const roomsOf = (node) => node.hub.relay.rooms.map(({ service }) => service.name)

async function call(node, line, token, body) {
  const [method, path] = line.split(' ')
  const response = await fetch(`${node.origin}/api/${path}`, {
    method,
    body: JSON.stringify(body),
    headers: { 'content-type': 'application/json', authorization: `Bearer ${token}` },
  })
  const text = await response.text()
  return { status: response.status, text, ...(text.startsWith('{') && JSON.parse(text)) }
}

describe.skipIf(!hasRedis)('a room', () => {
  it('has one director and one set of plugins, on the node that its first peer came to', async () => {
    const madeOn = []
    const plugins = (_show, node) => madeOn.push(node) && []
    const { nodes } = await startCluster({ plugins })
    await nodes[1].host()
    const presenters = await Promise.all([...nodes, ...nodes].map((node) => node.client('show')))
    const { code } = await nodes[0].host('show')

    for (const presenter of presenters) await presenter.sees({ code })
    expect(madeOn).toEqual(nodes.filter((node) => roomsOf(node).includes('show')))
    expect(madeOn).toHaveLength(1)
    expect(nodes.map((node) => roomsOf(node).includes('plain'))).toEqual([false, true])
  })

  it('sends a broadcast through Redis once, however many guests are beyond it', async () => {
    const { nodes, redis } = await startCluster()
    const host = await nodes[0].host()
    const guests = await Promise.all(Array.from({ length: 30 }, () => nodes[1].guest(host.code)))
    const frames = []
    const onMessage = (_channel, frame) => frames.push(String(frame))
    const spy = await RedisClient.connect(redis.address, { onMessage })
    await spy.subscribe(...(await redis.call('pubsub', 'channels', '*node*')))

    host.send({ text: 'canary' })
    for (const guest of guests) await guest.take({ text: 'canary' })
    await spy.subscribe('a round trip')
    spy.close()
    expect(frames.join().match(/canary/g)).toHaveLength(1)
  })

  it("passes messages both ways that are larger than Redis's buffer for a subscriber", async () => {
    const { nodes, redis } = await startCluster()
    await redis.call('config', 'set', 'client-output-buffer-limit', 'pubsub 4mb 0 0')
    const host = await nodes[0].host()
    const client = await nodes[1].knock({ token: 'plain-client' })
    const pad = 'é"'.repeat(2 * MiB)
    client.send({ big: true, pad })
    expect((await host.take({ big: true })).pad === pad).toBe(true)
    host.send({ big: true, pad })
    expect((await client.take({ big: true })).pad === pad).toBe(true)
  })

  it("holds a guest to its limits at the guest's own node", async () => {
    const { nodes } = await startCluster({ frozenClock: true })
    const host = await nodes[0].host()
    const [flooder, large] = [await nodes[1].guest(host.code), await nodes[1].guest(host.code)]
    for (let number = 1; number <= 500; number++) flooder.send({ number })
    expect((await flooder.take({ type: 'server_error' })).message).toContain('120 a second')
    large.send({ pad: 'x'.repeat(MiB / 4) })
    expect(await large.closed).toBe(1009)
    await host.take({ type: 'server_leave' })
    // Its first was the ping on joining.
    await host.take({ number: 119 })
    expect(host.heard({ number: 120 })).toEqual([])
  })

  it('spares a host on another node that is behind from large messages of guests', async () => {
    const limits = { unsentBytes: 4 * MiB }
    const { nodes } = await startCluster({ limits })
    await nodes[0].client()
    const host = await nodes[1].host()
    const guest = await nodes[0].guest(host.code)
    const other = await nodes[1].client()
    host.socket.pause()
    for (let sent = 0; sent < 400 && guest.heard({ type: 'server_error' }).length === 0; sent++) {
      guest.send({ pad: 'x'.repeat(200_000) })
      await guest.sync()
      await other.sync()
    }
    expect(guest.heard({ type: 'server_error' })[0].message).toContain('unsent data')
    expect(nodes[1].hub.gateway.slowReadersDropped).toBe(0)
    host.socket.terminate()
  })

  it('counts wrong codes for all nodes together, and holds up no returning device', async () => {
    const limits = { wrongCodes: 2, wrongCodesPerSecond: 1 / 3600 }
    const server = await startCluster({ limits })
    const { code } = await server.host()
    await server.guest(code, 'Ada', device('ada'))
    const replies = []
    for (const token of ['BBBBB', 'AAAA', 'AAAA', code, code]) {
      replies.push((await server.refusal({ token })).message.slice(0, 13))
    }
    expect(replies).toEqual([...Array(2).fill('Invalid token'), ...Array(3).fill('Too many wron')])
    for (const node of server.nodes) await node.guest(code, 'Ada', device('ada'))
  })

  it('lets a link in on any node, with messages sent before it is admitted', async () => {
    const { server, host } = await startVote({ cluster: true })
    for (const [number, { hub }] of server.nodes.entries()) {
      const heard = []
      const join = clientsOf(hub.relay, (error) => heard.push(error))
      expect(join('show-host', {})).toBeUndefined()
      const line = join('show-client', { received: ({ type }) => heard.push(type), closed() {} })
      line.send({ number })
      await host.take({ number, role: 'client' })
      await expect.poll(() => heard).toContain('ShowState')
      line.close()
      await host.take({ type: 'server_leave', role: 'client' })
    }
  })
})

describe.skipIf(!hasRedis)('a change to a service', () => {
  it('reaches its room from another node, and leaves nothing once it is removed', async () => {
    const { nodes, redis } = await startCluster()
    const { services } = nodes[1].hub
    const host = await nodes[0].host('plain', true)
    const [client, guest] = [await nodes[1].client(), await nodes[1].guest(host.code)]
    const { id, clientToken } = await services.rotate((await services.named('plain')).id, [
      'client',
    ])
    expect(await client.take({ type: 'server_disconnect' })).toMatchObject({
      message: 'Token was rotated',
    })
    await nodes[0].join({ token: clientToken })

    await services.remove(id)
    expect([await host.closed, await guest.closed]).toEqual([4000, 4000])
    await expect
      .poll(async () =>
        (await redis.call('keys', '*')).filter((key) => !key.includes('node')).sort(),
      )
      .toEqual(['kupol:archives', 'kupol:epoch', 'kupol:format', 'kupol:services'])
    expect(roomsOf(nodes[0])).toEqual([])
  })

  it('keeps the answers when the show is turned off and on again', async () => {
    const { server, presenter, code } = await startVote({ cluster: true })
    await (await server.guest(code)).answer('q1', 'park')
    const { services } = server.nodes[1].hub
    const { id } = await services.named('show')
    await services.update(id, { show: false })
    await expect.poll(() => server.hub.relay.rooms[0].director).toBeUndefined()
    await presenter.sync()
    presenter.state = undefined
    await services.update(id, { show: true })
    expect((await presenter.sees({ code })).question).toMatchObject({ open: true, answered: 1 })
  })
})

describe.skipIf(!hasRedis)('requests that go to either node', () => {
  const routes = ({ hub, installation, log }) => [
    adminRoute({ hub, installation, log, date: Date.now, publicOrigin: () => 'http://kupol.test' }),
    ...resultRoutes(installation.archive, hub.relay, () => null),
  ]

  async function startVenue() {
    const vote = await startVote({ cluster: true, routes })
    const hash = await hashPassword('password', { N: 16, r: 1, p: 1 })
    await vote.server.installation.settings.write('admin_password', hash)
    const signIn = (node, password) => call(node, 'POST admin/login', '', { password })
    return { ...vote, nodes: vote.server.nodes, signIn }
  }

  it('share one admin login, and show the same live sessions', async () => {
    const { server, nodes, code, signIn } = await startVenue()
    await Promise.all([server.guest(code), server.guest(code)])
    const { key } = await signIn(nodes[0], 'password')
    const connected = { host: true, clients: 1, guests: 2 }
    for (const node of nodes) {
      await expect
        .poll(async () => (await call(node, 'GET admin/overview', key)).services)
        .toMatchObject([{ session: null }, { name: 'show', connected, session: { code } }])
    }
    const { hostToken } = await call(nodes[1], 'POST admin/services', key, { name: 'Foyer' })
    await nodes[0].join({ token: hostToken })
    await call(nodes[1], 'DELETE admin/login', key)
    expect((await call(nodes[0], 'GET admin/overview', key)).status).toBe(401)
  })

  it('share one limit on wrong passwords', async () => {
    const { nodes, signIn } = await startVenue()
    const statuses = []
    for (let tries = 0; tries < 12; tries++) {
      statuses.push((await signIn(nodes[tries % 2], 'wrong')).status)
    }
    expect(statuses).toEqual([...Array(10).fill(401), 429, 429])
  })

  it('export and delete results', async () => {
    const { server, nodes, presenter, code } = await startVenue()
    await (await server.guest(code)).answer('q1', 'park')
    await presenter.command('end')
    const [{ id, answers }] = (await call(nodes[1], 'GET results', 'show-client')).audiences.slice(
      -1,
    )
    const csv = await call(nodes[1], `GET results/${id}/answers.csv`, 'show-client')
    expect([answers, csv.text]).toEqual([1, expect.stringContaining(HARBOUR.options[1].label)])
    await call(nodes[0], `DELETE results/${id}`, 'show-client')
    expect((await call(nodes[1], `GET results/${id}`, 'show-client')).status).toBe(404)
  })

  it('are told to come back while Redis is down', async () => {
    const { server, nodes, presenter } = await startVenue()
    await server.redis.server.kill()
    expect(await presenter.closed).toBe(1012)
    const health = async () => (await fetch(`${nodes[1].origin}/healthz`)).status
    await expect.poll(health).toBe(503)
    expect((await call(nodes[1], 'GET results', 'show-client')).status).toBe(503)
    expect((await nodes[1].refusal({ token: 'show-client' })).code).toBe(1013)
    expect(nodes[1].hub.store.failure).toBeDefined()

    await server.redis.server.launch()
    await expect.poll(health).toBe(200)
    expect((await call(nodes[1], 'GET results', 'show-client')).audiences).toHaveLength(1)
  })
})
