import { join } from 'node:path'
import { CITY_FILES } from '@/lib/protocol/city'
import { CITY_ROUTES, CityChoice, type CityList } from '@/lib/protocol/city-list'
import { parseJson } from '@/lib/protocol/json'
import type { DataFolder } from '@/lib/server/data-folder'
import {
  HttpError,
  readBytes,
  requireMethod,
  requireReadOnly,
  sendJson,
  type Exchange,
  type Route,
  type RouteGuard,
} from '@/lib/server/http/exchange'
import { redraw } from '@/lib/server/http/redraw'
import { inTurn } from '@/lib/server/http/throttles'
import type { Cities } from './cities'
import { cityFolder } from './city-folders'

const MAX_BODY_BYTES = 1000
const PREVIEW_WIDTH = 480

export function cityRoutes(cities: Cities, data: DataFolder, requireClient: RouteGuard): Route[] {
  async function list(exchange: Exchange): Promise<void> {
    requireClient(exchange)
    requireMethod(exchange, 'GET', 'HEAD', 'PUT')
    if (exchange.request.method === 'PUT') {
      const choice = CityChoice.safeParse(
        parseJson(String(await readBytes(exchange, MAX_BODY_BYTES))),
      ).data
      if (!choice)
        throw new HttpError(400, 'name must be that of a city, or null for the built-in town')
      await cities.choose(choice.name)
    }
    sendJson(exchange.response, 200, { cities: await cities.list() } satisfies CityList)
  }

  async function preview(exchange: Exchange): Promise<void> {
    requireClient(exchange)
    requireReadOnly(exchange)
    const folder = cityFolder(data, exchange.url.searchParams.get('name'))
    await sendPreview(exchange, folder, PREVIEW_WIDTH)
  }

  return [
    { path: CITY_ROUTES.list, handle: list },
    { path: CITY_ROUTES.preview, handle: preview },
  ]
}

export async function sendPreview(
  exchange: Exchange,
  folder: string,
  width: number,
): Promise<void> {
  const bytes = await inTurn(exchange, () =>
    redraw(join(folder, CITY_FILES.preview), (image) => image.resize(width).webp()),
  )
  exchange.response
    .writeHead(200, { 'content-type': 'image/webp', 'cache-control': 'no-store' })
    .end(bytes)
}
