import { describeProblem } from '@/lib/protocol/problem'
import { CloseCode, Greeting, HEARTBEAT, type Role } from '@/lib/protocol/relay'
import { messageBytesFor, type Limits } from './limits'
import { INTERNAL_ERROR, packetOf, type Peer, type PeerSocket, type SocketListener } from './peer'
import {
  Inbox,
  TimeShare,
  TokenBucket,
  type Clock,
  type InboxJob,
  type Overtime,
} from './rate-limits'
import { readAtOnce, readMessage, type Incoming } from './read-message'
import type { Room } from './room'

const WELCOME = packetOf({ type: 'server_connect', message: 'Welcome! Please provide a token.' })

export interface Admissions {
  readonly limits: Limits
  readonly now: Clock
  admit(socket: PeerSocket, greeting: Greeting): PeerChannel | AdmissionRefusal
  forget(connection: PeerConnection): void
}

/** One socket from its welcome to its close: the greeting first, then messages within limits. */
export class PeerConnection implements SocketListener {
  private channel?: PeerChannel
  private ended = false
  private greetingTimer?: ReturnType<typeof setTimeout>
  private allowance?: { perSecond: number; bucket: TokenBucket }
  private toldToSlowDown = false

  constructor(
    private readonly socket: PeerSocket,
    private readonly admissions: Admissions,
  ) {
    const { authenticateMs, greetingBytes } = admissions.limits
    const error = `No token within the time limit of ${authenticateMs / 1000} seconds`
    this.greetingTimer = setTimeout(() => this.refuse({ error, temporary: true }), authenticateMs)
    socket.limitMessageSize(greetingBytes)
    socket.send(WELCOME)
  }

  received(text: string): void {
    if (this.ended) return
    if (!this.channel) return this.greet(text)
    if (this.channel.role !== 'guest' || this.withinRate(this.channel)) this.channel.received(text)
  }

  closed(): void {
    if (this.ended) return
    this.end()
    this.channel?.leave()
  }

  /** Closes without leaving the room, so that a restart does not end the session. */
  suspend(): void {
    this.end()
    this.socket.close(CloseCode.restarting)
  }

  private greet(text: string): void {
    const { limits } = this.admissions
    const { nesting, containers, fields } = limits
    const reading = readAtOnce(text, { nesting, containers, fields, values: Infinity })
    if ('error' in reading) return this.refuse(reading)
    const greeting = Greeting.safeParse(reading.parse())
    if (!greeting.success) return this.refuse({ error: describeProblem(greeting.error) })

    const admission = this.admissions.admit(this.socket, greeting.data)
    if ('error' in admission) return this.refuse(admission)
    this.channel = admission
    this.stopGreetingTimer()
    this.socket.limitMessageSize(messageBytesFor(admission.role, limits))
    if (admission.role !== 'guest') this.socket.limitTime?.(limits.trustedSocketTime)
  }

  private withinRate({ inShow }: PeerChannel): boolean {
    const { limits, now } = this.admissions
    const perSecond = inShow ? limits.showGuestMessagesPerSecond : limits.guestMessagesPerSecond
    if (this.allowance?.perSecond !== perSecond) {
      this.allowance = { perSecond, bucket: new TokenBucket(perSecond, perSecond, now) }
    }

    // What was sent at a fair pace during a pause arrives all at once.
    const allowed = this.allowance.bucket.take(this.socket.takePausedMs?.())
    // Once for each run of dropped messages, so that a flood is not answered with a flood.
    if (!allowed && !this.toldToSlowDown) {
      const message = `Too many messages: the rate limit is ${perSecond} a second`
      this.socket.send(packetOf({ type: 'server_error', message }))
    }
    this.toldToSlowDown = !allowed
    return allowed
  }

  private refuse(refusal: AdmissionRefusal): void {
    this.end()
    turnAway(this.socket, refusal)
  }

  private end(): void {
    this.ended = true
    this.stopGreetingTimer()
    this.admissions.forget(this)
  }

  private stopGreetingTimer(): void {
    clearTimeout(this.greetingTimer)
    this.greetingTimer = undefined
  }
}

/** What a waiting message costs in memory, besides its text. */
const BYTES_A_JOB = 512

/** Where a connection's messages go once it has been let in. */
export interface PeerChannel {
  readonly role: Role
  /** A show's guests may send less. */
  readonly inShow: boolean
  received(text: string): void
  leave(): void
}

export interface AdmissionRefusal {
  error: string
  /** The same greeting may work later. */
  temporary?: boolean
}

export function turnAway(socket: PeerSocket, { error, temporary }: AdmissionRefusal): void {
  socket.send(packetOf({ type: 'server_error', message: error }))
  socket.close(temporary ? CloseCode.tryAgain : CloseCode.refused)
}

export interface ChannelContext {
  readonly limits: Limits
  /** Guests and displays have their own, so that no flood of theirs slows a presenter. */
  readonly overtime: Record<'guests' | 'displays' | 'trusted', Overtime>
  onError(error: unknown): void
}

