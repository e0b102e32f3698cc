import {
  INVALID_TOKEN,
  Kick,
  normalizeCode,
  ROOM_LOCKED,
  type Greeting,
} from '@/lib/protocol/relay'
import { normalizeToken, type Service, type TokenRole } from '@/lib/protocol/service'
import { Connection, type Doorway } from './connection'
import { GuessLimiter } from './guess-limiter'
import { cleanName } from './guest-name'
import { deviceKey, newCode } from './identifiers'
import type { Peer } from './peer'
import { Room, type RoomContext } from './room'
import { RoomSeat, type Refusal, type SeatContext } from './seat'
import type { PeerSocket, SocketListener } from './socket'
import { Overtime } from './time-share'
import type { Clock } from './token-bucket'

export const TOO_MANY_GUESSES: Refusal = {
  error: 'Too many wrong codes: this network is at its limit. Try again shortly',
  temporary: true,
}

const OVERTAKEN: Refusal = { error: 'A newer connection has taken this place', temporary: true }

/**
 * A page gives up on a socket before it opens the next. So a greeting on the older of two sockets
 * was held up on its way, and must not kick the page's own retry. A live sender just tries again.
 */
function isOvertaken({ openedAt = Infinity }: PeerSocket, seated: Peer | undefined): boolean {
  return openedAt < (seated?.socket.openedAt ?? -Infinity)
}

export interface RelayOptions extends Omit<RoomContext, 'newCode'> {
  /** The same array for as long as nothing has changed. */
  services(): readonly Service[]
  now: Clock
  /** For a relay that must not repeat the codes of others. */
  newCode?: () => string
}

/** Lets each connection into the room that its token or code belongs to. */
export class Relay {
  private readonly roomsByService = new Map<string, Room>()
  private readonly doors = new Map<string, { room: Room; role: TokenRole }>()
  private readonly connections = new Set<Connection>()
  private readonly guesses: GuessLimiter
  private readonly doorway: Doorway
  private readonly roomContext: RoomContext
  private readonly seatContext: SeatContext
  private services: readonly Service[] = []

  constructor(private readonly options: RelayOptions) {
    const { limits, now, onError } = options
    const overtime = (): Overtime => new Overtime(now, limits.longestRestMs)
    this.seatContext = { limits, onError, overtime: { guests: overtime(), trusted: overtime() } }
    this.guesses = new GuessLimiter(limits.wrongCodes, limits.wrongCodesPerSecond, now)
    this.doorway = {
      limits,
      now,
      admit: (socket, greeting) => this.admit(socket, greeting),
      forget: (connection) => this.connections.delete(connection),
    }
    this.roomContext = { newCode: () => newCode((code) => !!this.roomWithCode(code)), ...options }
    this.syncServices()
    this.restoreSessions()
  }

  get rooms(): Room[] {
    return [...this.roomsByService.values()]
  }

  accept(socket: PeerSocket): SocketListener {
    const connection = new Connection(socket, this.doorway)
    this.connections.add(connection)
    return connection
  }

  /** `isHeldUp` says that its address has guessed too many codes elsewhere. */
  admit(socket: PeerSocket, greeting: Greeting, isHeldUp = false): RoomSeat | Refusal {
    // A token may be a moment old, but a crowd with a live code need not each ask the store.
    if (!this.roomWithCode(normalizeCode(greeting.token))) this.syncServices()
    const door = this.doors.get(normalizeToken(greeting.token))
    const { expectRole } = greeting
    if (door && expectRole && expectRole !== door.role) {
      return { error: `That is a ${door.role} token, not a ${expectRole} token.` }
    }
    if (!door) return this.admitGuest(socket, greeting, isHeldUp)

    const { room, role } = door
    if (role === 'host' && greeting.resume && isOvertaken(socket, room.host)) return OVERTAKEN
    const peer =
      role === 'host'
        ? room.joinHost(socket, greeting.resume ?? false)
        : room.joinClient(socket, cleanName(greeting.name))
    return new RoomSeat(room, peer, this.seatContext)
  }

  roleOf(token: string): TokenRole | undefined {
    this.syncServices()
    return this.doors.get(normalizeToken(token))?.role
  }

  serviceOfClient(token: string): Service | undefined {
    this.syncServices()
    const door = this.doors.get(normalizeToken(token))
    return door?.role === 'client' ? door.room.service : undefined
  }

  /** Brings the rooms in line with the services, which another process may have changed. */
  syncServices(): void {
    const services = this.options.services()
    if (services === this.services) return
    this.services = services

    for (const [id, room] of this.roomsByService) {
      if (services.some((service) => service.id === id)) continue
      this.roomsByService.delete(id)
      room.close()
    }
    this.doors.clear()
    for (const service of services) {
      const room = this.roomsByService.get(service.id) ?? new Room(service, this.roomContext)
      this.roomsByService.set(service.id, room)
      if (room.service !== service) room.reconfigure(service)
      this.doors.set(service.hostToken, { room, role: 'host' })
      this.doors.set(service.clientToken, { room, role: 'client' })
    }
  }

  /** Asks everyone to come back, and leaves the sessions for the next start. */
  dispose(): void {
    for (const connection of this.connections) connection.suspend()
    for (const room of this.rooms) room.dispose()
  }

  private restoreSessions(): void {
    const { store } = this.options
    for (const stored of store.loadSessions()) {
      const room = this.roomsByService.get(stored.session.serviceId)
      // A show's answers were promised to survive, whatever its host asked for.
      if (room && (stored.session.resumable || room.service.show)) room.restore(stored)
      else store.endSession(stored.session.id)
    }
  }

  private admitGuest(
    socket: PeerSocket,
    greeting: Greeting,
    isHeldUp: boolean,
  ): RoomSeat | Refusal {
    const { token, name, device, expectRole } = greeting
    const mayBeCode = (expectRole ?? 'guest') === 'guest'
    const room = mayBeCode ? this.roomWithCode(normalizeCode(token)) : undefined
    const session = room?.service.guests ? room.session : undefined
    const key = session && device ? deviceKey(session.record.id, device) : undefined
    const known = session?.guestWithDevice(key)

    // A right code is held up too. Otherwise the reply would still tell right from wrong.
    if (!known && (isHeldUp || this.guesses.blocks(socket.address))) return TOO_MANY_GUESSES
    if (!room || !session) {
      this.guesses.missed(socket.address)
      return { error: INVALID_TOKEN }
    }
    if (known?.removed && room.director) return { error: Kick.removed }
    if (known && isOvertaken(socket, session.guests.get(known.user))) return OVERTAKEN
    if (!known && room.locked) return { error: ROOM_LOCKED }
    const { guests: capacity } = this.options.limits
    const hasSeat = known !== undefined && session.guests.has(known.user)
    if (!hasSeat && session.guests.size >= capacity) {
      return { error: `The session is full: the limit is ${capacity} guests`, temporary: true }
    }
    if (known) session.guests.get(known.user)?.inbox?.finish()
    const peer = room.joinGuest(socket, session, { deviceKey: key, name: cleanName(name) })
    return new RoomSeat(room, peer, this.seatContext)
  }

  private roomWithCode(code: string): Room | undefined {
    return this.rooms.find((room) => room.session?.record.code === code)
  }
}
