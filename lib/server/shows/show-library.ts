import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { tidy } from '@/lib/authoring/tidy'
import { BUILT_IN_SHOW_NAME, type Show } from '@/lib/protocol/show-file'
import type { DeletedShow, SavedShow, ShowSummary } from '@/lib/protocol/show-library'
import { unlessMissing } from '@/lib/protocol/system-error'
import type { MediaLibrary } from '@/lib/server/media/media-library'
import type { LoadedShow, ShowSource } from '@/lib/show/active-show'
import type { ByteChunks, PipeMessage } from './channel'
import { FolderReader } from './folder-reader'
import { showJsonSchema } from './json-schema'
import { capped, forAuthor, forPresenter } from './problems'
import { badMediaIn, readShow, UNREAD } from './read-show'
import { ShowRefusal } from './refusal'
import { printJson } from './reprint'
import { ShowFolder } from './show-folder'
import { ShowIndex, type HasRaster, type IndexedShow, type ListedFile } from './show-index'
import type { ShowJobInputs, ShowJobKind, ShowJobResults } from './show-jobs'
import { fileForNewShow, foldName, nameOfFile, SCHEMA_FILE } from './show-names'
import type { ShowWorker } from './show-worker'

/** In a list, the shows with problems that come after this many name only their first. */
const MOST_DETAILED = 25

export interface LibraryOptions {
  folder: string
  builtIn: Show
  worker: ShowWorker
  hasRaster: HasRaster
  media: MediaLibrary
  date: () => number
  /** A clock that never steps. */
  now: () => number
}

/** A reply whose content stays the JSON that the show process wrote. */
export interface WithContent<Summary> {
  summary: Summary
  content: ByteChunks
}

/** The shows in a folder, and the built-in one. It knows what the last `refresh` found. */
export class ShowLibrary implements ShowSource {
  private readonly index: ShowIndex
  private readonly reader: FolderReader
  private readonly builtInContent: Buffer

  constructor(private readonly options: LibraryOptions) {
    const { folder, builtIn, hasRaster, media, now } = options
    this.builtInContent = Buffer.from(printJson(tidy(builtIn)))
    const { inspection } = readShow(this.builtInContent)
    this.index = new ShowIndex(folder, inspection, hasRaster, media)
    this.reader = new FolderReader(this.index, (file, order) => this.run('read', file, order), now)
  }

  get fileCount(): number {
    return this.index.listed.length
  }

  get(name: string): LoadedShow {
    const entry = this.index.entry(name)
    const { failure } = this.index
    if (!entry) return { problems: [failure ?? this.whyAbsent(name)] }
    const problems = forPresenter(labelOf(entry), entry.problems).map(({ text }) => text)
    if (isBuiltIn(name)) return { show: this.options.builtIn, problems }
    const badMedia = badMediaIn(entry.inspection, this.options.media)
    return {
      show: entry.packed?.show,
      problems: failure ? [...problems, failure] : problems,
      ...(badMedia.length > 0 && { badMedia }),
    }
  }

  watch(listener: (name: string) => void): () => void {
    return this.index.changes.add(listener)
  }

  /** The built-in show, and then the files by name. Each is worded only when it is asked for. */
  *list(): Generator<ShowSummary> {
    let troubled = 0
    for (const { name } of [{ name: BUILT_IN_SHOW_NAME }, ...this.index.listed]) {
      const entry = this.index.entry(name)
      if (!entry) continue
      const { listed, count } = entry.problems
      const isBrief = count > 0 && ++troubled > MOST_DETAILED
      yield summaryOf(isBrief ? { ...entry, problems: capped(listed, count, 1) } : entry)
    }
  }

  summary(name: string): ShowSummary | undefined {
    const entry = this.index.entry(name)
    return entry && summaryOf(entry)
  }

  usersOfMedia(): Map<string, string[]> {
    return this.index.usersOfMedia()
  }

  refresh(): Promise<void> {
    return this.reader.refresh()
  }

  async read(name: string): Promise<WithContent<ShowSummary> | undefined> {
    const builtIn = isBuiltIn(name) && this.summary(name)
    if (builtIn) return { summary: builtIn, content: [this.builtInContent] }
    return this.inTurn(async () => {
      const listed = this.index.find(name)
      const reading = listed && (await this.reader.read(listed, true))
      return reading && { summary: summaryOf(reading.entry), content: reading.content }
    })
  }

  /** `revision` is the one that the change started from, or `null` for a new show. */
  save(
    name: string,
    body: ByteChunks,
    revision: string | null,
  ): Promise<WithContent<Omit<SavedShow, 'content'>>> {
    return this.inTurn(async () => {
      const listed = this.changeable(name) ?? newlyListed(name)
      const { head, attachments } = await this.run('save', listed.file, { revision }, body)
      const [content = [], ...pieces] = attachments
      const entry = await this.index.put(listed, head.inspection, pieces)
      return { summary: { ...summaryOf(entry), keptAs: head.keptAs }, content }
    })
  }

  delete(name: string, revision: string): Promise<DeletedShow> {
    return this.inTurn(async () => {
      const listed = this.changeable(name)
      if (!listed) throw new ShowRefusal('conflict', `Somebody else has deleted ${name}.json.`)
      const isUnread = revision === UNREAD && this.summary(name)?.revision === UNREAD
      const { head } = await this.run('delete', listed.file, isUnread ? {} : { revision })
      this.index.forget(listed.name)
      return head
    })
  }

  /** Puts the JSON Schema where the `$schema` of saved shows points. */
  async publishSchema(): Promise<void> {
    const { folder, date } = this.options
    const text = `${printJson(showJsonSchema())}\n`
    const old = await readFile(join(folder, SCHEMA_FILE), 'utf8').catch(unlessMissing)
    if (old !== text) await new ShowFolder(folder, date).replace(SCHEMA_FILE, text)
  }

  private whyAbsent(name: string): string {
    return this.reader.isWaiting(name)
      ? `${name}.json is still being read. Try again in a moment.`
      : `There is no ${name}.json in the shows folder.`
  }

  private changeable(name: string): ListedFile | undefined {
    if (!isBuiltIn(name)) return this.index.find(name)
    throw new ShowRefusal('invalid', 'The built-in show cannot be changed. Make a copy of it.')
  }

  /** One task at a time, each on a fresh list of the files. */
  private inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    return this.reader.turns.run(() => this.index.relist().then(task))
  }

  private run<Kind extends ShowJobKind>(
    kind: Kind,
    file: string,
    order: ShowJobInputs[Kind],
    ...attachments: ByteChunks[]
  ): Promise<PipeMessage<ShowJobResults[Kind]>> {
    const { worker, folder, date } = this.options
    return worker.run({ kind, folder, file, date: date(), order }, ...attachments)
  }
}

const isBuiltIn = (name: string): boolean => foldName(name) === BUILT_IN_SHOW_NAME
const labelOf = ({ file, name }: IndexedShow): string => file || name

function newlyListed(name: string): ListedFile {
  const file = fileForNewShow(name)
  return { name: nameOfFile(file), file }
}

function summaryOf(entry: IndexedShow): ShowSummary {
  const { name, inspection, problems } = entry
  return {
    name,
    title: inspection.title ?? name,
    readOnly: isBuiltIn(name),
    playable: inspection.playable,
    problems: forAuthor(labelOf(entry), problems),
    problemCount: problems.count,
    findings: forPresenter(labelOf(entry), problems),
    revision: inspection.revision,
  }
}
