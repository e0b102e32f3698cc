import type { Logger } from 'pino'
import * as z from 'zod'
import type { Bus } from '@/lib/server/bus'
import { Cities } from '@/lib/server/cities/cities'
import { openCity } from '@/lib/server/cities/city-folders'
import type { Deployment, Followed } from '@/lib/server/deployment'
import type { Health } from '@/lib/server/http/health-route'
import type { RedisAddress } from '@/lib/server/storage/redis/address'
import { adviceOn } from '@/lib/server/storage/redis/advice'
import { RedisInstallation } from '@/lib/server/storage/redis/redis-installation'
import { openClusterHub, type ClusterHub } from './cluster-hub'
import { createNodeSite } from './node-site'
import { inStartTurn } from './start-turn'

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
      inStartTurn(redis, async () => {
        // Now, since picking it later would hold up this node, and two might build it at once.
        await openCity(options.data, null, options.importer, onProgress)
        const shared = { ...options, settings, isShared: true }
        return (await othersAreServing())
          ? Cities.join(shared, named, onProgress)
          : Cities.open(shared, named, onProgress)
      }),
    openHub: async (options) => (hub = await openClusterHub(installation, options)),
    openSite(options, { bus, cities, shows }) {
      spreadChanges(bus, 'cities changed', cities)
      spreadChanges(bus, 'shows changed', shows)
      const health = (): Health => hub?.health() ?? {}
      return createNodeSite({ ...options, health, catchUp: () => cities.refresh() })
    },
  }
}

/** Has every node look at once, rather than at its next poll, which also reports any failure. */
function spreadChanges(bus: Bus, channel: string, followed: Followed): void {
  followed.watch(() => bus.publish(channel, NO_BYTES))
  bus.subscribe(channel, () => void followed.refresh().catch(() => {}))
}
