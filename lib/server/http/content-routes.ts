import { basename, dirname } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { CITY_FILES } from '@/lib/protocol/city'
import { CONTENT_ROUTES, RasterInfo } from '@/lib/protocol/content'
import { isMissing } from '@/lib/protocol/system-error'
import { frameOf, type StoredCity } from '@/lib/server/cities/city-folders'
import { tilesAsGlb } from '@/lib/server/cities/tiles-as-glb'
import { refit } from '@/lib/server/datasets/refit'
import type { ComputedRaster, Raster, Rasters } from '@/lib/server/rasters'
import { flatMapInSlices } from '@/lib/server/slices'
import { listWarpMeshes, warpMeshReader } from '@/lib/server/warp-meshes'
import {
  HttpError,
  JSON_HEADERS,
  requireReadOnly,
  sendLongJson,
  type Exchange,
  type Route,
  type RouteGuard,
} from './exchange'
import { NO_FILE, sendFile } from './send-file'
import { inTurn } from './throttles'

export interface ContentOptions {
  city: () => StoredCity
  rasters: Rasters
  /** Where the warp meshes are. */
  dataRoot: string
  packageRoot: string
  requireToken: RouteGuard
  /** Answers for a raster that has no file. */
  sendComputed: (exchange: Exchange) => Promise<void>
}

/** The city and the datasets, for hosts and clients. */
export function contentRoutes(options: ContentOptions): Route[] {
  const { city, rasters, dataRoot, packageRoot, requireToken, sendComputed } = options
  const readMesh = warpMeshReader(dataRoot, packageRoot)

  function guard(exchange: Exchange): void {
    requireToken(exchange)
    requireReadOnly(exchange)
  }

  async function cityFile(exchange: Exchange): Promise<void> {
    guard(exchange)
    const path = exchange.url.pathname.slice(CONTENT_ROUTES.city.length)
    const isTiled = path === CITY_FILES.mesh && city().manifest.format > 1
    await (isTiled ? sendGlb(exchange, city()) : sendFile(exchange, city().folder, path))
  }

  async function find(name: string): Promise<Raster | ComputedRaster> {
    const found = await rasters.find(name)
    if (found) return found
    throw new HttpError(404, `raster: "${name}" is not in the datasets or the city's layers`)
  }

  async function rasterFile(exchange: Exchange): Promise<void> {
    guard(exchange)
    const { path, drawnFor } = await find(exchange.url.searchParams.get('name') ?? '')
    if (path === undefined) return sendComputed(exchange)
    if (!drawnFor) return sendFile(exchange, dirname(path), encodeURIComponent(basename(path)))
    const png = await inTurn(exchange, () => refit(path, drawnFor, frameOf(city())))
    exchange.response
      .writeHead(200, { 'content-type': 'image/png', 'cache-control': 'no-store' })
      .end(png)
  }

  async function listed(query: URLSearchParams): Promise<RasterInfo[]> {
    const [name, under] = [query.get('name'), query.get('under')]
    if (name !== null) return [await find(name)]
    return under === null ? rasters.list() : rasters.listUnder(under)
  }

  async function rasterList(exchange: Exchange): Promise<void> {
    guard(exchange)
    const found = await listed(exchange.url.searchParams)
    // Parsing drops each file's path on this machine.
    const rasters = await flatMapInSlices(found, (raster) => [RasterInfo.parse(raster)])
    await sendLongJson(exchange.response, { rasters })
  }

  async function warp(exchange: Exchange): Promise<void> {
    guard(exchange)
    const { url, response } = exchange
    const name = url.searchParams.get('name')
    if (!name) return sendLongJson(response, { meshes: await listWarpMeshes(dataRoot) })
    const json = await inTurn(exchange, () => readMesh(name))
    await pipeline(json, response.writeHead(200, JSON_HEADERS))
  }

  return [
    { path: CONTENT_ROUTES.city, handle: cityFile },
    { path: CONTENT_ROUTES.raster, handle: rasterFile },
    { path: CONTENT_ROUTES.rasters, handle: rasterList },
    { path: CONTENT_ROUTES.warp, handle: warp },
  ]
}

async function sendGlb({ request, response }: Exchange, city: StoredCity): Promise<void> {
  const headers = { 'cache-control': 'private, no-cache', etag: `"${city.version}"` }
  if (request.headers['if-none-match'] === headers.etag)
    return void response.writeHead(304, headers).end()
  const glb = await tilesAsGlb(city.folder, city.manifest.credit).catch((error: unknown) => {
    throw isMissing(error) ? NO_FILE : error
  })
  response.writeHead(200, {
    ...headers,
    'content-type': 'model/gltf-binary',
    'content-length': glb.byteLength,
  })
  await pipeline(request.method === 'HEAD' ? [] : glb.chunks, response)
}
