import { fork } from 'node:child_process'
import { once } from 'node:events'
import { symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { build } from 'esbuild'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import {
  addTestServices,
  NodePeer,
  startCluster,
  startNode,
} from '@/lib/server/testing/test-cluster'
import { device, HARBOUR, startVote, temporaryFolder } from '@/lib/server/testing/test-hub'
import { doorsTo } from '@/lib/server/testing/test-peer'
import { BUILD, DOME_GREETING, piece, planOn, vote } from '@/lib/server/testing/test-plans'
import { hasRedis, startCable, startRedis } from '@/lib/server/testing/test-redis'

const CROWD = Array.from({ length: 40 }, (_, at) => ({
  name: `Guest ${at}`,
  vote: at % 4 === 0 ? 'homes' : 'park',
}))

async function forkNode(redisUrl) {
  const folder = temporaryFolder()
  const outfile = join(folder, 'node.mjs')
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction')
  const entryPoints = ['lib/server/testing/node-program.ts']
  await build({ entryPoints, outfile, bundle: true, packages: 'external', format: 'esm' })
  const child = fork(outfile, [redisUrl], { execArgv: [] })
  const kill = () => child.kill('SIGKILL') && once(child, 'exit')
  onTestFinished(kill)
  const [url] = await once(child, 'message')
  return { ...doorsTo(() => url, NodePeer), kill }
}

/** As the pages do: again for as long as the server says to come back. */
function comeBack(node, greeting) {
  async function knock() {
    const peer = await node.knock(greeting)
    const isIn = await Promise.race([peer.take({ type: 'server_authorized' }), peer.closed])
    if (isIn === 4001) throw new Error(`Refused: ${JSON.stringify(peer.inbox)}`)
    if (typeof isIn === 'number') return undefined
    await peer.sync()
    return peer
  }
  return vi.waitUntil(knock, { timeout: 60_000, interval: 20 })
}

/** Half have voted and the rest are voting when `disaster` strikes. Everyone returns to `refuge`. */
async function voteThrough(disaster, { nodes, refuge }) {
  const presenter = await nodes[0].client('show')
  const { code } = await nodes[1].host('show')
  await presenter.command('ask', { question: HARBOUR })
  const guests = await Promise.all(
    CROWD.map(({ name }, at) => nodes[at % 2].guest(code, name, device(name))),
  )
  const voting = (at) =>
    guests[at].send({ type: 'AnswerRequest', question: 'q1', value: CROWD[at].vote })
  for (let at = 0; at < 20; at++) voting(at)
  await Promise.all(guests.slice(0, 20).map((guest) => guest.sync()))
  await expect.poll(() => guests[19].heard({ type: 'AnswerResponse' })).toHaveLength(1)
  for (let at = 20; at < 40; at++) voting(at)
  await disaster()
  await Promise.race(guests.map(({ closed }) => closed))

  const back = await Promise.all(
    CROWD.map(({ name }) => comeBack(refuge, { token: code, device: device(name) })),
  )
  await Promise.all(guests.map(({ closed }) => closed))
  const wasAcknowledged = (at) => guests[at].heard({ type: 'AnswerResponse', error: '' }).length > 0
  for (const [at, guest] of back.entries()) {
    if (wasAcknowledged(at)) expect(guest.state.question.answer).toBe(CROWD[at].vote)
    else expect((await guest.answer('q1', CROWD[at].vote)).error).toBe('')
  }
  const host = await comeBack(refuge, { token: 'show-host', resume: true })
  expect(host.code).toBe(code)
  await host.sees({ guests: 40, question: { open: true, tally: { homes: 10, park: 30 } } })
}

it.skipIf(!hasRedis)(
  'a display carries the show on when the node that directs it is killed',
  async () => {
    const redis = await startRedis()
    const [refuge, doomed] = await Promise.all([startNode(redis.url), forkNode(redis.url)])
    await addTestServices(refuge.installation)
    const { code } = await doomed.host('show', true)
    const greeting = { token: 'show-host', display: true }
    const foyer = await refuge.join(greeting)
    await (await doomed.client('show')).command('ask', { question: HARBOUR })
    await foyer.sees({ question: { id: 'q1' } })
    await doomed.kill()
    expect(await foyer.closed).toBe(1012)

    const back = await comeBack(refuge, greeting)
    expect(back.state).toMatchObject({ code, question: { open: true } })
    await (await refuge.guest(code)).answer('q1', 'park')
    await (await refuge.client('show')).command('reveal')
    await back.take({ type: 'LayerRequest', layers: [{ id: 'c' }] })
  },
)

describe.skipIf(!hasRedis)('a vote keeps its code and every acknowledged answer', () => {
  it.each(['directs it', 'has the dome'])('when the node that %s is killed', async (which) => {
    const redis = await startRedis()
    const [refuge, doomed] = await Promise.all([startNode(redis.url), forkNode(redis.url)])
    await addTestServices(refuge.installation)
    const nodes = which === 'directs it' ? [doomed, refuge] : [refuge, doomed]
    await voteThrough(doomed.kill, { nodes, refuge })
  })

  it('when Redis is killed and started again', async () => {
    const { nodes, redis } = await startCluster()
    async function restartRedis() {
      await redis.server.kill()
      await redis.server.launch()
    }
    await voteThrough(restartRedis, { nodes, refuge: nodes[1] })
  })

  it('when the node that directs it is stopped', async () => {
    const { nodes } = await startCluster()
    await voteThrough(nodes[0].stop, { nodes, refuge: nodes[1] })
  })

  it('when Redis drops the subscribers, so that messages may have gone missing', async () => {
    const { nodes, redis } = await startCluster()
    const drop = () => redis.call('client', 'kill', 'type', 'pubsub')
    await voteThrough(drop, { nodes, refuge: nodes[1] })
  })

  it('when the network of the node that directs it goes silent', async () => {
    const redis = await startRedis()
    const cable = await startCable(redis.server)
    const nodes = [await startNode(cable.url), await startNode(redis.url)]
    await addTestServices(nodes[1].installation)
    async function silence() {
      cable.isSilent = true
      await runOut(redis, nodes[1], 'show')
      await expect.poll(() => nodes[1].hub.relay.rooms).toHaveLength(1)
      cable.unplug()
    }
    await voteThrough(silence, { nodes, refuge: nodes[1] })
  })
})

it.skipIf(!hasRedis)('what was built outlives the node that directed it', async () => {
  const redis = await startRedis()
  const [refuge, doomed] = await Promise.all([startNode(redis.url), forkNode(redis.url)])
  await addTestServices(refuge.installation)
  const presenter = await doomed.client('show')
  const { code } = await doomed.host('show', true)
  await presenter.command('ask', { question: BUILD })
  const ada = await doomed.guest(code, 'Ada', device('Ada'))
  await vote(presenter, [ada], BUILD.id, [piece('park', 0, 150)])
  await doomed.kill()

  expect(await planOn(await comeBack(refuge, DOME_GREETING))).toEqual(['green-1'])
  const back = await comeBack(refuge, { token: code, device: device('Ada') })
  await back.has({ piece: { built: 'green-1', support: 1 } })
})

/** Lets the time of the node that has this room pass. */
async function runOut(redis, { hub }, name) {
  const { id } = await hub.services.named(name)
  const [node] = (await redis.call('hget', 'kupol:leases', id)).split(' ')
  await redis.call('pexpire', `kupol:node:${node}`, 0)
}

describe.skipIf(!hasRedis)('a node', () => {
  it('cannot write or acknowledge once another has its room, even before it knows', async () => {
    const redis = await startRedis()
    const unaware = await startNode(redis.url, { times: { heartbeatMs: 120_000 } })
    const heir = await startNode(redis.url)
    await addTestServices(heir.installation)
    const { code } = await unaware.host('show', true)
    await (await unaware.client('show')).command('ask', { question: HARBOUR })
    const guest = await unaware.guest(code)
    expect((await guest.answer('q1', 'park')).error).toBe('')

    await runOut(redis, heir, 'show')
    await expect.poll(() => heir.hub.relay.rooms).toHaveLength(1)
    guest.send({ type: 'AnswerRequest', question: 'q1', value: 'homes' })
    expect(await guest.closed).toBe(1012)
    expect(guest.heard({ type: 'AnswerResponse' })).toEqual([])
    expect(unaware.hub.relay.rooms).toEqual([])
    const [answers] = await redis.call('keys', '*:answers:*')
    expect(await redis.call('hvals', answers)).toEqual([expect.stringContaining('park')])
  })

  it('lets its peers go when Redis has been silent for as long as a lease', async () => {
    const redis = await startRedis()
    const cable = await startCable(redis.server)
    const node = await startNode(cable.url, { times: { leaseMs: 1000 } })
    await addTestServices((await startNode(redis.url)).installation)
    const host = await comeBack(node, { token: 'plain-host' })
    cable.isSilent = true
    expect(await host.closed).toBe(1012)
  })

  it("takes up a dead node's room unasked, so that the host's grace runs out", async () => {
    const { nodes, redis } = await startCluster({ limits: { hostGraceMs: 1 } })
    const { code } = await nodes[0].host('plain', true)
    await nodes[0].stop()
    await expect.poll(() => redis.call('hlen', 'kupol:live-sessions')).toBe(0)
    expect((await nodes[1].refusal({ token: code })).message).toBe('Invalid token')
  })

  it("leaves a dead node's idle room to the node that its next peer comes to", async () => {
    const { nodes, redis } = await startCluster()
    await nodes[0].client('plain')
    await nodes[0].host('show', true)
    await nodes[0].stop()
    const roomsOf = ({ hub }) => hub.relay.rooms.map(({ service }) => service.name)
    await expect.poll(() => roomsOf(nodes[1])).toEqual(['show'])
    const newcomer = await startNode(redis.url)
    await newcomer.client('plain')
    expect(roomsOf(newcomer)).toEqual(['plain'])
  })

  it('goes on with the show while Redis is full, but acknowledges nothing', async () => {
    const { server, presenter, code } = await startVote({ cluster: true })
    await server.guest(code)
    const guest = await server.guest(code)
    await presenter.command('timer', { seconds: null })
    await server.redis.call('config', 'set', 'maxmemory', 1)
    expect(await guest.answer('q1', 'park')).toMatchObject({ reason: 'storage', retry: true })
    await expect.poll(() => presenter.state.problems).toEqual([expect.stringContaining('OOM')])
    expect(await presenter.command('ask', { question: { ...HARBOUR, id: 'q2' } })).toBe('')

    expect((await server.refusal({ token: 'AAAA' })).message).toBe('Invalid token')

    await server.redis.call('config', 'set', 'maxmemory', 0)
    await expect.poll(() => presenter.state.problems).toEqual([])
    expect((await guest.answer('q2', 'homes')).error).toBe('')
    await server.restart()
    expect((await server.client('show')).state.question).toMatchObject({ id: 'q2', answered: 1 })
  })
})
