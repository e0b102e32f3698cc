// Files that phones load use zod/mini, which is a tenth of the size.
import * as z from 'zod/mini'

export const RELAY_PATH = '/ws/'
export const CODE_LENGTH = 4
/** Consonants only, so that a code never spells a word. */
export const CODE_ALPHABET = 'BCDFGHJKLMNPQRSTVWXZ'
export const MAX_NAME_LENGTH = 40

export const Role = z.enum(['host', 'client', 'guest'])
export type Role = z.infer<typeof Role>

/** Of a host: the requests for plans, proposals, floods and comparing, and `impact/…` rasters. */
export const KNOWS_PLANS = 'plan'
/** Of a host: `MediaRequest`. */
export const KNOWS_MEDIA = 'media'

/** A peer's first message. `token` is a service token or a session's code. */
export const Greeting = z.object({
  token: z.string(),
  name: z.nullish(z.union([z.string(), z.number()])),
  resume: z.nullish(z.boolean()),
  /** Refuses a token of another role, before a host token pasted by mistake can kick the host. */
  expectRole: z.nullish(Role),
  device: z.nullish(z.string().check(z.minLength(16), z.maxLength(64))),
  /** What a host knows besides the first twin requests, such as `KNOWS_PLANS`. */
  knows: z.nullish(z.array(z.string())),
  /** With a host token: joins beside the host, is sent all that it is, and replaces nobody. */
  display: z.nullish(z.boolean()),
})
export type Greeting = z.infer<typeof Greeting>

export const ServerEvent = z.discriminatedUnion('type', [
  z.object({ type: z.literal('server_connect'), message: z.string() }),
  z.object({ type: z.literal('server_authorized'), message: z.string() }),
  z.object({ type: z.literal('server_code'), code: z.string() }),
  z.object({
    type: z.literal('server_join'),
    role: Role,
    user: z.string(),
    name: z.optional(z.string()),
  }),
  z.object({ type: z.literal('server_leave'), role: Role, user: z.string() }),
  z.object({ type: z.literal('server_disconnect'), message: z.string() }),
  z.object({ type: z.literal('server_error'), message: z.string() }),
])
export type ServerEvent = z.infer<typeof ServerEvent>

/** Browsers cannot send WebSocket pings, so the relay itself answers this message. */
export const HEARTBEAT = { ping: 'kupol_ping', pong: 'kupol_pong' } as const

export const CloseCode = {
  /** The server is stopping. Come back. */
  restarting: 1012,
  /** Too slow or too many right now. Come back. */
  tryAgain: 1013,
  /** Follows `server_disconnect`. Coming back unasked would be wrong. */
  kicked: 4000,
  /** Follows the `server_error` for a first message that can never succeed. */
  refused: 4001,
} as const

export const Kick = {
  sessionEnded: 'Session ended by host',
  newHost: 'Kicked by new host',
  newDevice: 'Replaced by a newer connection',
  tokenRotated: 'Token was rotated',
  serviceRemoved: 'Service was removed',
  serviceChanged: 'Service settings were changed',
  removed: 'Removed by the presenter',
} as const
export type Kick = (typeof Kick)[keyof typeof Kick]

export const INVALID_TOKEN = 'Invalid token'
/** Refuses a new guest's greeting. A removed guest's is refused with `Kick.removed`. */
export const ROOM_LOCKED = 'The room is locked'

/** Reads a code as people type it: in either case, with any spaces. */
export function normalizeCode(typed: string): string {
  return typed.replace(/\s/g, '').toUpperCase()
}
