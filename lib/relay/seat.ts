import { CloseCode, type Role } from '@/lib/protocol/relay'
import { Inbox, type Job } from './inbox'
import type { Limits } from './limits'
import type { Peer } from './peer'
import { readMessage } from './read-message'
import type { Room } from './room'
import { route } from './routing'
import { INTERNAL_ERROR, packetOf, type PeerSocket } from './socket'
import { TimeShare, type Overtime } from './time-share'

/** What a waiting message costs in memory, besides its text. */
const BYTES_A_JOB = 512

/** Where a connection's messages go once it has been let in. */
export interface Seat {
  readonly role: Role
  /** A show's guests may send less. */
  readonly inShow: boolean
  received(text: string): void
  leave(): void
}

export interface Refusal {
  error: string
  /** The same greeting may work later. */
  temporary?: boolean
}

export function turnAway(socket: PeerSocket, { error, temporary }: Refusal): void {
  socket.send(packetOf({ type: 'server_error', message: error }))
  socket.close(temporary ? CloseCode.tryAgain : CloseCode.refused)
}

export interface SeatContext {
  readonly limits: Limits
  /** Guests have their own, so that no flood of theirs slows a presenter. */
  readonly overtime: Record<'guests' | 'trusted', Overtime>
  onError(error: unknown): void
}

/** A seat in a room of this process. */
export class RoomSeat implements Seat {
  private readonly inbox: Inbox
  private readonly limits: Limits
  private isOverflowing = false

  constructor(
    private readonly room: Room,
    private readonly peer: Peer,
    context: SeatContext,
  ) {
    const { limits } = context
    const { socket } = peer
    const isGuest = peer.role === 'guest'
    const overtime = context.overtime[isGuest ? 'guests' : 'trusted']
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

  private *read(text: string): Job {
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
  private *depart(isCutOff: boolean): Job {
    if (!this.room.isDisposed) this.room.leave(this.peer, { isCutOff })
  }
}