/** The channel to a room of this process. */
export class RoomChannel implements PeerChannel {
  private readonly inbox: Inbox
  private readonly limits: Limits
  private isOverflowing = false

  constructor(
    private readonly room: Room,
    private readonly peer: Peer,
    context: ChannelContext,
  ) {
    const { limits } = context
    const { socket } = peer
    const isGuest = peer.role === 'guest'
    const overtime = context.overtime[isGuest ? 'guests' : peer.isDisplay ? 'displays' : 'trusted']
    this.limits = limits
    this.inbox = new Inbox({
      socket,
      share: new TimeShare(isGuest ? limits.guestTime : limits.trustedTime, overtime),
      now: overtime.now,
      readAhead: isGuest ? limits.guestMessageBytes : limits.readAheadBytes,
      onError(error) {
        context.onError(error)
        socket.close(INTERNAL_ERROR)
      },
    })
    peer.inbox = this.inbox
  }

  get role(): Role {
    return this.peer.role
  }

  get inShow(): boolean {
    return this.room.service.show
  }

  received(text: string): void {
    const { inbox, peer, limits } = this
    if (this.isOverflowing) return
    if (inbox.size <= limits.waitingBytes)
      return inbox.add(this.read(text), text.length + BYTES_A_JOB)
    // Only a socket on another node can get this far ahead, since that one cannot be paused.
    this.isOverflowing = true
    const error = `Messages come faster than they can be read: the limit is ${limits.waitingBytes} bytes waiting`
    turnAway(peer.socket, { error, temporary: true })
  }

  /** What the peer sent before it left is still delivered. */
  leave(): void {
    this.inbox.add(this.depart(false))
  }

  /** The peer did not leave: the server that it came through is gone. */
  cutOff(): void {
    this.inbox.add(this.depart(true))
  }

  private *read(text: string): InboxJob {
    const { room, peer, limits } = this
    const values = peer.role === 'guest' && this.inShow ? limits.showGuestValues : Infinity
    const { nesting, containers, fields } = limits
    const reader = readMessage(text, { nesting, containers, fields, values })
    while (!peer.kicked && !room.isDisposed) {
      const { done, value } = reader.next()
      if (!done) yield
      else if ('error' in value) return peer.complain(value.error)
      else return route(room, peer, value, limits)
    }
  }

  // eslint-disable-next-line require-yield -- It is a job only to keep its place in line.
  private *depart(isCutOff: boolean): InboxJob {
    if (!this.room.isDisposed) this.room.leave(this.peer, { isCutOff })
  }
}

export const PONG = packetOf({ type: HEARTBEAT.pong })

/** Decides who hears a peer's message. */
function route(room: Room, sender: Peer, incoming: Incoming, limits: Limits): void {
  const type = incoming.field('type')
  if (type === HEARTBEAT.ping) return sender.socket.send(PONG)
  if (typeof type === 'string' && type.startsWith('server_')) {
    return sender.complain('Types that start with "server_" are reserved for the server')
  }
  const { director } = room
  if (director) {
    const isHuge = incoming.values > limits.directedValues
    if (isHuge && sender.role === 'client' && director.readsWhole(type)) {
      return sender.complain(`Message is over the limit of ${limits.directedValues} values`)
    }
    const message = isHuge ? { type, user: incoming.field('user') } : incoming.parse()
    if (director.intercept(sender, message)) return
  }

  if (sender.role !== 'host') toHost(room, sender, incoming, limits)
  else if (!sender.isDisplay) fromHost(room, sender, incoming)
}

function fromHost(room: Room, host: Peer, incoming: Incoming): void {
  const packet = { text: incoming.text }
  const guests = room.director ? undefined : room.session?.guests
  const user = incoming.field('user')

  if (user === undefined || user === null) {
    for (const client of room.clients.values()) client.socket.send(packet)
    for (const guest of guests?.values() ?? []) guest.socket.send(packet)
    return
  }

  const id = typeof user === 'string' ? user : JSON.stringify(user)
  const target = room.clients.get(id) ?? guests?.get(id)
  if (target) target.socket.send(packet)
  else host.complain(`User ${id.slice(0, 64)} not found`)
}

function toHost(room: Room, sender: Peer, incoming: Incoming, limits: Limits): void {
  const { host, displays } = room
  if (sender.role === 'guest') {
    if (!host) return sender.complain('The host is away, so the message was not delivered')
    // Else one guest's large messages could get the host dropped as a slow reader.
    if (
      incoming.text.length > limits.greetingBytes &&
      host.socket.unsentBytes > limits.unsentBytes / 2
    ) {
      return sender.complain('The host is near its limit of unsent data. Try again shortly')
    }
  }
  if (!host && displays.count === 0) return
  room.passToScreens({ text: incoming.stamped({ user: sender.user, role: sender.role }) })
}
