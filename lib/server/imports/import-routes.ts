import { stat } from 'node:fs/promises'
import type * as z from 'zod'
import {
  CITY_IMPORT_ROUTES,
  CITY_UPLOAD_LIMITS,
  CityKeeping,
  CityOrder,
} from '@/lib/protocol/city-import'
import { parseJson } from '@/lib/protocol/json'
import { describeProblem } from '@/lib/protocol/problem'
import { sendPreview } from '@/lib/server/cities/city-routes'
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
import { fewAtOnce } from '@/lib/server/http/throttles'
import { receiveUpload } from '@/lib/server/http/upload'
import { CityImports, type CityImportsOptions } from './city-imports'

const MAX_BODY_BYTES = 2 ** 18
const PREVIEW_WIDTH = 1280

type ImportAction = (exchange: Exchange, id: string | null) => Promise<void> | void

/** The dashboard's import of a city. `close` discards one that is unfinished. */
export function cityImportRoutes(
  given: Omit<CityImportsOptions, 'limits'> & Partial<CityImportsOptions>,
  requireClient: RouteGuard,
): { routes: Route[]; close: () => Promise<void> } {
  const { importer, limits = CITY_UPLOAD_LIMITS } = given
  const imports = new CityImports({ ...given, limits })

  function route(path: string, actions: Record<string, ImportAction>): Route {
    async function handle(exchange: Exchange): Promise<void> {
      requireClient(exchange)
      requireMethod(exchange, ...Object.keys(actions))
      const { request, response, url } = exchange
      await actions[request.method ?? '']?.(exchange, url.searchParams.get('id'))
      sendJson(response, 200, await imports.state())
    }
    return { path, handle }
  }

  async function run(exchange: Exchange, id: string | null): Promise<void> {
    const order = await bodyOf(exchange, CityOrder)
    await imports.change(id, (draft) => draft.run(order))
  }

  /** Into a folder of its own first, so that an upload that breaks off leaves no half of a file. */
  async function addFiles(exchange: Exchange, id: string | null): Promise<void> {
    const left = Math.max(0, Number.parseInt(exchange.url.searchParams.get('left') ?? '') || 0)
    await imports.change(id, (draft) => draft.expect(left))
    await importer.withScratch(async (folder) => {
      let count = 0
      const { files } = await receiveUpload(exchange, {
        folder,
        maxBytes: limits.bytes + MAX_BODY_BYTES,
        mostFiles: CITY_UPLOAD_LIMITS.filesAtOnce,
        storedName: () => String(count++),
        keepsFolders: true,
      })
      const arrived = await Promise.all(
        files.map(async (file) => ({ ...file, bytes: (await stat(file.path)).size })),
      )
      await imports.change(id, (draft) => draft.add(arrived))
    })
  }

  async function preview(exchange: Exchange): Promise<void> {
    requireClient(exchange)
    requireReadOnly(exchange)
    const { folder } = imports.draftOf(exchange.url.searchParams.get('id'))
    await sendPreview(exchange, folder, PREVIEW_WIDTH)
  }

  const routes = [
    route(CITY_IMPORT_ROUTES.draft, {
      GET: () => {},
      POST: () => imports.begin(),
      PUT: run,
      DELETE: (_, id) => imports.discard(id),
    }),
    ...fewAtOnce([route(CITY_IMPORT_ROUTES.files, { POST: addFiles })]),
    route(CITY_IMPORT_ROUTES.stop, {
      POST: (_, id) => imports.change(id, (draft) => draft.stop()),
    }),
    route(CITY_IMPORT_ROUTES.keep, {
      POST: async (exchange, id) => imports.keep(id, await bodyOf(exchange, CityKeeping)),
    }),
    { path: CITY_IMPORT_ROUTES.preview, handle: preview },
  ]
  return { routes, close: () => imports.close() }
}

async function bodyOf<Body>(exchange: Exchange, schema: z.ZodType<Body>): Promise<Body> {
  const body = schema.safeParse(parseJson(String(await readBytes(exchange, MAX_BODY_BYTES))))
  if (body.success) return body.data
  throw new HttpError(400, describeProblem(body.error))
}
