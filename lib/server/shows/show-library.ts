import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { isSameJson, valueAt } from '@/lib/authoring/values'
import { decodeText } from '@/lib/protocol/decode-text'
import type { JsonObject } from '@/lib/protocol/json'
import { Listeners } from '@/lib/protocol/listeners'
import { UserError } from '@/lib/protocol/problem'
import type { Show } from '@/lib/protocol/show-file'
import {
  MAX_SHOW_BYTES,
  type DeletedShow,
  type SavedShow,
  type ShowSummary,
  type StoredShow,
} from '@/lib/protocol/show-library'
import { Text } from '@/lib/protocol/text'
import type { LoadedShow, ShowSource } from '@/lib/show/show-source'
import { showJsonSchema } from './json-schema'
import { printJson } from './print-json'
import { problemsOf, readShow, type HasRaster } from './read-show'
import { scan, shelveBuiltIn, type Shelf, type Shelved } from './scan'
import { ShowConflict, ShowFolder } from './show-folder'
import { fileForNewShow, foldName, nameOfFile, SCHEMA_FILE } from './show-names'
import { writeShow } from './write-show'

export interface LibraryOptions {
  folder: string
  builtIn: Show
  hasRaster: HasRaster
  date: () => number
}

/** The shows in a folder, and the built-in one. It knows what the last `refresh` found. */
export class ShowLibrary implements ShowSource {
  private readonly folder: ShowFolder
  private readonly listeners = new Listeners<[name: string]>()
  private shelf: Shelf
  private lastTask: Promise<unknown> = Promise.resolve()

  constructor(private readonly options: LibraryOptions) {
    const builtIn = shelveBuiltIn(options.builtIn)
    this.shelf = new Map([[builtIn.name, builtIn]])
    this.folder = new ShowFolder(options.folder, options.date)
  }

  get(name: string): LoadedShow {
    const { show, problems } = this.shelf.get(foldName(name)) ?? {}
    return { show, problems: problems ?? [`There is no ${name}.json in the shows folder.`] }
  }

  watch(listener: (name: string) => void): () => void {
    return this.listeners.add(listener)
  }

  list(): ShowSummary[] {
    return [...this.shelf.values()].map(summaryOf)
  }

  read(name: string): StoredShow | undefined {
    const shelved = this.shelf.get(foldName(name))
    return shelved && { ...summaryOf(shelved), content: shelved.content }
  }

  refresh(): Promise<void> {
    return this.inTurn(() => Promise.resolve())
  }

  /** `revision` is the one that the change started from, or `null` for a new show. */
  save(name: string, content: JsonObject, revision: string | null): Promise<SavedShow> {
    return this.inTurn(async () => {
      const file = this.fileOf(name) ?? fileForNewShow(name)
      const old = this.folder.expect(file, revision)
      const oldText = old && decodeText(old)
      const { text, losesWriting } = writeShow(content, oldText)
      if (Buffer.byteLength(text) > MAX_SHOW_BYTES) throw new UserError('The show is too large.')

      const losesBytes = oldText?.includes('\ufffd')
      const keptAs = old && (losesWriting || losesBytes) ? this.folder.keepCopy(file, old) : null
      await this.folder.replace(file, text, () => this.folder.expect(file, revision))
      await this.rescan()

      // From the text, since the file may already hold somebody's next change.
      const read = readShow(Buffer.from(text))
      const problems = await problemsOf(file, read, this.options.hasRaster)
      const summary = summaryOf({ ...read, name: nameOfFile(file), file, problems })
      return { ...summary, content: read.content, keptAs }
    })
  }

  delete(name: string, revision: string): Promise<DeletedShow> {
    return this.inTurn(async () => {
      const file = this.fileOf(name)
      if (!file) throw new ShowConflict(`Somebody else has deleted ${name}.json.`)
      this.folder.expect(file, revision)
      const keptAs = this.folder.putAway(file)
      await this.rescan()
      return { keptAs }
    })
  }

  /** Puts the JSON Schema where the `$schema` of saved shows points. */
  async publishSchema(): Promise<void> {
    const text = `${printJson(showJsonSchema())}\n`
    const old = await readFile(join(this.folder.path, SCHEMA_FILE), 'utf8').catch(() => '')
    if (old !== text) await this.folder.replace(SCHEMA_FILE, text)
  }

  private fileOf(name: string): string | undefined {
    const shelved = this.shelf.get(foldName(name))
    if (!shelved || shelved.file) return shelved?.file
    throw new UserError('The built-in show cannot be changed. Make a copy of it.')
  }

  /** One task at a time, each on a fresh view of the folder. */
  private inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    const turn = this.lastTask.then(() => this.rescan()).then(task)
    this.lastTask = turn.catch(() => undefined)
    return turn
  }

  private async rescan(): Promise<void> {
    const before = this.shelf
    this.shelf = await scan(this.folder.path, before, this.options.hasRaster)
    for (const [key, { name }] of new Map([...before, ...this.shelf])) {
      const [was, is] = [before.get(key), this.shelf.get(key)]
      if (was?.revision === is?.revision && isSameJson(was?.problems, is?.problems)) continue
      this.listeners.tell(name)
    }
  }
}

function summaryOf({ name, file, content, show, problems, revision }: Shelved): ShowSummary {
  const title = Text.safeParse(valueAt(content, ['title'])).data || name
  return { name, title, readOnly: !file, playable: show !== undefined, problems, revision }
}
