import { ApiError, CONTENT_ROUTES, RasterList, type RasterInfo } from '@/lib/protocol/content'
import { IMPACT_ROUTES } from '@/lib/protocol/impacts'
import { parseJson } from '@/lib/protocol/json'
import type { LiveWish } from '@/lib/protocol/live'
import { MEDIA_ROUTES, MediaList, type MediaInfo } from '@/lib/protocol/media'
import type { Scenario } from '@/lib/protocol/plan'
import { WarpList, WarpMesh } from '@/lib/protocol/warp-mesh'
import { LiveSocket, type LiveListener } from './live/live-socket'

/** What the dome draws: files, streams and traffic. */
export interface Content {
  cityFile(path: string): Promise<Blob>
  raster(name: string): Promise<Blob>
  /** All of them, the one that a layer's name means, or the datasets under a path. */
  rasters(which?: { name: string } | { under: string }): Promise<RasterInfo[]>
  /** The map of an impact, by its name as a raster. */
  impactMap(name: string, scenario: Scenario): Promise<Blob>
  floodDepths(scenario: Scenario): Promise<Blob>
  /** Rejects with the cause if the file is missing or cannot be played. */
  media(name: string): Promise<MediaInfo>
  warpMeshes(): Promise<string[]>
  warpMesh(name: string): Promise<WarpMesh>
  live(wish: LiveWish, listener: LiveListener): LiveSocket
}

/** One stalled download must not hold back the whole stack for ever. */
const TIMEOUT_MS = 120_000
const BUSY = [429, 503]
const BUSY_TRIES = 6
const BUSY_WAIT_MS = 2000

type SearchFields = Record<string, string>

async function succeeded(response: Response): Promise<Response> {
  if (response.ok) return response
  const body = ApiError.safeParse(parseJson(await response.text())).data
  throw new Error(body?.error ?? `${response.url} answered with status ${response.status}`)
}

/** Content from the server that served this page. */
export function serverContent(token: string): Content {
  function request(path: string, query?: SearchFields, init?: RequestInit): Promise<Response> {
    const url = query ? `${path}?${new URLSearchParams(query)}` : path
    const headers = { Authorization: `Bearer ${token}` }
    return fetch(url, { ...init, headers, signal: AbortSignal.timeout(TIMEOUT_MS) })
  }

  async function get(path: string, query?: SearchFields): Promise<Response> {
    return succeeded(await request(path, query))
  }

  /** Waits out a restart of the process that computes, so that a map on show is not dropped. */
  async function compute(
    path: string,
    query: SearchFields | undefined,
    about: Scenario,
  ): Promise<Blob> {
    for (let tries = 1; ; tries++) {
      const response = await request(path, query, { method: 'POST', body: JSON.stringify(about) })
      if (!BUSY.includes(response.status) || tries === BUSY_TRIES) {
        return (await succeeded(response)).blob()
      }
      await new Promise((resolve) => setTimeout(resolve, BUSY_WAIT_MS))
    }
  }

  return {
    async cityFile(path) {
      const escaped = path.split('/').map(encodeURIComponent).join('/')
      return (await get(CONTENT_ROUTES.city + escaped)).blob()
    },
    async raster(name) {
      return (await get(CONTENT_ROUTES.raster, { name })).blob()
    },
    async rasters(which) {
      return RasterList.parse(await (await get(CONTENT_ROUTES.rasters, which)).json()).rasters
    },
    impactMap: (name, scenario) => compute(IMPACT_ROUTES.map, { name }, scenario),
    floodDepths: (scenario) => compute(IMPACT_ROUTES.water, undefined, scenario),
    async media(name) {
      const [info] = MediaList.parse(await (await get(MEDIA_ROUTES.list, { name })).json()).media
      if (!info || info.problem)
        throw new Error(info?.problem ?? `There is no media file "${name}"`)
      return info
    },
    async warpMeshes() {
      return WarpList.parse(await (await get(CONTENT_ROUTES.warp)).json()).meshes
    },
    async warpMesh(name) {
      return WarpMesh.parse(await (await get(CONTENT_ROUTES.warp, { name })).json())
    },
    live: (wish, listener) => new LiveSocket({ ...wish, token }, listener),
  }
}
