import type { DirectedRoom, NameRegister, RoomDirector } from '@/lib/protocol/directed-room'
import { guarded } from '@/lib/protocol/problem'
import { Kick, type Greeting } from '@/lib/protocol/relay'
import type { Service } from '@/lib/protocol/service'
import { Displays } from './displays'
import { newUser } from './identifiers'
import { packetOf, Peer, type Packet, type PeerSocket } from './peer'
import type { RoomContext } from './room-context'
import { newSession, RoomGuests, Session } from './session'
import type { GuestRecord, StoredSession } from './session-store'

/** Who is in one service, and the life of its session: join, leave, wait for the host, end. */
export class Room implements DirectedRoom {
  host: Peer | undefined
  session: Session | undefined
  director: RoomDirector | undefined
  /** Messages that still wait to be read must leave the stored session alone. */
  isDisposed = false
  readonly clients = new Map<string, Peer>()
  readonly displays = new Displays()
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
    this.session?.sendToGuests(messageFor)
  }

  sendToScreens(message: object): void {
    if (this.host || this.displays.count > 0) this.passToScreens(packetOf(message))
  }

  passToScreens(packet: Packet): void {
    this.host?.socket.send(packet)
    this.displays.pass(packet)
  }

  /** Takes up a session from before a restart, and waits for its host. */
  restore(stored: StoredSession): void {
    try {
      this.openSession(stored)
      this.keepSession()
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
    if (!resume) this.closeSession(Kick.sessionEnded)

    const host = new Peer(socket, 'host', this.newUser())
    host.knows = knows ?? []
    if (this.session) this.session.save({ resumable: resume ?? false })
    else this.startSession(resume ?? false)
    this.host = host
    this.keepSession()
    this.brief(host)
    this.sendToClients(host.arrival)
    this.director?.joined(host)
    this.context.report('host joined', this.service)
    return host
  }

  joinDisplay(socket: PeerSocket, name: string | undefined, knows: readonly string[]): Peer {
    if (this.director && !this.session) this.startSession(true)
    const display = this.displays.seat(new Peer(socket, 'host', this.newUser(), name), knows)
    this.keepSession()
    this.brief(display)
    this.director?.joined(display)
    this.context.report('display joined', this.service)
    return display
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
      const isKept = this.session?.record.resumable || (isCutOff && this.service.show)
      if (!isKept) this.closeSession(Kick.sessionEnded)
      this.keepSession()
    } else if (peer.isDisplay && this.displays.remove(peer)) {
      this.director?.left(peer)
      this.keepSession()
      this.context.report('display left', this.service)
    } else if (this.unseat(peer)) {
      this.announceDeparture(peer)
    }
  }

  kick(peers: readonly (Peer | undefined)[], reason: Kick): void {
    for (const peer of peers) {
      if (!peer) continue
      peer.kick(reason)
      this.leave(peer)
    }
  }

  endSession(): void {
    const resumable = this.session?.record.resumable ?? false
    this.closeSession(Kick.sessionEnded)
    if (this.host) this.startSession(resumable)
    else this.keepSession()
  }

  /** Follows a change that an administrator made, disturbing only those it concerns. */
  reconfigure(service: Service): void {
    const before = this.service
    this.service = service
    if (service.hostToken !== before.hostToken) this.kick(this.screens, Kick.tokenRotated)
    if (service.clientToken !== before.clientToken) {
      this.kick([...this.clients.values()], Kick.tokenRotated)
    }
    if (before.guests && !service.guests) this.kick([...this.guests], Kick.serviceChanged)
    if (!before.guests) this.announceCode(this.screens)
    if (service.show !== before.show) this.replaceDirector()
  }

  /** For a service that is gone. */
  close(): void {
    this.kick(this.displays.all, Kick.serviceRemoved)
    this.closeSession(Kick.serviceRemoved)
    this.kick([this.host, ...this.clients.values()], Kick.serviceRemoved)
    this.dispose()
  }

  /** Stops without ending the session, which the next start takes up. */
  dispose(): void {
    this.isDisposed = true
    this.stopWaiting()
    this.director?.dispose()
    this.director = undefined
  }

  /** Displays come first, so that none is given a new session as they are all sent away. */
  private get screens(): Peer[] {
    return [...this.displays.all, ...(this.host ? [this.host] : [])]
  }

  private brief(screen: Peer): void {
    screen.authorize()
    this.announceCode([screen])
    for (const peer of [...this.clients.values(), ...this.guests]) screen.tell(peer.arrival)
  }

  private welcome(peer: Peer): Peer {
    peer.authorize()
    this.passToScreens({ text: JSON.stringify(peer.arrival), isUnhurried: true })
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
    this.context.report('host left', this.service)
  }

  private announceDeparture(peer: Peer): void {
    this.sendToScreens(peer.departure)
    this.director?.left(peer)
  }

  private announceCode(screens: Peer[]): void {
    if (!this.service.guests || !this.session) return
    for (const screen of screens)
      screen.tell({ type: 'server_code', code: this.session.record.code })
  }

  /** A show goes on while any page draws it. Any other session without a host waits for one. */
  private keepSession(): void {
    const isDisplayed = this.director !== undefined && this.displays.count > 0
    if (isDisplayed && !this.session) this.startSession(true)
    if (this.session && !this.host && !isDisplayed) {
      const giveUp = guarded(() => this.closeSession(Kick.sessionEnded), this.context.onError)
      this.graceTimer ??= setTimeout(giveUp, this.context.limits.hostGraceMs)
    } else this.stopWaiting()
  }

  private stopWaiting(): void {
    clearTimeout(this.graceTimer)
    this.graceTimer = undefined
  }

  private startSession(resumable: boolean): void {
    this.openSession(newSession(this.service.id, this.context)).save({ resumable })
    this.announceCode(this.screens)
    for (const screen of this.screens) this.director?.joined(screen)
  }

  private openSession(stored: StoredSession): Session {
    const session = new Session(stored, this.context.store, this.context.limits.absentGuests)
    this.session = session
    this.director?.sessionStarted(session.record)
    this.context.report('session opened', this.service)
    return session
  }

  private closeSession(reason: Kick): void {
    const { session } = this
    if (!session) return
    this.stopWaiting()
    this.kick([...this.guests], reason)
    this.session = undefined
    this.director?.sessionEnded()
    this.context.store.endSession(session.record.id)
    this.context.report('session ended', this.service)
  }

  private replaceDirector(): void {
    this.director?.dispose()
    this.director = this.service.show ? this.context.direct(this) : undefined
    if (this.session) this.director?.sessionStarted(this.session.record)
    for (const { user, name } of this.guests) {
      if (this.director) this.session?.set(user, this.director.nameGuest(user, name))
    }
    for (const peer of [...this.screens, ...this.clients.values(), ...this.guests]) {
      this.director?.joined(peer)
    }
    this.keepSession()
  }

  private newUser(deviceKey?: string): string {
    const isTaken = (user: string): boolean =>
      user === this.host?.user ||
      this.clients.has(user) ||
      this.displays.has(user) ||
      !!this.session?.knowsUser(user)
    return newUser(isTaken, deviceKey)
  }
}
