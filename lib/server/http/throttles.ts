// Bounds on how much costly work requests can have under way at once.
import { normalizeToken } from '@/lib/protocol/service'
import { bearerToken, HttpError, type Exchange, type Route } from './exchange'

/** More than a dashboard asks for at once. Each can hold a whole round, or an upload, meanwhile. */
export const MOST_AT_ONCE = 16

/** Counts by token, so that one service cannot use up another's share. */
export function fewAtOnce(routes: Route[]): Route[] {
  const underWay = new Map<string, number>()
  function count(token: string, change: number): void {
    const requests = (underWay.get(token) ?? 0) + change
    if (requests > 0) underWay.set(token, requests)
    else underWay.delete(token)
  }

  async function handle(route: Route, exchange: Exchange): Promise<void> {
    const token = normalizeToken(bearerToken(exchange.request) ?? '')
    if (underWay.get(token) === MOST_AT_ONCE) {
      exchange.response.setHeader('retry-after', 1)
      throw new HttpError(
        429,
        `This token has ${MOST_AT_ONCE} such requests under way. Wait for one.`,
      )
    }
    count(token, 1)
    try {
      await route.handle(exchange)
    } finally {
      count(token, -1)
    }
  }
  return routes.map((route) => ({ ...route, handle: (exchange) => handle(route, exchange) }))
}

let queue: Promise<unknown> = Promise.resolve()

/**
 * For work that takes a core or a pool thread, such as drawing a picture. One at a time leaves the
 * others to the show and to the pages' files, and nothing is done for a peer who has left.
 */
export function inTurn<Result>(
  { request }: Exchange,
  work: () => Promise<Result>,
): Promise<Result> {
  const result = queue.then(() => {
    if (request.socket.destroyed) throw new HttpError(400, 'The request was withdrawn')
    return work()
  })
  queue = result.catch(() => {})
  return result
}
