import { CloseCode, type Role } from '@/lib/protocol/relay'
import type { Limits } from './limits'
import type { Peer } from './peer'
import { readMessage } from './read-message'
import type { Room } from './room'
import { route } from './routing'
import { packetOf, type PeerSocket } from './socket'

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

/** A seat in a room of this process. */
export class RoomSeat implements Seat {
  constructor(
    private readonly room: Room,
    private readonly peer: Peer,
    private readonly limits: Limits,
  ) {}

  get role(): Role {
    return this.peer.role
  }

  get inShow(): boolean {
    return this.room.service.show
  }

  received(text: string): void {
    const { room, peer, limits } = this
    if (peer.kicked) return
    const reading = readMessage(text, limits)
    if ('error' in reading) peer.complain(reading.error)
    else route(room, peer, { text, message: reading.message }, limits)
  }

  leave(): void {
    this.room.leave(this.peer)
  }

  /** The peer did not leave: the server that it came through is gone. */
  cutOff(): void {
    this.room.leave(this.peer, { isCutOff: true })
  }
}
