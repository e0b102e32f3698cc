import { Attendance, type LiveService } from '@/lib/protocol/admin'
import type { Room } from '@/lib/relay/room'
import { HttpError, type Route } from '@/lib/server/http/exchange'
import type { Health } from '@/lib/server/http/health-route'
import { createSite, type HttpSite, type SiteOptions } from '@/lib/server/http/site'
import type { Hub } from '@/lib/server/hub'
import { attendanceOf, faultLogger, type HubOptions } from '@/lib/server/hub-relay'
import { readHash } from '@/lib/server/storage/redis/access'
import { RedisFailure } from '@/lib/server/storage/redis/client'
import { KEYS } from '@/lib/server/storage/redis/keys'
import type { RedisInstallation } from '@/lib/server/storage/redis/redis-installation'
import { REDIS_EMPTIED } from '@/lib/server/storage/redis/redis-services'
import { Gateway } from '@/lib/server/transport/gateway'
import { ClusterNode } from './cluster-node'
import type { LocalRoom } from './local-room'
import { PeerRouter } from './peer-router'
import { RedisBus } from './redis-bus'

const DEFAULT_TIMES = { leaseMs: 10_000, heartbeatMs: 1000 }
const EMPTY: Attendance = { connected: { host: false, clients: 0, guests: 0 }, session: null }

export interface ClusterHub extends Hub {
  health: () => Health
}

/** The hub of one node of many. */
export async function openClusterHub(
  installation: RedisInstallation,
  options: HubOptions,
  times = DEFAULT_TIMES,
): Promise<ClusterHub> {
  const { limits, log } = options
  const { services, address, redis } = installation
  const node = await ClusterNode.start({ installation, hub: options, ...times })
  const router = new PeerRouter(node, services, options)
  const gateway = new Gateway({ limits, log, accept: (socket) => router.accept(socket) })
  const bus = new RedisBus({ address, heartbeatMs: times.heartbeatMs, onError: faultLogger(log) })
  const localRooms = (): LocalRoom[] => node.registry?.localRooms ?? []
  const rooms = (): Room[] => localRooms().flatMap(({ room }) => room ?? [])

  const relay: Hub['relay'] = {
    accept: (socket) => router.accept(socket),
    roleOf: (token) => router.doorOf(token)?.role,
    roomOf: (token) =>
      rooms().find(({ service }) => service.id === router.doorOf(token)?.service.id),
    serviceOfClient(token) {
      const found = router.doorOf(token)
      return found?.role === 'client' ? found.service : undefined
    },
    syncServices: () => localRooms().forEach((localRoom) => localRoom.followService()),
    get rooms() {
      return rooms()
    },
  }
  const store = {
    get failure() {
      return node.failure ?? localRooms().find(({ failure }) => failure)?.failure
    },
  }

  /** Other nodes' rooms are as they were at their last heartbeat. */
  async function overview(): Promise<LiveService[]> {
    const attendance = await readHash(redis, Attendance, KEYS.attendance, () => {})
    const all = await services.list()
    for (const room of rooms()) attendance.set(room.service.id, attendanceOf(room))
    return all.map((service) => ({ ...service, ...(attendance.get(service.id) ?? EMPTY) }))
  }

  async function close(): Promise<void> {
    router.dispose()
    await Promise.all([node.close(), gateway.close()])
    bus.close()
  }

  /** A full Redis is full for every node, and a balancer that drops them all would end the shows. */
  function health(): Health {
    if (services.isEmptied) return { failure: REDIS_EMPTIED }
    if (!node.registry) return { failure: REDIS_UNREACHABLE }
    return { warning: store.failure && "Answers cannot be stored. The server's log says why." }
  }

  return { services, store, relay, gateway, bus, overview, health, close }
}

const REDIS_UNREACHABLE = 'The server cannot use Redis just now. Its log says why.'

export interface NodeSiteOptions extends SiteOptions {
  health: () => Health
  /** Takes up what was changed through another node. */
  refresh: () => Promise<void>
}

/** The site of a node, where the next request may well go to another. */
export function createNodeSite(options: NodeSiteOptions): HttpSite {
  const { health, refresh, log } = options

  const refreshedFirst = (route: Route): Route => ({
    path: route.path,
    async handle(exchange) {
      const { failure } = health()
      // Tokens and the admin's password are gone too, and would be refused as wrong.
      if (failure === REDIS_EMPTIED) throw new HttpError(503, failure)
      try {
        // A dome that hears of a new city from one node may fetch it from this one at once.
        if (!failure) await refresh()
        await route.handle(exchange)
      } catch (error) {
        if (!(error instanceof RedisFailure)) throw error
        log.error({ cause: error.message }, 'a request failed')
        throw new HttpError(503, health().failure ?? REDIS_UNREACHABLE)
      }
    },
  })

  return createSite({ ...options, routes: options.routes.map(refreshedFirst) })
}
