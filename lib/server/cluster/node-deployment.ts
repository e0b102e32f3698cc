import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Logger } from 'pino'
import * as z from 'zod'
import type { Bus } from '@/lib/server/bus'
import { Cities } from '@/lib/server/cities/cities'
import { openCity } from '@/lib/server/cities/city-folders'
import type { Deployment, Followed } from '@/lib/server/deployment'
import type { Health } from '@/lib/server/http/health-route'
import { MaybeText } from '@/lib/server/storage/redis/access'
import type { RedisAddress } from '@/lib/server/storage/redis/address'
import type { Redis } from '@/lib/server/storage/redis/client'
import { adviceOn } from '@/lib/server/storage/redis/format'
import { KEYS } from '@/lib/server/storage/redis/keys'
import { RedisInstallation } from '@/lib/server/storage/redis/redis-installation'
import { createNodeSite, openClusterHub, type ClusterHub } from './cluster-hub'

const NO_BYTES = Buffer.alloc(0)

export async function deployAsNode(address: RedisAddress, log: Logger): Promise<Deployment> {
  const installation = await RedisInstallation.open(address)
  const { redis, settings, services } = installation
  for (const advice of await adviceOn(redis)) log.warn(advice)
  let hub: ClusterHub | undefined

  async function othersAreServing(): Promise<boolean> {
    const reply = z.tuple([z.string(), z.int()])
    const [, listeners] = await redis.ask(reply, ['pubsub', 'numsub', services.channel])
    return listeners > 0
  }

  return {
    installation,
    openCities: (options, named, onProgress) =>
      withStartupLock(redis, async () => {
        // Now, since picking it later would hold up this node, and two might build it at once.
        await openCity(options.data, null, options.importer, onProgress)
        const shared = { ...options, settings, isShared: true }
        return (await othersAreServing())
          ? Cities.join(shared, named, onProgress)
          : Cities.open(shared, named, onProgress)
      }),
    openHub: async (options) => (hub = await openClusterHub(installation, options)),
    openSite(options, { bus, cities, shows }) {
      broadcastChanges(bus, 'cities changed', cities)
      broadcastChanges(bus, 'shows changed', shows)
      const health = (): Health => hub?.health() ?? {}
      return createNodeSite({ ...options, health, refresh: () => cities.refresh() })
    },
  }
}

/** Has every node look at once, rather than at its next poll, which also reports any failure. */
function broadcastChanges(bus: Bus, channel: string, followed: Followed): void {
  followed.watch(() => bus.publish(channel, NO_BYTES))
  bus.subscribe(channel, () => void followed.refresh().catch(() => {}))
}

/** How long a node that is killed with the startup lock holds up the others. */
const HOLD_MS = 10_000
const POLL_MS = 100

const HOLD_FOR = `
  if redis.call('GET', ARGV[1]) == ARGV[2] then redis.call('PEXPIRE', ARGV[1], ARGV[3]) end`

/** Setting Redis's clock back adds to every key's time to live. */
const SHORTEN = `
  if redis.call('PTTL', ARGV[1]) > tonumber(ARGV[2]) then redis.call('PEXPIRE', ARGV[1], ARGV[2]) end`

/** For work on the shared folder that nodes which start together would spoil for each other. */
export async function withStartupLock<Result>(
  redis: Redis,
  work: () => Promise<Result>,
): Promise<Result> {
  const id = randomUUID()
  const holdFor = (ms: number): Promise<unknown> =>
    redis.ask(z.unknown(), ['eval', HOLD_FOR, 0, KEYS.starting, id, ms]).catch(() => {})

  while (!(await redis.ask(MaybeText, ['set', KEYS.starting, id, 'NX', 'PX', HOLD_MS]))) {
    await redis.ask(z.unknown(), ['eval', SHORTEN, 0, KEYS.starting, HOLD_MS])
    await sleep(POLL_MS)
  }
  const renewal = setInterval(() => void holdFor(HOLD_MS), HOLD_MS / 5)
  try {
    return await work()
  } finally {
    clearInterval(renewal)
    await holdFor(0)
  }
}
