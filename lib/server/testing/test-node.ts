import pino from 'pino'
import { openClusterHub, createNodeSite } from '@/lib/server/cluster/cluster-hub'
import { listen } from '@/lib/server/http/listener'
import { RedisUrl } from '@/lib/server/storage/redis/address'
import { RedisInstallation } from '@/lib/server/storage/redis/redis-installation'
import { hubOptions, NO_PAGES } from './test-options'
import { TestShows } from './test-shows'

/** Quick to notice a death, and too patient to take a busy machine for one. */
const TIMES = { heartbeatMs: 25, leaseMs: 120_000 }

/** One node without its pages, in this process. It takes the options of `startHub`, and `times`. */
export async function openNode(redisUrl, options = {}) {
  const listener = await listen({ host: '127.0.0.1', port: 0 })
  const installation = await RedisInstallation.open(RedisUrl.parse(redisUrl))
  const { logs = [], clock = { ms: 0 }, shows = new TestShows() } = options
  const log = pino({}, { write: (line) => logs.push(JSON.parse(line)) })
  const now = () => (options.frozenClock ? clock.ms : performance.now())
  const origin = `http://127.0.0.1:${listener.port}`
  const url = `ws://127.0.0.1:${listener.port}/ws/`
  const node = { url, origin, installation, logs, log, clock, shows, start, stop, close }

  async function start() {
    const times = { ...TIMES, ...options.times }
    node.hub = await openClusterHub(installation, { ...hubOptions(options, node), log, now }, times)
    listener.site = createNodeSite({
      ...node.hub,
      pages: NO_PAGES,
      trustedProxies: options.trustedProxies ?? 0,
      development: false,
      log,
      routes: options.routes?.(node) ?? [],
      sockets: options.sockets?.(node),
      refresh: async () => {},
    })
  }

  async function stop() {
    if (!listener.site) return
    listener.site = undefined
    await node.hub.close()
  }

  async function close() {
    await stop()
    installation.close()
    listener.close()
  }

  await start()
  return node
}
