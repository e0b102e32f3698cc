import { basename, dirname } from 'node:path'
import send from 'send'
import { CONTENT_ROUTES, RasterList } from '@/lib/protocol/content'
import { frameOf, type City } from '@/lib/server/cities/city-folders'
import { refit } from '@/lib/server/datasets/refit'
import type { Raster, Rasters } from '@/lib/server/rasters'
import { listWarpMeshes, readWarpMesh } from '@/lib/server/warp-meshes'
import {
  HttpError,
  requireReadOnly,
  sendJson,
  type Exchange,
  type Guard,
  type Route,
} from './exchange'

export interface ContentOptions {
  city: () => City
  rasters: Rasters
  /** Where the warp meshes are. */
  dataRoot: string
  requireToken: Guard
}

/** The city and the datasets, for hosts and clients. */
export function contentRoutes({ city, rasters, dataRoot, requireToken }: ContentOptions): Route[] {
  function guard(exchange: Exchange): void {
    requireToken(exchange)
    requireReadOnly(exchange)
  }

  async function cityFile(exchange: Exchange): Promise<void> {
    guard(exchange)
    await sendFile(exchange, city().folder, exchange.url.pathname.slice(CONTENT_ROUTES.city.length))
  }

  async function find(name: string): Promise<Raster> {
    const found = await rasters.find(name)
    if (found) return found
    throw new HttpError(404, `raster: "${name}" is not in the datasets or the city's layers`)
  }

  async function rasterFile(exchange: Exchange): Promise<void> {
    guard(exchange)
    const { path, drawnFor } = await find(exchange.url.searchParams.get('name') ?? '')
    if (!drawnFor) return sendFile(exchange, dirname(path), encodeURIComponent(basename(path)))
    const png = await refit(path, drawnFor, frameOf(city()))
    exchange.response
      .writeHead(200, { 'content-type': 'image/png', 'cache-control': 'no-store' })
      .end(png)
  }

  async function listed(query: URLSearchParams): Promise<Raster[]> {
    const [name, under] = [query.get('name'), query.get('under')]
    if (name !== null) return [await find(name)]
    return under === null ? rasters.list() : rasters.listUnder(under)
  }

  async function rasterList(exchange: Exchange): Promise<void> {
    guard(exchange)
    // Parsing drops each file's path on this machine.
    const list = RasterList.parse({ rasters: await listed(exchange.url.searchParams) })
    sendJson(exchange.response, 200, list)
  }

  async function warp(exchange: Exchange): Promise<void> {
    guard(exchange)
    const name = exchange.url.searchParams.get('name')
    const body = name
      ? await readWarpMesh(dataRoot, name)
      : { meshes: await listWarpMeshes(dataRoot) }
    sendJson(exchange.response, 200, body)
  }

  return [
    { path: CONTENT_ROUTES.city, handle: cityFile },
    { path: CONTENT_ROUTES.raster, handle: rasterFile },
    { path: CONTENT_ROUTES.rasters, handle: rasterList },
    { path: CONTENT_ROUTES.warp, handle: warp },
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
