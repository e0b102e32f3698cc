import * as z from 'zod'

/** Needs a client token. */
export const LINKS_ROUTE = '/api/links'

/** The name in the status of the link to an Igloo room. */
export const IGLOO_LINK = 'Igloo Core Engine'

/** How a link to an outside system is doing. */
export const LinkStatus = z.object({
  name: z.string(),
  state: z.enum(['connected', 'waiting', 'failed']),
  /** Where it listens or connects to, and with whom. */
  detail: z.string(),
  /** `at` is in milliseconds since 1970. */
  lastError: z.object({ message: z.string(), at: z.number() }).nullable(),
})
export type LinkStatus = z.infer<typeof LinkStatus>

export const LinkList = z.object({ links: z.array(LinkStatus) })
export type LinkList = z.infer<typeof LinkList>
