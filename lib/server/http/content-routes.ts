import { basename, dirname } from 'node:path'
import send from 'send'
import { CITY_LAYER_HEADER, CONTENT_ROUTES } from '@/lib/protocol/content'
import type { City } from '@/lib/server/cities'
import { findRaster } from '@/lib/server/rasters'
import { bearerToken, HttpError, requireReadOnly, type Exchange, type Route } from './exchange'

export interface ContentOptions {
  city: City
  datasets: string
  isToken: (token: string) => boolean
}

/** The city and the datasets, for hosts and clients. */
export function contentRoutes({ city, datasets, isToken }: ContentOptions): Route[] {
  function guard(exchange: Exchange): void {
    const token = bearerToken(exchange.request)
    if (!token || !isToken(token)) throw new HttpError(401, 'This needs a host or client token')
    requireReadOnly(exchange)
  }

  async function cityFile(exchange: Exchange): Promise<void> {
    guard(exchange)
    await sendFile(exchange, city.folder, exchange.url.pathname.slice(CONTENT_ROUTES.city.length))
  }

  async function raster(exchange: Exchange): Promise<void> {
    guard(exchange)
    const name = exchange.url.searchParams.get('name') ?? ''
    const found = await findRaster(name, datasets, city)
    if (!found) {
      throw new HttpError(404, `raster: "${name}" is not in the datasets or the city's layers`)
    }
    if (found.cityLayer) exchange.response.setHeader(CITY_LAYER_HEADER, found.cityLayer)
    await sendFile(exchange, dirname(found.path), encodeURIComponent(basename(found.path)))
  }

  return [
    { path: CONTENT_ROUTES.city, handle: cityFile },
    { path: CONTENT_ROUTES.raster, handle: raster },
  ]
}

function sendFile({ request, response }: Exchange, root: string, path: string): Promise<void> {
  response.setHeader('cache-control', 'private, no-cache')
  return new Promise((resolve, reject) => {
    const fail = ({ status = 404 }: { status?: number }): void =>
      reject(new HttpError(status, status === 404 ? 'There is no such file' : 'Cannot send that'))
    response.once('close', resolve)
    send(request, path, { root, index: false, cacheControl: false })
      .on('error', fail)
      .on('directory', () => fail({}))
      .pipe(response)
  })
}
