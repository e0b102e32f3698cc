import { isDeepStrictEqual } from 'node:util'
import type { Attendance } from '@/lib/protocol/admin'
import { CloseCode } from '@/lib/protocol/relay'
import { normalizeToken, type Service } from '@/lib/protocol/service'
import type { Relay } from '@/lib/relay/relay'
import type { Room } from '@/lib/relay/room'
import type { Refusal } from '@/lib/relay/seat'
import type { PeerSocket } from '@/lib/relay/socket'
import { attendanceOf, faultLogger, openRelay, type HubOptions } from '@/lib/server/hub-relay'
import { RoomStore, type RoomStoreOptions } from '@/lib/server/storage/redis/room-store'
import type { Arrival } from './letters'
import { MOVING, type Line, type Place } from './place'
import { SpareCodes } from './spare-codes'

const NO_CODE: Refusal = {
  error: 'No code is ready for a new session. Try again shortly',
  temporary: true,
}

export interface TenureLine extends Line {
  cutOff(): void
}

export interface TenureOptions {
  hub: HubOptions
  store: RoomStore
  codes: SpareCodes
  /** `undefined` once it has been removed. */
  service: () => Service | undefined
  /** The service was removed, and its room is closed. */
  onRetired: () => void
}

/** All that has to be read before a room can open, since the room itself never waits. */
export async function readRoom(
  options: RoomStoreOptions,
): Promise<Pick<TenureOptions, 'store' | 'codes'>> {
  const store = await RoomStore.open(options)
  return { store, codes: await SpareCodes.open(options, store.session?.code) }
}

/** A room for as long as this node has its lease: a relay of one service, with its director. */
export class Tenure implements Place {
  private readonly relay: Relay
  private readonly sockets = new Set<PeerSocket>()
  /** As the relay knows them: this one, or none. */
  private services: Service[]
  private journal: 'read' | 'stale' | 'being read' = 'read'
  private reported?: Attendance
  private isOver = false

  constructor(private readonly options: TenureOptions) {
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

  admit(socket: PeerSocket, { greeting, isHeldUp }: Arrival): TenureLine | Refusal {
    if (this.isOver) return MOVING
    const isHost = normalizeToken(greeting.token) === this.room?.service.hostToken
    const resumes = greeting.resume && this.room?.session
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
    if (this.isOver || !this.room) return
    void this.options.codes.refill()
    const attendance = attendanceOf(this.room)
    if (isDeepStrictEqual(attendance, this.reported)) return
    this.reported = attendance
    this.options.store.saveAttendance(attendance)
  }

  followService(): void {
    if (this.isOver) return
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
    this.isOver = true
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
    this.isOver = true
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
