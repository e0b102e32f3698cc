import { onTestFinished, vi } from 'vitest'
import { openNode } from './test-node'
import { testService } from './test-options'
import { doorsTo, TestPeer } from './test-peer'
import { startRedis } from './test-redis'
import { TestShows } from './test-shows'

export class NodePeer extends TestPeer {
  /** A node answers a plain ping itself. One with another field goes all the way to the room. */
  async sync() {
    this.send({ type: 'kupol_ping', to: 'the room' })
    await Promise.race([this.take({ type: 'kupol_pong' }), this.closed])
  }
}

export async function startNode(redisUrl, options) {
  const node = await openNode(redisUrl, options)
  onTestFinished(node.close)
  return Object.assign(
    node,
    doorsTo(() => node.url, NodePeer),
  )
}

export async function addTestServices({ services }) {
  await services.add(testService('plain', { guests: true }))
  await services.add(testService('show', { guests: true, show: true }))
}

/** What `startHub` gives, from two nodes that take turns at new peers. Each has its own doors too. */
export async function startCluster(options = {}) {
  const redis = await startRedis()
  const shared = { logs: [], clock: { ms: 0 }, shows: options.shows ?? new TestShows() }
  const nodes = await Promise.all([0, 1].map(() => startNode(redis.url, { ...options, ...shared })))
  const [{ url, origin, installation }] = nodes
  await addTestServices(installation)

  let turn = 0
  return {
    ...shared,
    ...doorsTo(() => nodes[turn++ % nodes.length].url, NodePeer),
    url,
    origin,
    redis,
    nodes,
    installation,
    get hub() {
      const { hub } = nodes[0]
      const rooms = nodes.flatMap((node) => node.hub.relay.rooms)
      return { ...hub, relay: { ...hub.relay, rooms } }
    },
    addService: (name, settings) => installation.services.add(testService(name, settings)),
    async restart(meanwhile) {
      await Promise.all(nodes.map((node) => node.stop()))
      // Or a peer's first try could be led to a node that Redis has not yet seen go.
      const listeners = async () => (await redis.call('pubsub', 'numsub', 'kupol:0:services'))[1]
      await vi.waitUntil(async () => (await listeners()) === 0, { timeout: 30_000, interval: 5 })
      await meanwhile?.()
      await Promise.all(nodes.map((node) => node.start()))
    },
  }
}
