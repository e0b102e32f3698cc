import { sep } from 'node:path'
import {
  COMPANION_FILE,
  DATASET_ROUTE,
  DatasetOptions,
  MAX_UPLOAD_BYTES,
  type DatasetSummary,
} from '@/lib/protocol/dataset'
import { describeProblem, UserError } from '@/lib/protocol/problem'
import { SystemFailure } from '@/lib/protocol/system-error'
import {
  HttpError,
  requireMethod,
  sendJson,
  type Exchange,
  type Route,
  type RouteGuard,
} from '@/lib/server/http/exchange'
import { receiveUpload } from '@/lib/server/http/upload'
import { safeFileName } from '@/lib/server/raster-names'

const MOST_FILES = 12

interface DatasetRouteOptions {
  requireClient: RouteGuard
  /** Lends an empty folder. */
  withScratch: <Result>(work: (folder: string) => Promise<Result>) => Promise<Result>
  add: (path: string, options: DatasetOptions) => Promise<DatasetSummary>
  maxBytes?: number
}

export function datasetRoute(given: DatasetRouteOptions): Route {
  const { requireClient, withScratch, add, maxBytes = MAX_UPLOAD_BYTES } = given

  async function upload(exchange: Exchange, folder: string): Promise<void> {
    const rules = { folder, maxBytes, mostFiles: MOST_FILES, storedName: safeFileName }
    const { files, fields } = await receiveUpload(exchange, rules)
    const paths = files.map(({ path }) => path)
    const options = DatasetOptions.safeParse(fields)
    if (!options.success) throw new HttpError(400, describeProblem(options.error))
    const [path = paths[0], ...more] = paths.filter((each) => !COMPANION_FILE.test(each))
    if (!path || more.length > 0) {
      throw new HttpError(400, 'Send one dataset at a time, with any files that describe it.')
    }

    // The user knows the files by their names, not by where they were put.
    const local = (text: string): string => text.split(folder + sep).join('')
    try {
      const summary = await add(path, options.data)
      const [read, warnings] = [summary.read.map(local), summary.warnings.map(local)]
      sendJson(exchange.response, 201, { ...summary, read, warnings })
    } catch (error) {
      if (!(error instanceof UserError) || error instanceof SystemFailure) throw error
      const { needs, message } = error
      sendJson(exchange.response, needs === 'replace' ? 409 : 422, { error: local(message), needs })
    }
  }

  return {
    path: DATASET_ROUTE,
    handle(exchange) {
      requireClient(exchange)
      requireMethod(exchange, 'POST')
      return withScratch((folder) => upload(exchange, folder))
    },
  }
}
