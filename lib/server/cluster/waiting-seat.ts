import type { Role } from '@/lib/protocol/relay'
import { messageBytesFor, type Limits } from '@/lib/relay/limits'
import { turnAway, type Refusal, type Seat } from '@/lib/relay/seat'
import type { PeerSocket } from '@/lib/relay/socket'
import type { Arrival } from './letters'
import type { Line, Place } from './place'

const TOO_EAGER: Refusal = {
  error: 'Too much was sent before the token had been accepted',
  temporary: true,
}

/** Where a greeting leads. */
export interface Destination {
  place: Place
  arrival: Arrival
  role: Role
  isShow: () => boolean
}

/** Holds what a peer sends while its room is being found, so that it need not wait to be let in. */
export class WaitingSeat implements Seat {
  private isShow = (): boolean => false
  private line?: Line
  /** `undefined` once it has been seated or turned away. */
  private early?: string[] = []
  private earlyLength = 0
  private hasLeft = false

  constructor(
    private readonly socket: PeerSocket,
    /** As far as is known yet. */
    public role: Role,
    private readonly limits: Limits,
  ) {}

  get inShow(): boolean {
    return this.isShow()
  }

  received(text: string): void {
    if (!this.early) return this.line?.received(text)
    this.early.push(text)
    this.earlyLength += text.length
    if (this.earlyLength > 2 * messageBytesFor(this.role, this.limits)) this.refuse(TOO_EAGER)
  }

  leave(): void {
    this.hasLeft = true
    this.line?.leave()
  }

  goTo({ place, arrival, role, isShow }: Destination): void {
    const { early, socket } = this
    // One that gave up may be back by another node, and must not be replaced by its own ghost.
    if (!early || (this.hasLeft && early.length === 0)) return
    const admission = place.admit(socket, arrival, role)
    if ('error' in admission) return this.refuse(admission)

    this.early = undefined
    this.line = admission
    this.role = role
    this.isShow = isShow
    socket.limitMessageSize(messageBytesFor(role, this.limits))
    try {
      for (const text of early) admission.received(text)
    } finally {
      if (this.hasLeft) admission.leave()
    }
  }

  refuse(refusal: Refusal): void {
    if (!this.early) return
    this.early = undefined
    this.socket.limitMessageSize(this.limits.greetingBytes)
    turnAway(this.socket, refusal)
  }
}
