import * as z from 'zod'
import { Greeting, type Role } from '@/lib/protocol/relay'
import type { AdmissionRefusal, PeerChannel } from '@/lib/relay/connection'
import type { PeerSocket } from '@/lib/relay/peer'

export const MOVING: AdmissionRefusal = {
  error: 'The room is moving to another server. Try again shortly',
  temporary: true,
}

/** A greeting, and whether its address has guessed too many codes. */
const RoutedGreeting = z.object({ greeting: Greeting, isHeldUp: z.boolean() })
export type RoutedGreeting = z.infer<typeof RoutedGreeting>

/** Passes an admitted peer's messages, and its leaving, on to its room. */
export type PeerHandle = Pick<PeerChannel, 'received' | 'leave'>

/** A service's room, on this node or on another. */
export interface ClusterRoom {
  admit(socket: PeerSocket, arrival: RoutedGreeting, role: Role): PeerHandle | AdmissionRefusal
  /** Called on each of the node's heartbeats. */
  tick(): void
}

// A room on another node is reached through a tunnel. Each message in it is a batch of all that
// happened in one turn of its sender's event loop.

/** The gateway's own number for a socket. */
const socket = z.int()

/** From the node that has the sockets to the node that has the room. */
export const InboundBatch = z.array(
  z.discriminatedUnion('kind', [
    z.object({
      kind: z.literal('arrived'),
      socket,
      address: z.string(),
      arrival: RoutedGreeting,
      /** How long the socket has been open, since nodes share no clock. */
      ageMs: z.number().optional(),
    }),
    z.object({ kind: z.literal('said'), socket, text: z.string() }),
    z.object({ kind: z.literal('lagging'), socket, unsentBytes: z.int() }),
    z.object({ kind: z.literal('left'), socket }),
  ]),
)
export type InboundBatch = z.infer<typeof InboundBatch>

/** From the room. Each distinct text is in it once, however many sockets get it. */
export const OutboundBatch = z.object({
  texts: z.array(z.string()),
  steps: z.array(
    z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('send'), text: z.int(), sockets: z.array(socket) }),
      z.object({ kind: z.literal('close'), socket, code: z.int() }),
    ]),
  ),
})
export type OutboundBatch = z.infer<typeof OutboundBatch>
