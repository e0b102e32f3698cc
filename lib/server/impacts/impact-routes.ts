import type { ServerResponse } from 'node:http'
import * as z from 'zod'
import type { ImpactTurn } from '@/lib/plan/impact-service'
import {
  IMPACT_RASTERS,
  IMPACT_ROUTES,
  impactRasterOf,
  type ImpactRaster,
} from '@/lib/protocol/impacts'
import type { Scenario } from '@/lib/protocol/plan'
import { describeProblem } from '@/lib/protocol/problem'
import { normalizeToken } from '@/lib/protocol/service'
import {
  bearerToken,
  HttpError,
  readBytes,
  requireMethod,
  sendJson,
  type Exchange,
  type Route,
  type RouteGuard,
} from '@/lib/server/http/exchange'
import { fewAtOnce } from '@/lib/server/http/throttles'
import type { CityImpacts } from './city-impacts'
import type { ImpactJob, ImpactJobKind, ImpactResults } from './impact-jobs'
import { ImpactProcessLost } from './impact-worker'

/** A plan of nothing but the longest walls. */
const MAX_BODY_BYTES = 5 * 2 ** 20

const ImpactQuery = z.object({
  lane: z.string().max(200).optional(),
  width: z.coerce.number().int().min(4).max(2048).optional(),
})

/** They keep nothing, so a dome on a plain service and the editor can ask about any plan. */
export function impactRoutes(impacts: CityImpacts, requireToken: RouteGuard): Route[] {
  async function scenarioIn(exchange: Exchange): Promise<string> {
    requireToken(exchange)
    requireMethod(exchange, 'POST')
    return String(await readBytes(exchange, MAX_BODY_BYTES)).trim()
  }

  async function figures(exchange: Exchange): Promise<void> {
    const scenario = await scenarioIn(exchange)
    sendJson(
      exchange.response,
      200,
      await resultOf(impacts, exchange, { kind: 'figures', scenario }),
    )
  }

  async function map(exchange: Exchange): Promise<void> {
    await sendMap(impacts, exchange, await scenarioIn(exchange))
  }

  async function water(exchange: Exchange): Promise<void> {
    const scenario = await scenarioIn(exchange)
    sendPng(exchange.response, await resultOf(impacts, exchange, { kind: 'water', scenario }))
  }

  return fewAtOnce([
    { path: IMPACT_ROUTES.figures, handle: figures },
    { path: IMPACT_ROUTES.map, handle: map },
    { path: IMPACT_ROUTES.water, handle: water },
  ])
}

/** Answers `/api/raster` for an impact's map, with the plan that the token's show has. */
export function impactRasterSender(
  impacts: CityImpacts,
  scenarioOf: (token: string) => Scenario | undefined,
): (exchange: Exchange) => Promise<void> {
  return (exchange) => {
    const scenario = scenarioOf(bearerToken(exchange.request) ?? '')
    return sendMap(impacts, exchange, JSON.stringify(scenario ?? {}))
  }
}

async function sendMap(impacts: CityImpacts, exchange: Exchange, scenario: string): Promise<void> {
  const job = {
    kind: 'map',
    scenario,
    raster: rasterIn(exchange),
    width: queryOf(exchange).width,
  } as const
  sendPng(exchange.response, await resultOf(impacts, exchange, job))
}

function rasterIn({ url }: Exchange): ImpactRaster {
  const name = url.searchParams.get('name') ?? ''
  const raster = impactRasterOf(name)
  if (raster) return raster
  throw new HttpError(404, `name: "${name}" is not one of ${IMPACT_RASTERS.join(', ')}`)
}

function queryOf({ url }: Exchange): z.infer<typeof ImpactQuery> {
  const query = ImpactQuery.safeParse(Object.fromEntries(url.searchParams))
  if (query.success) return query.data
  throw new HttpError(400, describeProblem(query.error))
}

async function resultOf<Kind extends ImpactJobKind>(
  impacts: CityImpacts,
  exchange: Exchange,
  job: ImpactJob<Kind>,
): Promise<ImpactResults[Kind]> {
  const result = await impacts.ask(job, turnOf(exchange)).catch((error: unknown) => {
    if (!(error instanceof ImpactProcessLost)) throw error
    throw new HttpError(503, `Impacts cannot be computed just now. ${error.message}`)
  })
  if (result) return result
  throw new HttpError(409, 'A later request in its lane has taken its place')
}

/** A lane belongs to one token and one thing that is asked for, so nobody overtakes anyone else. */
function turnOf(exchange: Exchange): ImpactTurn {
  const { request, response, url } = exchange
  const { lane } = queryOf(exchange)
  const left = new AbortController()
  if (request.socket.destroyed) left.abort()
  response.once('close', () => left.abort())
  const token = normalizeToken(bearerToken(request) ?? '')
  const owned = [token, url.pathname, url.searchParams.get('name'), lane]
  return { lane: lane ? JSON.stringify(owned) : undefined, signal: left.signal }
}

function sendPng(response: ServerResponse, png: Uint8Array): void {
  const headers = { 'content-type': 'image/png', 'cache-control': 'no-store' }
  response.writeHead(200, { ...headers, 'content-length': png.length }).end(png)
}
