import { createWriteStream } from 'node:fs'
import { join, sep } from 'node:path'
import { Transform } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import busboy from 'busboy'
import { megabytes } from '@/lib/city/wording'
import {
  COMPANION_FILE,
  DATASET_ROUTE,
  DatasetOptions,
  MAX_UPLOAD_BYTES,
  type DatasetSummary,
} from '@/lib/protocol/dataset'
import { describeProblem, errorMessage, UserError } from '@/lib/protocol/problem'
import { asSystemFailure, errorCode, SystemFailure } from '@/lib/protocol/system-error'
import {
  HttpError,
  requireMethod,
  sendJson,
  type Exchange,
  type Route,
  type RouteGuard,
} from '@/lib/server/http/exchange'
import { safeFileName } from '@/lib/server/raster-names'
import { giveWay } from '@/lib/server/slices'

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
    const { paths, fields } = await receiveUpload(exchange, folder, maxBytes)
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

const LIMITS = { files: 12, fields: 20, fieldSize: 8192, parts: 64 }

interface ReceivedUpload {
  paths: string[]
  fields: Record<string, string>
}

/** Streams a form's files into an empty folder, under names that cannot lead out of it. */
function receiveUpload(
  { request, response }: Exchange,
  folder: string,
  maxBytes: number,
): Promise<ReceivedUpload> {
  const upload: ReceivedUpload = { paths: [], fields: {} }
  const writes: Promise<void>[] = []
  const tooLarge = new HttpError(413, `An upload can be at most ${megabytes(maxBytes)}.`)

  return new Promise<ReceivedUpload>((resolve, reject) => {
    if (Number(request.headers['content-length']) > maxBytes) throw tooLarge
    if (request.destroyed) throw new HttpError(400, 'The upload was cut short.')
    const form = openForm()
    const paced = inSlices()
    function fail(error: Error): void {
      reject(error)
      request.unpipe(paced)
      paced.unpipe(form)
      form.destroy()
    }

    let size = 0
    request.on('data', (chunk: Buffer) => (size += chunk.length) > maxBytes && fail(tooLarge))
    request.on('error', () => fail(new HttpError(400, 'The upload was cut short.')))
    form.on('error', (error) =>
      fail(new HttpError(400, `The upload is damaged: ${errorMessage(error)}.`)),
    )
    form.on('filesLimit', () =>
      fail(new HttpError(400, `An upload can have ${LIMITS.files} files at most.`)),
    )
    form.on('partsLimit', () =>
      fail(new HttpError(400, `An upload must have fewer than ${LIMITS.parts} parts.`)),
    )
    form.on('field', (name, value) => value && (upload.fields[name] = value))
    form.on('file', (_, file, { filename }) => {
      const path = join(folder, safeFileName(filename ?? ''))
      upload.paths.push(path)
      const write = pipeline(file, createWriteStream(path, { flags: 'wx' }))
      writes.push(write.catch((error: unknown) => fail(cannotStore(error))))
    })
    form.on('close', () => void Promise.all(writes).then(() => resolve(upload)))
    request.pipe(paced).pipe(form)
  }).catch(async (error: unknown) => {
    response.setHeader('connection', 'close')
    await Promise.all(writes)
    throw error
  })

  function openForm(): busboy.Busboy {
    try {
      return busboy({ headers: request.headers, limits: LIMITS, defParamCharset: 'utf8' })
    } catch {
      throw new HttpError(415, 'Send the files as multipart/form-data.')
    }
  }
}

/** Only a file's own bytes wait for the disk. Anything else would be parsed as fast as it comes. */
function inSlices(): Transform {
  return new Transform({
    transform: (chunk, _, done) => void Promise.resolve(giveWay()).then(() => done(null, chunk)),
  })
}

function cannotStore(error: unknown): Error {
  const code = errorCode(error)
  if (code === 'EEXIST') return new HttpError(400, 'Two of the files have the same name.')
  if (code === 'ENAMETOOLONG') return new HttpError(400, 'The name of a file is too long.')
  const isOfDisk = error instanceof Error && 'syscall' in error
  if (!isOfDisk) return new HttpError(400, 'The upload was cut short.')
  return asSystemFailure(error) ?? new HttpError(507, `The upload cannot be stored (${code}).`)
}
