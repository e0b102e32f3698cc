import { readdir } from 'node:fs/promises'
import { isSameJson } from '@/lib/authoring/values'
import { Listeners } from '@/lib/protocol/listeners'
import { BUILT_IN_SHOW_NAME } from '@/lib/protocol/show-file'
import { unlessMissing } from '@/lib/protocol/system-error'
import type { MediaLibrary } from '@/lib/server/media/media-library'
import type { ByteChunks } from './channel'
import { PackedShow } from './packed-show'
import { joined, wholeFileProblem, type Problems } from './problems'
import { problemsOf, unread, type Inspection } from './read-show'
import { unreadable } from './refusal'
import { foldName, isShowFile, nameOfFile } from './show-names'

export interface ListedFile {
  name: string
  /** Empty for the built-in show. */
  file: string
  /** Another file has this show's name, so it goes by its whole file name and is never read. */
  isDuplicate?: boolean
}

export interface IndexedShow extends ListedFile {
  inspection: Inspection
  packed?: PackedShow | undefined
  /** Why the last look failed. The rest is from the look before. */
  failure?: string | undefined
  problems: Problems
}

const byName = new Intl.Collator('en').compare

/** The files in the shows folder, and what was last found in each. Names are told apart folded. */
export class ShowIndex {
  /** Why the folder could not be listed last time. Its entries stand meanwhile. */
  failure: string | undefined
  readonly changes = new Listeners<[name: string]>()
  private listing = new Map<string, ListedFile>()
  /** What `listing` was made from, unless a save has added a file since. */
  private files: string[] | undefined
  private readonly entries = new Map<string, IndexedShow>()
  private readonly missing: MissingRasters

  constructor(
    readonly folder: string,
    builtIn: Inspection,
    hasRaster: HasRaster,
    private readonly media: MediaLibrary,
  ) {
    this.missing = new MissingRasters(hasRaster, builtIn.rasters.keys(), (raster) => {
      for (const entry of this.users(raster)) this.publish(entry)
    })
    media.watch(() => {
      for (const entry of this.entries.values())
        if (entry.inspection.media.length > 0) this.publish(entry)
    })
    this.publish({ name: BUILT_IN_SHOW_NAME, file: '', inspection: builtIn })
  }

  /** By name. */
  get listed(): ListedFile[] {
    return [...this.listing.values()]
  }

  find(name: string): ListedFile | undefined {
    return this.listing.get(foldName(name))
  }

  entry(name: string): IndexedShow | undefined {
    return this.entries.get(foldName(name))
  }

  /** Rejects with a `ShowRefusal` if the system does not say what is in the folder. */
  async relist(): Promise<void> {
    const found = await readdir(this.folder)
      .catch(unlessMissing)
      .catch((error: unknown) => {
        const refusal = unreadable('The shows folder', error)
        this.noteFailure(refusal.message)
        throw refusal
      })
    this.noteFailure(undefined)
    const files = found ?? []
    if (isSameJson(files, this.files)) return
    this.files = files
    this.listing = listingOf(files)
    for (const { name, file } of this.entries.values())
      if (file && !this.find(name)) this.forget(name)
  }

  async put(
    listed: ListedFile,
    inspection: Inspection,
    pieces: ByteChunks[] = [],
  ): Promise<IndexedShow> {
    const packed = pieces.length > 0 ? new PackedShow(pieces) : undefined
    // The director takes up an edit to the show on stage at once, in the middle of a vote.
    if (this.entry(listed.name)?.packed?.isInUse) await packed?.prepare()
    await this.missing.lookFor(inspection.rasters.keys())
    await this.media.readSoon(inspection.media.map(({ name }) => name))
    if (!this.find(listed.name)) this.files = undefined
    return this.publish({ ...listed, inspection, packed })
  }

  /** Keeps what was known, so that a show on stage outlasts a passing failure. */
  fail(listed: ListedFile, failure: string): void {
    const old = this.entry(listed.name)
    const isKnown = old?.inspection.playable
    this.publish(isKnown ? { ...old, failure } : { ...listed, inspection: unread(failure) })
  }

