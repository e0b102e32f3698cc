import * as z from 'zod'
import { CODE_ALPHABET, CODE_LENGTH, normalizeCode } from './relay'

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i
const CODE = new RegExp(`^[${CODE_ALPHABET}]{${CODE_LENGTH}}$`)

/** Omni's tokens are UUIDs, which it reads in either case, and hosts read them from files. */
export function normalizeToken(sent: string): string {
  const token = sent.trim()
  return UUID.test(token) ? token.toLowerCase() : token
}

export const Token = z
  .string()
  .transform(normalizeToken)
  .pipe(
    z
      .string()
      .regex(/^[!-~]{1,200}$/, 'a token is 1 to 200 ASCII characters without spaces')
      .refine((token) => !CODE.test(normalizeCode(token)), 'a token must not look like a code'),
  )

const ServiceName = z
  .string()
  .trim()
  .normalize()
  .min(1, 'a service needs a name')
  .max(60, 'a name has at most 60 characters')
  .regex(/^\P{Cc}*$/u, 'a name cannot hold control characters')

export const Service = z.object({
  id: z.string(),
  name: ServiceName,
  hostToken: Token,
  clientToken: Token,
  /** Hosts get a code that guests can join with. */
  guests: z.boolean(),
  /** A director stands between the guests and the host. */
  show: z.boolean(),
})
export type Service = z.infer<typeof Service>

export const TokenRole = z.enum(['host', 'client'])
export type TokenRole = z.infer<typeof TokenRole>

/** The service that a token opens, and in which role. */
export interface Door {
  service: Service
  role: TokenRole
}

export function doorOf(services: readonly Service[], sent: string): Door | undefined {
  const token = normalizeToken(sent)
  for (const service of services) {
    if (service.hostToken === token) return { service, role: 'host' }
    if (service.clientToken === token) return { service, role: 'client' }
  }
  return undefined
}
