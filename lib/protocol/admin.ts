import * as z from 'zod'
import { Service, TokenRole } from './service'

/** All but signing in need `Authorization: Bearer KEY`, with the key of a `Login`. */
export const ADMIN_API = '/api/admin/'

/** Space around it does not count, and neither does how a keyboard composes its accents. */
const TypedPassword = z.string().trim().normalize()

export const NewPassword = TypedPassword.min(8, 'A password needs at least 8 characters.')
  .max(200, 'A password has at most 200 characters.')
  .regex(/^[^\p{Cc}\ufffd]*$/u, 'A password must be one line of UTF-8 text.')

export const Credentials = z.strictObject({ password: TypedPassword })

export const Login = z.object({ key: z.string() })
export type Login = z.infer<typeof Login>

export const ServiceDraft = z
  .strictObject(Service.omit({ id: true }).shape)
  .partial({ hostToken: true, clientToken: true, guests: true, show: true })
export type ServiceDraft = z.infer<typeof ServiceDraft>

export const ServiceEdit = ServiceDraft.pick({ name: true, guests: true, show: true }).partial()
export type ServiceEdit = z.infer<typeof ServiceEdit>

export const Rotation = z.strictObject({ role: TokenRole })

export const LiveSession = z.object({
  code: z.string(),
  /** Milliseconds since 1970. */
  startedAt: z.number(),
  /** It waits for a host that drops, instead of ending. */
  resumable: z.boolean(),
})
export type LiveSession = z.infer<typeof LiveSession>

/** Who is in a service now. Clients can be there before a host has opened a session. */
export const Attendance = z.object({
  connected: z.object({
    host: z.boolean(),
    /** Missing while there are none. */
    displays: z.number().optional(),
    clients: z.number(),
    guests: z.number(),
  }),
  session: LiveSession.nullable(),
})
export type Attendance = z.infer<typeof Attendance>

export const LiveService = Service.extend(Attendance.shape)
export type LiveService = z.infer<typeof LiveService>

export const Overview = z.object({
  /** Where other machines find the server. */
  publicOrigin: z.string(),
  services: z.array(LiveService),
})
export type Overview = z.infer<typeof Overview>