  /** For a file that is as it was. */
  confirm(listed: ListedFile, old: IndexedShow): IndexedShow {
    return this.publish({ ...old, ...listed, failure: undefined })
  }

  forget(name: string): void {
    if (this.entries.delete(foldName(name))) this.changes.tell(name)
  }

  /** The names of the shows that use each file of the media folder, by the file's own name. */
  usersOfMedia(): Map<string, string[]> {
    const users = new Map<string, string[]>()
    for (const { name, inspection } of this.entries.values()) {
      const files = new Set(
        inspection.media.flatMap((use) => this.media.entry(use.name)?.name ?? []),
      )
      for (const file of files) users.set(file, [...(users.get(file) ?? []), name])
    }
    return users
  }

  reviewRasters(): Promise<void> {
    return this.missing.review((raster) => this.users(raster).length > 0)
  }

  private noteFailure(failure: string | undefined): void {
    if (failure === this.failure) return
    this.failure = failure
    for (const { name } of this.entries.values()) this.changes.tell(name)
  }

  private users(raster: string): IndexedShow[] {
    return [...this.entries.values()].filter(({ inspection }) => inspection.rasters.has(raster))
  }

  private publish(found: Omit<IndexedShow, 'problems'>): IndexedShow {
    const { name, inspection, failure } = found
    const failures = failure ? [wholeFileProblem(failure, false)] : []
    const problems = joined([...failures, problemsOf(inspection, this.missing.has, this.media)])
    const [old, entry] = [this.entry(name), { ...found, problems }]
    this.entries.set(foldName(name), entry)
    const isSame =
      old?.inspection.revision === inspection.revision && isSameJson(old.problems, problems)
    if (!isSame) this.changes.tell(name)
    return entry
  }
}

function listingOf(files: string[]): Map<string, ListedFile> {
  const listing = new Map<string, ListedFile>()
  for (const file of files.filter(isShowFile).sort(byName)) {
    const key = foldName(nameOfFile(file))
    const isDuplicate = key === BUILT_IN_SHOW_NAME || listing.has(key)
    const name = isDuplicate ? file : nameOfFile(file)
    listing.set(foldName(name), { name, file, isDuplicate })
  }
  return listing
}

export type HasRaster = (name: string) => Promise<boolean>

/** Each look takes several calls to the disk, and shows can name any number of rasters. */
const MOST_LOOKS_A_ROUND = 50

/** Which of the rasters that shows name are not there. */
class MissingRasters {
  /** What was looked for longest ago comes first. */
  private readonly isThere: Map<string, boolean>

  /** The rasters in `first` count as there until the first review. */
  constructor(
    private readonly hasRaster: HasRaster,
    first: Iterable<string>,
    private readonly onChange: (name: string) => void,
  ) {
    this.isThere = new Map(Array.from(first, (name) => [name, true]))
  }

  readonly has = (name: string): boolean => this.isThere.get(name) === false

  /** Looks for those that are new, and again for the first few of the others. */
  async lookFor(names: Iterable<string>): Promise<void> {
    let repeats = 0
    for (const name of names) {
      if (!this.isThere.has(name) || repeats++ < MOST_LOOKS_A_ROUND) await this.look(name)
    }
  }

  /** Looks again for some, in turn, and forgets those that no show names any more. */
  async review(isWanted: (name: string) => boolean): Promise<void> {
    const due: string[] = []
    for (const name of this.isThere.keys()) if (due.push(name) === MOST_LOOKS_A_ROUND) break
    for (const name of due) {
      if (isWanted(name)) await this.look(name)
      else this.isThere.delete(name)
    }
  }

  /** A look that the system refuses says nothing about the raster. */
  private async look(name: string): Promise<void> {
    const isThere = await this.hasRaster(name).catch(() => !this.has(name))
    const wasThere = !this.has(name)
    this.isThere.delete(name)
    this.isThere.set(name, isThere)
    if (isThere !== wasThere) this.onChange(name)
  }
}
