import { Attendance, type LiveService } from '@/lib/protocol/admin'
import type { Room } from '@/lib/relay/room'
import type { Health } from '@/lib/server/http/health-route'
import type { Hub } from '@/lib/server/hub'
import { attendanceOf, faultLogger, type HubOptions } from '@/lib/server/hub-relay'
import { readHash } from '@/lib/server/storage/redis/access'
import { KEYS } from '@/lib/server/storage/redis/keys'
import type { RedisInstallation } from '@/lib/server/storage/redis/redis-installation'
import { REDIS_EMPTIED } from '@/lib/server/storage/redis/redis-services'
import { Gateway } from '@/lib/server/transport/gateway'
import { ClusterNode } from './cluster-node'
import { FrontDoor } from './front-door'
import { OUT_OF_TOUCH } from './node-site'
import { RedisBus } from './redis-bus'
import type { Tenure } from './tenure'

const DEFAULT_TIMES = { leaseMs: 10_000, beatMs: 1000 }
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
  const door = new FrontDoor(node, services, options)
  const gateway = new Gateway({ limits, log, accept: (socket) => door.accept(socket) })
  const bus = new RedisBus({ address, beatMs: times.beatMs, onError: faultLogger(log) })
  const tenures = (): Tenure[] => node.member?.tenures ?? []
  const rooms = (): Room[] => tenures().flatMap(({ room }) => room ?? [])

  const relay: Hub['relay'] = {
    accept: (socket) => door.accept(socket),
    roleOf: (token) => door.doorOf(token)?.role,
    serviceOfClient(token) {
      const found = door.doorOf(token)
      return found?.role === 'client' ? found.service : undefined
    },
    syncServices: () => tenures().forEach((tenure) => tenure.followService()),
    get rooms() {
      return rooms()
    },
  }
  const store = {
    get failure() {
      return node.absence ?? tenures().find(({ failure }) => failure)?.failure
    },
  }

  /** Other nodes' rooms are as they were at their last beat. */
  async function overview(): Promise<LiveService[]> {
    const attendance = await readHash(redis, Attendance, KEYS.attendance, () => {})
    const all = await services.list()
    for (const room of rooms()) attendance.set(room.service.id, attendanceOf(room))
    return all.map((service) => ({ ...service, ...(attendance.get(service.id) ?? EMPTY) }))
  }

  async function close(): Promise<void> {
    door.dispose()
    await Promise.all([node.close(), gateway.close()])
    bus.close()
  }

  /** A full Redis is full for every node, and a balancer that drops them all would end the shows. */
  function health(): Health {
    if (services.isEmptied) return { failure: REDIS_EMPTIED }
    if (!node.member) return { failure: OUT_OF_TOUCH }
    return { warning: store.failure && "Answers cannot be stored. The server's log says why." }
  }

  return { services, store, relay, gateway, bus, overview, health, close }
}
