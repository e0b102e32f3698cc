import type { Role } from '@/lib/protocol/relay'
import type { Refusal, Seat } from '@/lib/relay/seat'
import type { PeerSocket } from '@/lib/relay/socket'
import type { Arrival } from './letters'

export const MOVING: Refusal = {
  error: 'The room is moving to another server. Try again shortly',
  temporary: true,
}

export type Line = Pick<Seat, 'received' | 'leave'>

/** A service's room, on this node or on another. */
export interface Place {
  admit(socket: PeerSocket, arrival: Arrival, role: Role): Line | Refusal
  /** Called on each of the node's beats. */
  tick(): void
}
