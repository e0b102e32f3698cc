import {
  INVALID_TOKEN,
  Kick,
  normalizeCode,
  ROOM_LOCKED,
  type Greeting,
} from '@/lib/protocol/relay'
import { normalizeToken, type Service, type TokenRole } from '@/lib/protocol/service'
import {
  PeerConnection,
  RoomChannel,
  type AdmissionRefusal,
  type Admissions,
  type ChannelContext,
} from './connection'
import { cleanName } from './guest-name'
import { deviceKey, newCode } from './identifiers'
import type { Peer, PeerSocket, SocketListener } from './peer'
import { GuessLimiter, Overtime, type Clock } from './rate-limits'
import { Room } from './room'
import type { RoomContext } from './room-context'

export const TOO_MANY_GUESSES: AdmissionRefusal = {
  error: 'Too many wrong codes: this network is at its limit. Try again shortly',
  temporary: true,
}

const OVERTAKEN: AdmissionRefusal = {
  error: 'A newer connection has taken this place',
  temporary: true,
}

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
  private readonly byToken = new Map<string, { room: Room; role: TokenRole }>()
  private readonly connections = new Set<PeerConnection>()
  private readonly guesses: GuessLimiter
  private readonly admissions: Admissions
  private readonly roomContext: RoomContext
  private readonly channelContext: ChannelContext
  private services: readonly Service[] = []

  constructor(private readonly options: RelayOptions) {
    const { limits, now, onError } = options
    const overtime = (): Overtime => new Overtime(now, limits.longestRestMs)
    const shares = { guests: overtime(), displays: overtime(), trusted: overtime() }
    this.channelContext = { limits, onError, overtime: shares }
    this.guesses = new GuessLimiter(limits.wrongCodes, limits.wrongCodesPerSecond, now)
    this.admissions = {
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
    const connection = new PeerConnection(socket, this.admissions)
    this.connections.add(connection)
    return connection
  }

  /** `isHeldUp` says that its address has guessed too many codes elsewhere. */
  admit(socket: PeerSocket, greeting: Greeting, isHeldUp = false): RoomChannel | AdmissionRefusal {
    // A token may be a moment old, but a crowd with a live code need not each ask the store.
    if (!this.roomWithCode(normalizeCode(greeting.token))) this.syncServices()
    const access = this.byToken.get(normalizeToken(greeting.token))
    const { expectRole } = greeting
    if (access && expectRole && expectRole !== access.role) {
      return { error: `That is a ${access.role} token, not a ${expectRole} token.` }
    }
    if (!access) return this.admitGuest(socket, greeting, isHeldUp)

    const { room, role } = access
    if (role === 'host' && greeting.display) return this.admitDisplay(socket, greeting, room)
    if (role === 'host' && greeting.resume && isOvertaken(socket, room.host)) return OVERTAKEN
    const peer =
      role === 'host'
        ? room.joinHost(socket, greeting)
        : room.joinClient(socket, cleanName(greeting.name))
    return new RoomChannel(room, peer, this.channelContext)
  }

  roleOf(token: string): TokenRole | undefined {
    this.syncServices()
    return this.byToken.get(normalizeToken(token))?.role
  }

  roomOf(token: string): Room | undefined {
    return this.byToken.get(normalizeToken(token))?.room
  }

  serviceOfClient(token: string): Service | undefined {
    this.syncServices()
    const access = this.byToken.get(normalizeToken(token))
    return access?.role === 'client' ? access.room.service : undefined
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
    this.byToken.clear()
    for (const service of services) {
      const room = this.roomsByService.get(service.id) ?? new Room(service, this.roomContext)
      this.roomsByService.set(service.id, room)
      if (room.service !== service) room.reconfigure(service)
      this.byToken.set(service.hostToken, { room, role: 'host' })
      this.byToken.set(service.clientToken, { room, role: 'client' })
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

  private admitDisplay(
    socket: PeerSocket,
    { name, knows }: Greeting,
    room: Room,
  ): RoomChannel | AdmissionRefusal {
    const { displays: capacity } = this.options.limits
    if (room.displays.count >= capacity) {
      return { error: `Too many displays: the limit is ${capacity} for a service`, temporary: true }
    }
    const peer = room.joinDisplay(socket, cleanName(name), knows ?? [])
    return new RoomChannel(room, peer, this.channelContext)
  }

  private admitGuest(
    socket: PeerSocket,
    greeting: Greeting,
    isHeldUp: boolean,
  ): RoomChannel | AdmissionRefusal {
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
    return new RoomChannel(room, peer, this.channelContext)
  }

  private roomWithCode(code: string): Room | undefined {
    return this.rooms.find((room) => room.session?.record.code === code)
  }
}
