import { HttpError, sendJson, type Route } from '@/lib/server/http/exchange'
import { createSite, type Site, type SiteOptions } from '@/lib/server/http/site'
import { RedisFailure } from '@/lib/server/storage/redis/client'

const OUT_OF_TOUCH = 'The server cannot use Redis just now. Its log says why.'

export interface NodeSiteOptions extends SiteOptions {
  isInTouch: () => boolean
  /** Takes up what was changed through another node. */
  catchUp: () => Promise<void>
}

/** The site of a node, where the next request may well go to another. */
export function createNodeSite(options: NodeSiteOptions): Site {
  const { isInTouch, catchUp, log } = options

  const inStep = (route: Route): Route => ({
    path: route.path,
    async handle(exchange) {
      try {
        // A dome that hears of a new city from one node may fetch it from this one at once.
        if (isInTouch()) await catchUp()
        await route.handle(exchange)
      } catch (error) {
        if (!(error instanceof RedisFailure)) throw error
        log.error({ cause: error.message }, 'a request failed')
        throw new HttpError(503, OUT_OF_TOUCH)
      }
    },
  })

  const site = createSite({ ...options, routes: options.routes.map(inStep) })
  return {
    ...site,
    request(request, response) {
      const isHealthCheck = request.url?.split('?')[0] === '/healthz'
      if (isHealthCheck && !isInTouch()) sendJson(response, 503, { error: OUT_OF_TOUCH })
      else site.request(request, response)
    },
  }
}
