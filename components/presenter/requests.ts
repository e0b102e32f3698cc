import type { Aim, ShowRequest } from '@/lib/protocol/show-request'
import type { PresenterShowState } from '@/lib/protocol/show-state'

/** A request as a panel writes it, before its hook adds the `type`. */
export type WithoutType<Request> = Request extends unknown ? Omit<Request, 'type'> : never

export const NOT_SENT = 'That was not sent, because there is no connection to the server.'

/** A state with the `performance.now()` of its arrival, from which its clocks run on. */
export type LiveShow = PresenterShowState & { receivedAt: number }

/** A request expires after this long. By then the page has given the connection up, and told the presenter so. */
const PATIENCE_MS = 10_000

/** These actions mean something only at the step of the story that the presenter was looking at. */
const STEPS = new Set<ShowRequest['action']>([
  'next',
  'previous',
  'goto',
  'open',
  'close',
  'reveal',
  'reset',
  'timer',
  'dismiss',
])

export function preconditionOf(action: ShowRequest['action'], { code, moment }: LiveShow): Aim {
  if (STEPS.has(action)) return { moment }
  // Settings belong to the service, whoever its audience is.
  return code === null || action === 'configure' ? {} : { code }
}

/** On the server's clock, for a request that is sent now. */
export function deadlineBy({ clock, receivedAt }: LiveShow): number {
  return Math.round(clock + performance.now() - receivedAt + PATIENCE_MS)
}
