import { isDeepStrictEqual } from 'node:util'
import * as z from 'zod'
import type { Attendance } from '@/lib/protocol/admin'
import { CloseCode } from '@/lib/protocol/relay'
import { normalizeToken, type Service } from '@/lib/protocol/service'
import type { AdmissionRefusal } from '@/lib/relay/connection'
import { newCode } from '@/lib/relay/identifiers'
import type { PeerSocket } from '@/lib/relay/peer'
import type { Relay } from '@/lib/relay/relay'
import type { Room } from '@/lib/relay/room'
import { attendanceOf, faultLogger, openRelay, type HubOptions } from '@/lib/server/hub-relay'
import { CHECK_GUARD, readHash, Texts } from '@/lib/server/storage/redis/access'
import type { Redis } from '@/lib/server/storage/redis/client'
import { KEYS } from '@/lib/server/storage/redis/keys'
import { RoomStore, type RoomStoreOptions } from '@/lib/server/storage/redis/room-store'
import { type RoutedGreeting, MOVING, type PeerHandle, type ClusterRoom } from './cluster-room'

const NO_CODE: AdmissionRefusal = {
  error: 'No code is ready for a new session. Try again shortly',
  temporary: true,
}

export interface LocalPeerHandle extends PeerHandle {
  cutOff(): void
}

interface LocalRoomOptions {
  hub: HubOptions
  store: RoomStore
  codes: CodePool
  /** `undefined` once the service has been removed. */
  service: () => Service | undefined
  /** The service was removed, and its room is closed. */
  onRetired: () => void
}

/** All that has to be read before a room can open, since the room itself never waits. */
export async function readRoom(
  options: RoomStoreOptions,
): Promise<Pick<LocalRoomOptions, 'store' | 'codes'>> {
  const store = await RoomStore.open(options)
  return { store, codes: await CodePool.open(options, store.session?.code) }
}

/** A room for as long as this node has its lease: a relay of one service, with its director. */
export class LocalRoom implements ClusterRoom {
  private readonly relay: Relay
  private readonly sockets = new Set<PeerSocket>()
  /** The services that the relay knows of: this room's, or none. */
  private services: Service[]
  private journal: 'read' | 'stale' | 'being read' = 'read'
  private reported?: Attendance
  private isStopped = false

  constructor(private readonly options: LocalRoomOptions) {
    const { hub, store, codes, service } = options
    this.services = [service()].filter((known) => known !== undefined)
    this.relay = openRelay(hub, store, {
      services: () => this.services,
      newCode: () => codes.take(),
    })
  }

  get room(): Room | undefined {
    return this.relay.rooms[0]
  }

  get failure(): string | undefined {
    return this.options.store.failure
  }

  admit(
    socket: PeerSocket,
    { greeting, isHeldUp }: RoutedGreeting,
  ): LocalPeerHandle | AdmissionRefusal {
    if (this.isStopped) return MOVING
    const isHost = normalizeToken(greeting.token) === this.room?.service.hostToken
    const resumes = (greeting.resume || greeting.display) && this.room?.session
    if (isHost && !resumes && this.options.codes.areShort) return NO_CODE

    const seat = this.relay.admit(socket, greeting, isHeldUp)
    if ('error' in seat) return seat
    const { sockets } = this
    sockets.add(socket)
    return {
      received: (text) => void (sockets.has(socket) && seat.received(text)),
      leave: () => void (sockets.delete(socket) && seat.leave()),
      cutOff: () => void (sockets.delete(socket) && seat.cutOff()),
    }
  }

  tick(): void {
    this.followService()
    if (this.isStopped || !this.room) return
    void this.options.codes.refill()
    const attendance = attendanceOf(this.room)
    if (isDeepStrictEqual(attendance, this.reported)) return
    this.reported = attendance
    this.options.store.saveAttendance(attendance)
  }

  followService(): void {
    if (this.isStopped) return
    const service = this.options.service()
    if (!service) return void this.retire()

    if (this.room?.service.show && !service.show) this.journal = 'stale'
    if (service.show && this.journal === 'stale') void this.rereadJournal()
    // A new director takes the show up from the journal, so it has to wait for that.
    const shown = { ...service, show: service.show && this.journal === 'read' }
    if (isDeepStrictEqual([shown], this.services)) return
    this.services = [shown]
    this.relay.syncServices()
  }

  /** Asks everyone to come back, and leaves the session for the next node. */
  stop(): Promise<void> {
    this.isStopped = true
    const sockets = [...this.sockets]
    this.sockets.clear()
    for (const socket of sockets) socket.close(CloseCode.restarting)
    this.relay.dispose()
    return this.options.store.close()
  }

  private async rereadJournal(): Promise<void> {
    this.journal = 'being read'
    try {
      await this.options.store.rereadJournal()
      this.journal = 'read'
      this.followService()
    } catch (error) {
      this.journal = 'stale'
      faultLogger(this.options.hub.log)(error)
    }
  }

  private async retire(): Promise<void> {
    const { store, codes, onRetired } = this.options
    this.isStopped = true
    this.services = []
    this.relay.syncServices()
    this.sockets.clear()
    // By then, codes that were on their way have come too.
    await store.settled()
    store.release(codes.spare)
    await store.close()
    onRetired()
  }
}

const SPARES = 4
const CANDIDATES = 32

const RESERVE = `${CHECK_GUARD}
  local reserved = {}
  for at = 7, #ARGV do
    if #reserved == tonumber(ARGV[6]) then break end
    if redis.call('HSETNX', ARGV[4], ARGV[at], ARGV[5]) == 1 then table.insert(reserved, ARGV[at]) end
  end
  return reserved`

type CodeOwner = Pick<RoomStoreOptions, 'serviceId' | 'fence'> & { redis: Redis }

/**
 * Codes that are reserved for a room before it needs them. So a new session gets one at once that
 * no other has, and that every node can already find.
 */
class CodePool {
  private reserving = 0

  private constructor(
    private readonly owner: CodeOwner,
    readonly spare: string[],
  ) {}

  /** Takes over the codes that the room's last node left. */
  static async open(owner: CodeOwner, inUse: string | undefined): Promise<CodePool> {
    const all = [...(await readHash(owner.redis, z.string(), KEYS.codes, () => {}))]
    const left = all.filter(([code, serviceId]) => serviceId === owner.serviceId && code !== inUse)
    const codes = new CodePool(
      owner,
      left.map(([code]) => code),
    )
    await codes.refill()
    return codes
  }

  /** A host may take one, and a presenter who ends the show must still find one. */
  get areShort(): boolean {
    return this.spare.length < 2
  }

  take(): string {
    const code = this.spare.shift()
    if (code === undefined) throw new Error('No code could be reserved in Redis')
    void this.refill()
    return code
  }

  /** Never rejects: the store reports a Redis that cannot write, and the next heartbeat tries again. */
  async refill(): Promise<void> {
    const wanted = SPARES - this.spare.length - this.reserving
    if (wanted <= 0) return
    const { redis, fence, serviceId } = this.owner
    const candidates = Array.from({ length: CANDIDATES }, () => newCode(() => false))
    const terms = [...fence, KEYS.codes, JSON.stringify(serviceId), wanted]

    this.reserving += wanted
    const reserved = await redis
      .ask(Texts.nullable(), ['eval', RESERVE, 0, ...terms, ...candidates])
      .catch(() => null)
    this.reserving -= wanted
    this.spare.push(...(reserved ?? []))
  }
}
