import { lstat, mkdir, open, statfs } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { megabytes } from '@/lib/city/wording'
import { MAX_MEDIA_BYTES, MEDIA_ROUTES, UploadQuery } from '@/lib/protocol/media'
import { describeProblem } from '@/lib/protocol/problem'
import { unlessMissing } from '@/lib/protocol/system-error'
import {
  HttpError,
  requireMethod,
  sendJson,
  type Exchange,
  type Route,
  type RouteGuard,
} from '@/lib/server/http/exchange'
import { receiveUpload } from '@/lib/server/http/upload'
import { partsOf, safeFileName, withoutExtension } from '@/lib/server/raster-names'
import { formatByName } from './inspect/formats'
import { isLitter } from './media-folder'
import type { MediaLibrary } from './media-library'
import { moveIfFree, moveOver } from './move-file'

/** The votes are stored on the same disk, and a film must leave room for them. */
const SPARE_BYTES = 256 * 2 ** 20
const LONGEST_NAME_BYTES = 200

export interface UploadOptions {
  requireClient: RouteGuard
  /** Lends an empty folder. */
  withScratch: <Result>(work: (folder: string) => Promise<Result>) => Promise<Result>
  freeBytes?: (folder: string) => Promise<number>
}

export function uploadRoute(library: MediaLibrary, options: UploadOptions): Route {
  const { requireClient, withScratch, freeBytes = freeBytesIn } = options
  const { folder, worker } = library.options

  /** Returns how large the file may be. */
  async function requireRoom(bytes: number, scratch: string): Promise<number> {
    if (bytes > MAX_MEDIA_BYTES) {
      throw new HttpError(
        413,
        `An upload can be at most ${MAX_MEDIA_BYTES / 2 ** 30} GB. Copy the file into the media folder on the server instead.`,
      )
    }
    const room = Math.min(await freeBytes(scratch), await freeBytes(folder)) - SPARE_BYTES
    if (bytes <= room) return Math.min(room, MAX_MEDIA_BYTES)
    throw new HttpError(
      507,
      `The server's disk has room for ${megabytes(Math.max(0, room))} more, and this takes ${megabytes(bytes)}. Delete files that no show needs.`,
    )
  }

  /** A file that no show could use is kept with its trouble, unless it is no medium or would replace one that works. */
  async function requireFit(path: string, replaces: string | undefined): Promise<void> {
    if (replaces) await library.readAll([replaces])
    const replacesGood = replaces !== undefined && !library.find(replaces)?.problem
    if (!replacesGood && formatByName(path)) return
    const outcome = await worker.inspect({ path, copies: `${path}.copy` })
    if ('failure' in outcome) throw new HttpError(503, outcome.failure)
    const { kind, problem } = outcome.facts
    if (!problem || (kind && !replacesGood)) return
    throw new HttpError(422, replacesGood ? `${problem} The old file is kept.` : problem)
  }

  /** Returns the name that it got, or nothing if that was taken meanwhile. */
  async function place(path: string, { name, ifTaken }: UploadQuery): Promise<string | undefined> {
    await library.refresh()
    const old = ifTaken === 'replace' ? library.entry(name) : undefined
    await requireFit(path, old?.name)
    if (old) return moveOver(path, old.path).then(() => old.name)

    // The file whose name it was to take may have gone meanwhile.
    const safe = safeName(name)
    const parents = safe.split('/').slice(0, -1)
    await requireFolders(folder, parents)
    await mkdir(join(folder, ...parents), { recursive: true })
    for (let number = 1; number === 1 || ifTaken === 'keep-both'; number++) {
      const free = number === 1 ? safe : `${withoutExtension(safe)} ${number}${extname(safe)}`
      if (!library.entry(free) && (await moveIfFree(path, join(folder, free)))) return free
    }
  }

  async function upload(exchange: Exchange, query: UploadQuery, scratch: string): Promise<void> {
    const { request, response } = exchange
    const refuseTaken = (): void => {
      const taken = library.entry(query.name)?.name ?? query.name
      sendJson(response, 409, { error: `There is already a file called "${taken}".`, taken })
    }
    await library.refresh()
    if (!query.ifTaken && library.entry(query.name)) return refuseTaken()
    const stated = Math.max(query.bytes ?? 0, Number(request.headers['content-length'] ?? 0))
    const maxBytes = await requireRoom(stated, scratch)
    if (request.method === 'GET') return sendJson(response, 200, { name: query.name })

    const storedName = (): string => `upload${extname(query.name)}`
    const rules = { folder: scratch, maxBytes, mostFiles: 1, storedName }
    const [file] = (await receiveUpload(exchange, rules)).files
    if (!file) throw new HttpError(400, 'The form has no file.')
    await flush(file.path)
    const name = await place(file.path, query)
    if (!name) return refuseTaken()

    await library.refresh()
    await library.readAll([name])
    const entry = library.entry(name)
    const info = entry && library.infoOf(entry)
    if (!info)
      throw new HttpError(
        507,
        `"${name}" is stored, but the media folder has too many files to list it.`,
      )
    sendJson(response, 201, info)
  }

  return {
    path: MEDIA_ROUTES.upload,
    handle(exchange) {
      // Else the whole of a refused film would be read, only to be thrown away.
      exchange.response.setHeader('connection', 'close')
      requireClient(exchange)
      requireMethod(exchange, 'GET', 'POST')
      const query = UploadQuery.safeParse(Object.fromEntries(exchange.url.searchParams))
      if (!query.success) throw new HttpError(400, describeProblem(query.error))
      const { name } = query.data
      // A file that was put there by hand may have a name that an upload would not get.
      const safe = {
        ...query.data,
        name: library.entry(name) && query.data.ifTaken !== 'keep-both' ? name : safeName(name),
      }
      return withScratch((scratch) => upload(exchange, safe, scratch))
    },
  }
}

function safeName(name: string): string {
  const parts = partsOf(name, 'name', 'the media folder')
  if (parts.length === 0 || parts.some(isLitter) || parts.map(safeFileName).some(isLitter)) {
    throw new HttpError(400, `"${name}" is the name of a hidden or unfinished file. Rename it.`)
  }
  if (parts.some((part) => Buffer.byteLength(part) > LONGEST_NAME_BYTES)) {
    throw new HttpError(400, 'The name is too long. Shorten it.')
  }
  return parts.map(safeFileName).join('/')
}

/** Of those that are there. A link to a folder would put the file outside, where it is never listed. */
async function requireFolders(root: string, parts: string[]): Promise<void> {
  for (let depth = 1; depth <= parts.length; depth++) {
    const name = parts.slice(0, depth).join('/')
    const stats = await lstat(join(root, name)).catch(unlessMissing)
    if (!stats || stats.isDirectory()) continue
    const what = stats.isSymbolicLink() ? 'a link' : 'a file'
    throw new HttpError(400, `"${name}" is ${what}, and not a folder. Upload to another name.`)
  }
}

/** Some volumes report no size at all. */
async function freeBytesIn(folder: string): Promise<number> {
  const disk = await statfs(folder).catch(() => undefined)
  return disk && disk.blocks > 0 ? disk.bavail * disk.bsize : Infinity
}

/** So that a power cut just after the upload leaves no empty file under its name. */
async function flush(path: string): Promise<void> {
  const handle = await open(path, 'r+')
  await handle.sync().finally(() => handle.close())
}
