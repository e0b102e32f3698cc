import { randomUUID } from 'node:crypto'
import { readFileSync, statSync } from 'node:fs'
import { lstat, mkdir, realpath, rm, stat, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { renameSynced, syncAll, writeFileAtomically } from '@/lib/city/atomic-files'
import { MAX_SHOW_BYTES } from '@/lib/protocol/show-library'
import { unlessMissing } from '@/lib/protocol/system-error'
import { revisionOf, UNREAD } from './read-show'
import { ShowRefusal } from './refusal'
import { nameOfFile } from './show-names'

/** Holds deleted shows, and hand-written ones that a save could not keep whole. */
const KEPT_FOLDER = 'kept'

export interface StoredFile {
  revision: string
  /** Missing if the file is over the limit. */
  bytes?: Buffer
}

/** Changes show files so that a crash or a second writer loses nothing. */
export class ShowFolder {
  constructor(
    readonly path: string,
    private readonly date: () => number,
  ) {}

  /** Returns nothing if there is no plain file of this name. */
  read(file: string): StoredFile | undefined {
    const path = join(this.path, file)
    try {
      const stats = statSync(path)
      if (!stats.isFile()) return undefined
      if (stats.size > MAX_SHOW_BYTES) return { revision: UNREAD }
      const bytes = readFileSync(path)
      return { revision: revisionOf(bytes), bytes }
    } catch (error) {
      return unlessMissing(error)
    }
  }

  /** Returns the file if it has this revision. `null` expects that there is no file. */
  expect(file: string, revision: string | null): StoredFile | undefined {
    const stored = this.read(file)
    if ((stored?.revision ?? null) === revision) return stored
    if (revision === null)
      throw new ShowRefusal('conflict', `There is already a show called ${file}.`)
    throw new ShowRefusal(
      'conflict',
      `Somebody else has ${stored ? 'changed' : 'deleted'} ${file}.`,
    )
  }

  /** `lastCheck` runs when only the rename is left, and stops it by throwing. */
  async replace(file: string, text: string | Buffer, lastCheck?: () => void): Promise<void> {
    await mkdir(this.path, { recursive: true })
    // A linked show stays linked.
    const path =
      (await realpath(join(this.path, file)).catch(unlessMissing)) ?? join(this.path, file)
    const mode = (await stat(path).catch(unlessMissing))?.mode
    const temporary = join(dirname(path), `.${randomUUID()}.tmp`)
    try {
      await writeFile(temporary, text, { flag: 'wx', mode })
      await syncAll(temporary)
      lastCheck?.()
      await renameSynced(temporary, path)
    } finally {
      await rm(temporary, { force: true })
    }
  }

  /** Both return where in the folder it is kept. */
  async keepCopy(file: string, bytes: Buffer): Promise<string> {
    const keptAs = await this.freeKeptName(file)
    await writeFileAtomically(join(this.path, keptAs), bytes)
    return keptAs
  }

  async putAway(file: string): Promise<string> {
    const keptAs = await this.freeKeptName(file)
    await renameSynced(join(this.path, file), join(this.path, keptAs))
    return keptAs
  }

  private async freeKeptName(file: string): Promise<string> {
    await mkdir(join(this.path, KEPT_FOLDER), { recursive: true })
    const day = new Date(this.date()).toISOString().slice(0, 10)
    for (let count = 1; ; count++) {
      const keptAs = `${KEPT_FOLDER}/${nameOfFile(file)} ${day} ${count}.json`
      if (!(await lstat(join(this.path, keptAs)).catch(unlessMissing))) return keptAs
    }
  }
}
