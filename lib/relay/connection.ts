import { describeProblem } from '@/lib/protocol/problem'
import { CloseCode, Greeting } from '@/lib/protocol/relay'
import { turnAway, type AdmissionRefusal, type PeerChannel } from './channel'
import { messageBytesFor, type Limits } from './limits'
import { packetOf, type PeerSocket, type SocketListener } from './peer'
import { TokenBucket, type Clock } from './rate-limits'
import { readAtOnce } from './read-message'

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
    const reading = readAtOnce(text, { ...limits, values: Infinity })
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
