import { setTimeout as sleep } from 'node:timers/promises'
import { missingMedia, type MediaLookup } from '@/lib/authoring/check-media'
import { Listeners } from '@/lib/protocol/listeners'
import { mediaKey, type MediaInfo } from '@/lib/protocol/media'
import type { PictureView } from '@/lib/protocol/question-view'
import { sharingRuns } from '@/lib/server/shows/flow-control'
import { flatMapInSlices, sortInSlices } from '@/lib/server/slices'
import type { MediaCatalog, PictureSize } from '@/lib/show/media-catalog'
import { renditionSize, type MediaFacts } from './inspect/facts'
import { formatByName } from './inspect/formats'
import type { MediaCache } from './media-cache'
import { listFolder, type MediaFile } from './media-folder'
import { versionOf, type MediaUrls } from './media-urls'
import type { MediaWorker } from './media-worker'

/** Doubles with each failure, since the file may be what ends the process. */
const FIRST_RETRY_MS = 5000
/** How long a list or a show waits for files to be read. The rest follow as changes. */
const PATIENCE_MS = 4000
const MOST_MISSING = 1000
const OUTSIDE = 'It is a link that leads out of the media folder. Put the file itself there.'

const byName = new Intl.Collator('en', { numeric: true }).compare

export interface MediaEntry extends MediaFile {
  facts?: MediaFacts
  version?: string
  /** A show has asked about it, so watchers hear when it has been read. */
  isWanted?: boolean
  reading?: Promise<void>
  retry?: { at: number; afterMs: number }
}

export interface MediaLibraryOptions {
  folder: string
  cache: MediaCache
  urls: MediaUrls
  worker: Pick<MediaWorker, 'inspect' | 'stop'>
  now: () => number
}

/** The files in the media folder, as the last `refresh` found them. Each is read when it is first wanted. */
export class MediaLibrary implements MediaCatalog, MediaLookup {
  private entries = new Map<string, MediaEntry>()
  private byKey = new Map<string, MediaEntry>()
  private readonly byVersion = new Map<string, MediaEntry>()
  /** Finding a near name is too slow to do at every change. */
  private readonly missing = new Map<string, string>()
  private readonly changes = new Listeners()
  private isClosed = false

  constructor(readonly options: MediaLibraryOptions) {}

  get fileCount(): number {
    return this.entries.size
  }

  watch(listener: () => void): () => void {
    return this.changes.add(listener)
  }

  readonly refresh = sharingRuns(() => this.scan())

  /** In any spelling, but the exact one first. */
  entry(name: string): MediaEntry | undefined {
    return this.entries.get(name.normalize()) ?? this.byKey.get(mediaKey(name))
  }

  /** Answers at once. For a file that has yet to be read it has no facts, and watchers hear later. */
  find(name: string): MediaFacts | undefined {
    const entry = this.entry(name)
    if (!entry) return undefined
    entry.isWanted = true
    void this.read(entry)
    return entry.facts ?? {}
  }

  whyMissing(name: string): string {
    if (this.missing.size >= MOST_MISSING) this.missing.clear()
    const message = this.missing.get(name) ?? missingMedia(name, this.entries.keys())
    this.missing.set(name, message)
    return message
  }

  secondsOf(name: string): number | undefined {
    return this.find(name)?.seconds
  }

  pictureOf(name: string, size: PictureSize): PictureView | undefined {
    const { kind, problem, width, height } = this.find(name) ?? {}
    const version = this.entry(name)?.version
    if (kind !== 'picture' || problem || !width || !height || !version) return undefined
    return { url: this.options.urls.of(version, size), ...renditionSize({ width, height }, size) }
  }

  async readAll(names: Iterable<string>): Promise<void> {
    for (const name of names) {
      const entry = this.entry(name)
      if (entry) await this.read(entry)
    }
  }

  /** For a show's files, which may have come together with it. It neither fails nor waits long. */
  async readSoon(names: string[]): Promise<void> {
    if (names.length === 0) return
    await withPatience(
      this.refresh().then(
        () => this.readAll(names),
        () => {},
      ),
    )
  }

  /** By name. Those that take too long have no facts yet. */
  async list(): Promise<MediaEntry[]> {
    await withPatience(this.readEverything())
    return [...this.entries.values()]
  }

  /** Another node may have given out the address of a file that this one has yet to read. */
  async withVersion(version: string): Promise<MediaEntry | undefined> {
    if (!this.byVersion.has(version)) await this.catchUp()
    return this.byVersion.get(version)
  }

