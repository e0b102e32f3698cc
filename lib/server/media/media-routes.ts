import { rm, stat } from 'node:fs/promises'
import { basename, dirname } from 'node:path'
import { MEDIA_ROUTES, type MediaInfo } from '@/lib/protocol/media'
import { unlessMissing } from '@/lib/protocol/system-error'
import {
  HttpError,
  requireMethod,
  requireReadOnly,
  sendJson,
  sendLongJson,
  type Exchange,
  type Route,
  type RouteGuard,
} from '@/lib/server/http/exchange'
import { NO_FILE, sendFile } from '@/lib/server/http/send-file'
import { fewAtOnce } from '@/lib/server/http/throttles'
import { flatMapInSlices } from '@/lib/server/slices'
import { renditionPath } from './inspect/facts'
import { stampOf } from './media-folder'
import type { MediaEntry, MediaLibrary } from './media-library'
import { uploadRoute, type UploadOptions } from './upload-route'

/** Whatever a file holds, a browser that is sent to it runs nothing, and no other site can embed it. */
const FILE_HEADERS = {
  'cache-control': 'private, max-age=31536000, immutable',
  'content-security-policy':
    "default-src 'none'; img-src 'self'; media-src 'self'; sandbox allow-same-origin",
  'cross-origin-resource-policy': 'same-origin',
}

interface MediaRouteOptions extends UploadOptions {
  requireToken: RouteGuard
  /** The names of the shows that use each file, by the file's name. */
  usersOfMedia: () => Map<string, string[]>
}

export function mediaRoutes(library: MediaLibrary, options: MediaRouteOptions): Route[] {
  const { requireToken, requireClient, usersOfMedia } = options

  function named(name: string): MediaEntry {
    const entry = library.entry(name)
    if (entry) return entry
    throw new HttpError(404, library.whyMissing(name))
  }

  async function one(name: string): Promise<MediaEntry> {
    const entry = named(name)
    await library.readAll([name])
    if (entry.facts?.kind) return entry
    throw new HttpError(404, `"${entry.name}" cannot be used. ${entry.facts?.problem}`)
  }

  async function list({ url, response }: Exchange): Promise<void> {
    const name = url.searchParams.get('name')
    const entries = name === null ? await library.list() : [await one(name)]
    const users = usersOfMedia()
    const media = await flatMapInSlices(entries, (entry): MediaInfo[] => {
      const info = library.infoOf(entry)
      return info ? [{ ...info, usedBy: users.get(entry.name) }] : []
    })
    const pending = entries.filter(({ facts }) => !facts).map((entry) => entry.name)
    await sendLongJson(response, { media, pending: pending.length > 0 ? pending : undefined })
  }

  async function remove({ url, response }: Exchange): Promise<void> {
    const { name, path } = named(url.searchParams.get('name') ?? '')
    const usedBy = usersOfMedia().get(name)
    if (usedBy && url.searchParams.get('force') !== 'true') {
      const error = `"${name}" is used by ${usedBy.join(', ')}. Add force=true to delete it anyway.`
      return sendJson(response, 409, { error, usedBy })
    }
    await rm(path, { force: true })
    await library.refresh()
    sendJson(response, 200, { name })
  }

  async function listOrRemove(exchange: Exchange): Promise<void> {
    const isRemoval = exchange.request.method === 'DELETE'
    const guard = isRemoval ? requireClient : requireToken
    guard(exchange)
    requireMethod(exchange, 'GET', 'HEAD', 'DELETE')
    await library.refresh()
    await (isRemoval ? remove(exchange) : list(exchange))
  }

  /** An address is cached for good, so it must never be answered with a newer file. */
  async function unchanged(version: string): Promise<MediaEntry | undefined> {
    const entry = await library.withVersion(version)
    const stats = entry && (await stat(entry.path).catch(unlessMissing))
    if (!entry || (stats && stampOf(entry.name, stats) === entry.stamp)) return entry
    // A backup or a new owner changes the stamp alone, and the film must play on.
    await library.refresh()
    await library.readAll([entry.name])
    return library.withVersion(version)
  }

  async function file(exchange: Exchange): Promise<void> {
    requireReadOnly(exchange)
    const { version, part } = library.options.urls.read(exchange.url.pathname) ?? {}
    const entry = version ? await unchanged(version) : undefined
    const { type, problem } = entry?.facts ?? {}
    if (!entry || !part || !type || problem) throw problem ? new HttpError(422, problem) : NO_FILE

    const copies = library.options.cache.pathOf(entry.stamp)
    const path = part === 'file' ? entry.path : renditionPath(copies, part)
    if (!(await stat(path).catch(unlessMissing))) await library.remake(entry)
    const isSmaller = part !== 'file' && part !== 'whole'
    const headers = { ...FILE_HEADERS, 'content-type': isSmaller ? 'image/webp' : type }
    await sendFile(exchange, dirname(path), encodeURIComponent(basename(path)), headers)
  }

  return [
    { path: MEDIA_ROUTES.list, handle: listOrRemove },
    { path: MEDIA_ROUTES.file, handle: file },
    ...fewAtOnce([uploadRoute(library, options)]),
  ]
}
