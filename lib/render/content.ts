import { ApiError, CITY_LAYER_HEADER, CONTENT_ROUTES } from '@/lib/protocol/content'
import { parseJson } from '@/lib/protocol/json'

export interface Raster {
  file: Blob
  /** Which of the city's derived layers this is, if any. */
  cityLayer: string | null
}

/** The files that the dome draws. */
export interface Content {
  cityFile(path: string): Promise<Blob>
  raster(name: string): Promise<Raster>
}

/** One stalled download must not hold back the whole stack for ever. */
const TIMEOUT_MS = 120_000

/** Content from the server that served this page. */
export function serverContent(token: string): Content {
  async function get(url: string): Promise<Response> {
    const headers = { Authorization: `Bearer ${token}` }
    const response = await fetch(url, { headers, signal: AbortSignal.timeout(TIMEOUT_MS) })
    if (response.ok) return response
    const body = ApiError.safeParse(parseJson(await response.text())).data
    throw new Error(body?.error ?? `${url} answered with status ${response.status}`)
  }

  return {
    async cityFile(path) {
      const escaped = path.split('/').map(encodeURIComponent).join('/')
      return (await get(CONTENT_ROUTES.city + escaped)).blob()
    },
    async raster(name) {
      const response = await get(`${CONTENT_ROUTES.raster}?${new URLSearchParams({ name })}`)
      return { file: await response.blob(), cityLayer: response.headers.get(CITY_LAYER_HEADER) }
    },
  }
}
