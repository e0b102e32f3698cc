// What crosses a wire. A letter holds all that happened in one turn of its sender's event loop.
import * as z from 'zod'
import { Greeting } from '@/lib/protocol/relay'

/** The gateway's own number for a socket. */
const socket = z.int()

/** A greeting, and what the front door found out about it. */
export const Arrival = z.object({ greeting: Greeting, isHeldUp: z.boolean() })
export type Arrival = z.infer<typeof Arrival>

/** From the node that has the sockets to the node that has the room. */
export const Inbound = z.array(
  z.discriminatedUnion('kind', [
    z.object({
      kind: z.literal('arrived'),
      socket,
      address: z.string(),
      arrival: Arrival,
      /** How long the socket has been open, since nodes share no clock. */
      ageMs: z.number().optional(),
    }),
    z.object({ kind: z.literal('said'), socket, text: z.string() }),
    z.object({ kind: z.literal('lagging'), socket, unsentBytes: z.int() }),
    z.object({ kind: z.literal('left'), socket }),
  ]),
)
export type Inbound = z.infer<typeof Inbound>

/** From the room. Each distinct text is in it once, however many sockets get it. */
export const Outbound = z.object({
  texts: z.array(z.string()),
  steps: z.array(
    z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('send'), text: z.int(), sockets: z.array(socket) }),
      z.object({ kind: z.literal('close'), socket, code: z.int() }),
    ]),
  ),
})
export type Outbound = z.infer<typeof Outbound>
