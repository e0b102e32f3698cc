import { randomUUID } from 'node:crypto'
import type { DirectedRoom, NameRegister, RoomDirector } from '@/lib/protocol/directed-room'
import { guarded } from '@/lib/protocol/problem'
import { Kick, type Greeting } from '@/lib/protocol/relay'
import type { Service } from '@/lib/protocol/service'
import { newUser } from './identifiers'
import type { Limits } from './limits'
import { packetOf, Peer, type Packet, type PeerSocket } from './peer'
import { RoomGuests, Session } from './session'
import type { GuestRecord, SessionStore, StoredSession } from './session-store'

export interface RoomContext {
  readonly limits: Limits
  readonly store: SessionStore
  /** Milliseconds since 1970. */
  date(): number
  newCode(): string
  /** Makes the director of a show service. */
  direct(stage: DirectedRoom): RoomDirector
  report(event: string, service: Service): void
  onError: (error: unknown) => void
}

/** Who is in one service, and the life of its session: join, leave, wait for the host, end. */
export class Room implements DirectedRoom {
  host: Peer | undefined
  session: Session | undefined
  director: RoomDirector | undefined
  /** Messages that still wait to be read must leave the stored session alone. */
  isDisposed = false
  readonly clients = new Map<string, Peer>()
  readonly guestList = new RoomGuests(this)
  private graceTimer?: ReturnType<typeof setTimeout>

  constructor(
    public service: Service,
    private readonly context: RoomContext,
  ) {
    if (service.show) this.director = context.direct(this)
  }

  get guests(): Iterable<Peer> {
    return this.session?.guests.values() ?? []
  }

  get guestCount(): number {
    return this.session?.guests.size ?? 0
  }

  get names(): NameRegister | undefined {
    return this.session
  }

  get locked(): boolean {
    // Without a director, nobody could unlock it.
    return this.service.show && (this.session?.record.locked ?? false)
  }

  set locked(locked: boolean) {
    this.session?.save({ locked })
  }

  sendToGuest(user: string, message: object): void {
    this.session?.guests.get(user)?.send(message)
  }

  sendToClients(message: object): void {
    const packet = packetOf(message)
    for (const client of this.clients.values()) client.socket.send(packet)
  }

  sendToGuests(messageFor: (user: string) => object): void {
    const packets = new Map<object, Packet>()
    for (const guest of this.guests) {
      const message = messageFor(guest.user)
      const packet = packets.get(message) ?? packetOf(message)
      packets.set(message, packet)
      guest.socket.send(packet)
    }
  }

  /** Takes up a session from before a restart, and waits for its host. */
  restore(stored: StoredSession): void {
    try {
      this.openSession(stored)
      this.waitForHost()
    } catch (error) {
      // Its answers stay in the results, and the other services still start.
      this.context.onError(error)
      this.closeSession(Kick.sessionEnded)
    }
  }

  joinHost(socket: PeerSocket, { resume, knows }: Pick<Greeting, 'resume' | 'knows'>): Peer {
    this.host?.inbox?.finish()
    this.host?.kick(Kick.newHost)
    this.unseatHost()
    clearTimeout(this.graceTimer)
    if (!resume) this.closeSession(Kick.sessionEnded)

    const host = new Peer(socket, 'host', this.newUser())
    host.knows = knows ?? []
    const session = this.session ?? this.newSession()
    session.save({ resumable: resume ?? false })
    this.host = host
    host.authorize()
    this.announceCode()
    for (const peer of [...this.clients.values(), ...this.guests]) host.tell(peer.arrival)
    this.sendToClients(host.arrival)
    this.director?.joined(host)
    this.report('host joined')
    return host
  }

  joinClient(socket: PeerSocket, name: string | undefined): Peer {
    const client = new Peer(socket, 'client', this.newUser(), name)
    this.clients.set(client.user, client)
    return this.welcome(client)
  }

  joinGuest(socket: PeerSocket, session: Session, sent: Omit<GuestRecord, 'user'>): Peer {
    const { deviceKey, name } = sent
    const known = session.guestWithDevice(deviceKey)
    const user = known?.user ?? this.newUser(deviceKey)
    const naming = this.director?.nameGuest(user, name) ?? { name: name ?? known?.name }
    if (deviceKey !== undefined || this.director) {
      session.amend(user, { deviceKey, name, ...naming })
    }

    const guest = new Peer(socket, 'guest', user, naming.name)
    session.seat(guest)?.kick(Kick.newDevice)
    return this.welcome(guest)
  }

