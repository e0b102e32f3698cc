import { HttpError, type Route } from '@/lib/server/http/exchange'
import type { Health } from '@/lib/server/http/health-route'
import { createSite, type Site, type SiteOptions } from '@/lib/server/http/site'
import { RedisFailure } from '@/lib/server/storage/redis/client'
import { REDIS_EMPTIED } from '@/lib/server/storage/redis/redis-services'

export const OUT_OF_TOUCH = 'The server cannot use Redis just now. Its log says why.'

export interface NodeSiteOptions extends SiteOptions {
  health: () => Health
  /** Takes up what was changed through another node. */
  catchUp: () => Promise<void>
}

/** The site of a node, where the next request may well go to another. */
export function createNodeSite(options: NodeSiteOptions): Site {
  const { health, catchUp, log } = options

  const inStep = (route: Route): Route => ({
    path: route.path,
    async handle(exchange) {
      const { failure } = health()
      // Tokens and the admin's password are gone too, and would be refused as wrong.
      if (failure === REDIS_EMPTIED) throw new HttpError(503, failure)
      try {
        // A dome that hears of a new city from one node may fetch it from this one at once.
        if (!failure) await catchUp()
        await route.handle(exchange)
      } catch (error) {
        if (!(error instanceof RedisFailure)) throw error
        log.error({ cause: error.message }, 'a request failed')
        throw new HttpError(503, health().failure ?? OUT_OF_TOUCH)
      }
    },
  })

  return createSite({ ...options, routes: options.routes.map(inStep) })
}
