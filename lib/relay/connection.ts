import { describeProblem } from '@/lib/protocol/problem'
import { CloseCode, Greeting } from '@/lib/protocol/relay'
import { messageBytesFor, type Limits } from './limits'
import { readAtOnce } from './read-message'
import { turnAway, type Refusal, type Seat } from './seat'
import { packetOf, type PeerSocket, type SocketListener } from './socket'
import { TokenBucket, type Clock } from './token-bucket'

const WELCOME = packetOf({ type: 'server_connect', message: 'Welcome! Please provide a token.' })

export interface Doorway {
  readonly limits: Limits
  readonly now: Clock
  admit(socket: PeerSocket, greeting: Greeting): Seat | Refusal
  forget(connection: Connection): void
}

/** One socket from its welcome to its close: the greeting first, then messages within limits. */
export class Connection implements SocketListener {
  private seat?: Seat
  private ended = false
  private greetingTimer?: ReturnType<typeof setTimeout>
  private allowance?: { perSecond: number; bucket: TokenBucket }
  private toldToSlowDown = false

  constructor(
    private readonly socket: PeerSocket,
    private readonly doorway: Doorway,
  ) {
    const { authenticateMs, greetingBytes } = doorway.limits
    const error = `No token within the time limit of ${authenticateMs / 1000} seconds`
    this.greetingTimer = setTimeout(() => this.refuse({ error, temporary: true }), authenticateMs)
    socket.limitMessageSize(greetingBytes)
    socket.send(WELCOME)
  }

  received(text: string): void {
    if (this.ended) return
    if (!this.seat) return this.greet(text)
    if (this.seat.role !== 'guest' || this.withinRate(this.seat)) this.seat.received(text)
  }

  closed(): void {
    if (this.ended) return
    this.end()
    this.seat?.leave()
  }

  /** Closes without leaving the room, so that a restart does not end the session. */
  suspend(): void {
    this.end()
    this.socket.close(CloseCode.restarting)
  }

  private greet(text: string): void {
    const { limits } = this.doorway
    const reading = readAtOnce(text, { ...limits, values: Infinity })
    if ('error' in reading) return this.refuse(reading)
    const greeting = Greeting.safeParse(reading.parse())
    if (!greeting.success) return this.refuse({ error: describeProblem(greeting.error) })

    const admission = this.doorway.admit(this.socket, greeting.data)
    if ('error' in admission) return this.refuse(admission)
    this.seat = admission
    this.stopGreetingTimer()
    this.socket.limitMessageSize(messageBytesFor(admission.role, limits))
    if (admission.role !== 'guest') this.socket.limitTime?.(limits.trustedSocketTime)
  }

  private withinRate({ inShow }: Seat): boolean {
    const { limits, now } = this.doorway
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

  private refuse(refusal: Refusal): void {
    this.end()
    turnAway(this.socket, refusal)
  }

  private end(): void {
    this.ended = true
    this.stopGreetingTimer()
    this.doorway.forget(this)
  }

  private stopGreetingTimer(): void {
    clearTimeout(this.greetingTimer)
    this.greetingTimer = undefined
  }
}