  leave(peer: Peer, { isCutOff = false } = {}): void {
    if (peer === this.host) {
      this.unseatHost()
      // As after a restart, a show outlasts a server's failure whatever its host asked for.
      if (this.session?.record.resumable || (isCutOff && this.service.show)) this.waitForHost()
      else this.closeSession(Kick.sessionEnded)
    } else if (this.unseat(peer)) {
      this.announceDeparture(peer)
    }
  }

  kick(peers: (Peer | undefined)[], reason: Kick): void {
    for (const peer of peers) {
      if (!peer) continue
      peer.kick(reason)
      this.leave(peer)
    }
  }

  endSession(): void {
    const resumable = this.session?.record.resumable ?? false
    this.closeSession(Kick.sessionEnded)
    if (!this.host) return
    this.newSession().save({ resumable })
    this.announceCode()
    this.director?.joined(this.host)
  }

  /** Follows a change that an administrator made, disturbing only those it concerns. */
  reconfigure(service: Service): void {
    const before = this.service
    this.service = service
    if (service.hostToken !== before.hostToken) this.kick([this.host], Kick.tokenRotated)
    if (service.clientToken !== before.clientToken) {
      this.kick([...this.clients.values()], Kick.tokenRotated)
    }
    if (before.guests && !service.guests) this.kick([...this.guests], Kick.serviceChanged)
    if (!before.guests) this.announceCode()
    if (service.show !== before.show) this.replaceDirector()
  }

  /** For a service that is gone. */
  close(): void {
    this.closeSession(Kick.serviceRemoved)
    this.kick([this.host, ...this.clients.values()], Kick.serviceRemoved)
    this.dispose()
  }

  /** Stops without ending the session, which the next start takes up. */
  dispose(): void {
    this.isDisposed = true
    clearTimeout(this.graceTimer)
    this.director?.dispose()
    this.director = undefined
  }

  private welcome(peer: Peer): Peer {
    peer.authorize()
    this.host?.socket.send({ text: JSON.stringify(peer.arrival), isUnhurried: true })
    this.director?.joined(peer)
    return peer
  }

  private unseat(peer: Peer): boolean {
    if (peer.role === 'guest') return this.session?.unseat(peer) ?? false
    return this.clients.get(peer.user) === peer && this.clients.delete(peer.user)
  }

  private unseatHost(): void {
    const { host } = this
    if (!host) return
    this.host = undefined
    this.sendToClients(host.departure)
    this.director?.left(host)
    this.report('host left')
  }

  private announceDeparture(peer: Peer): void {
    this.host?.tell(peer.departure)
    this.director?.left(peer)
  }

  private announceCode(): void {
    if (!this.service.guests || !this.session) return
    this.host?.tell({ type: 'server_code', code: this.session.record.code })
  }

  private waitForHost(): void {
    const giveUp = guarded(() => this.closeSession(Kick.sessionEnded), this.context.onError)
    this.graceTimer = setTimeout(giveUp, this.context.limits.hostGraceMs)
  }

  private newSession(): Session {
    const session = {
      id: randomUUID(),
      serviceId: this.service.id,
      code: this.context.newCode(),
      resumable: false,
      locked: false,
      startedAt: this.context.date(),
    }
    return this.openSession({ session, guests: [] })
  }

  private openSession(stored: StoredSession): Session {
    const session = new Session(stored, this.context.store, this.context.limits.absentGuests)
    this.session = session
    this.director?.sessionStarted(session.record)
    this.report('session opened')
    return session
  }

  private closeSession(reason: Kick): void {
    const { session } = this
    if (!session) return
    clearTimeout(this.graceTimer)
    this.kick([...this.guests], reason)
    this.session = undefined
    this.director?.sessionEnded()
    this.context.store.endSession(session.record.id)
    this.report('session ended')
  }

  private replaceDirector(): void {
    this.director?.dispose()
    this.director = this.service.show ? this.context.direct(this) : undefined
    if (this.session) this.director?.sessionStarted(this.session.record)
    for (const { user, name } of this.guests) {
      if (this.director) this.session?.set(user, this.director.nameGuest(user, name))
    }
    for (const peer of [this.host, ...this.clients.values(), ...this.guests]) {
      if (peer) this.director?.joined(peer)
    }
  }

  private report(event: string): void {
    this.context.report(event, this.service)
  }

  private newUser(deviceKey?: string): string {
    const isTaken = (user: string): boolean =>
      user === this.host?.user || this.clients.has(user) || !!this.session?.knowsUser(user)
    return newUser(isTaken, deviceKey)
  }
}