  /** Nothing for a file that is unread, or no medium. */
  infoOf({ name, bytes, facts, version = '' }: MediaEntry): MediaInfo | undefined {
    if (!facts?.kind) return undefined
    const { kind, width, height, seconds, problem, note } = facts
    const { urls } = this.options
    const url = urls.of(version, facts.isConverted ? 'whole' : 'file')
    const thumbnail = kind === 'picture' && !problem ? urls.of(version, 'small') : undefined
    return { name, kind, bytes, url, thumbnail, width, height, seconds, problem, note }
  }

  /** For a picture whose copies have been cleared out of the cache. */
  remake(entry: MediaEntry): Promise<void> {
    return (entry.reading ??= this.inspect(entry).finally(() => (entry.reading = undefined)))
  }

  /** Removes the copies of files that went while no server ran. */
  tidyCache(): Promise<void> {
    const stamps = new Set(Array.from(this.entries.values(), ({ stamp }) => stamp))
    return this.options.cache.remove((stamp) => !stamps.has(stamp))
  }

  close(): void {
    this.isClosed = true
    this.options.worker.stop()
  }

  /** Takes in what other nodes have read. */
  private readonly catchUp = sharingRuns(async () => {
    await this.refresh()
    for (const entry of this.entries.values()) {
      const facts = entry.facts ? undefined : await this.options.cache.read(entry.stamp)
      if (facts && !entry.isOutside) this.settle(entry, facts)
    }
  })

  /** One file at a time waits for the worker, so one that a show needs goes ahead of the rest. */
  private readonly readEverything = sharingRuns(() => this.readAll(this.entries.keys()))

  private async read(entry: MediaEntry): Promise<void> {
    if (entry.facts) return
    await (entry.reading ??= this.options.cache
      .read(entry.stamp)
      .then((facts) =>
        facts && !entry.isOutside ? this.settle(entry, facts) : this.inspect(entry),
      )
      .finally(() => (entry.reading = undefined)))
  }

  private async inspect(entry: MediaEntry): Promise<void> {
    if (this.isClosed) return
    const { worker, cache, now } = this.options
    const kind = formatByName(entry.name)?.kind
    if (entry.isOutside) return this.settle(entry, { kind, problem: OUTSIDE })
    const outcome = await worker.inspect({ path: entry.path, copies: cache.pathOf(entry.stamp) })
    if ('failure' in outcome) {
      const afterMs = entry.retry ? 2 * entry.retry.afterMs : FIRST_RETRY_MS
      entry.retry = { at: now() + afterMs, afterMs }
      return this.settle(entry, { kind, problem: `It cannot be read just now. ${outcome.failure}` })
    }
    entry.retry = undefined
    await cache.write(entry.stamp, outcome.facts)
    this.settle(entry, outcome.facts)
  }

  private settle(entry: MediaEntry, facts: MediaFacts): void {
    entry.facts = facts
    entry.version = versionOf(entry.name, facts.digest ?? entry.stamp)
    if (this.entries.get(entry.name) !== entry) return
    this.byVersion.set(entry.version, entry)
    if (entry.isWanted) this.changes.tell()
  }

  private async scan(): Promise<void> {
    const { folder, cache, now } = this.options
    const before = this.entries
    const found = await flatMapInSlices(await listFolder(folder), (file): MediaEntry[] => {
      const old = before.get(file.name)
      if (old?.retry && now() >= old.retry.at) void this.remake(old)
      return [old?.stamp === file.stamp && old.isOutside === file.isOutside ? old : file]
    })
    if (found.length === before.size && found.every((each) => before.get(each.name) === each))
      return

    // First, so that a picture on show is replaced in one step and never goes for a moment.
    const replacing = found.filter(({ name }) => before.get(name)?.isWanted)
    await withPatience(Promise.all(replacing.map((entry) => this.read(entry))))

    const sorted = await sortInSlices(found, (a, b) => byName(a.name, b.name))
    const [entries, byKey] = [new Map<string, MediaEntry>(), new Map<string, MediaEntry>()]
    await flatMapInSlices(sorted, (entry) => {
      entries.set(entry.name, entry)
      byKey.set(mediaKey(entry.name), entry)
      return []
    })
    this.entries = entries
    this.byKey = byKey
    this.byVersion.clear()
    for (const entry of sorted) if (entry.version) this.byVersion.set(entry.version, entry)
    this.missing.clear()
    this.changes.tell()

    // Only what it saw go, since another node may know of newer files.
    const stamps = new Set(found.map(({ stamp }) => stamp))
    const known = new Set(Array.from(before.values(), ({ stamp }) => stamp))
    await cache.remove((stamp) => !stamps.has(stamp) && known.has(stamp))
  }
}

async function withPatience(work: Promise<unknown>): Promise<void> {
  const done = new AbortController()
  await Promise.race([work, sleep(PATIENCE_MS, undefined, { signal: done.signal })])
  done.abort()
}
