import { randomUUID } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { mkdir, open, realpath, rm, stat } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { UserError } from '@/lib/protocol/problem'
import { revisionOf } from './read-show'
import { nameOfFile } from './show-names'

/** Holds deleted shows, and hand-written ones that a save could not keep whole. */
const KEPT_FOLDER = 'kept'

/** The file is no longer what the sender saw. */
export class ShowConflict extends UserError {}

/** Changes show files so that a crash or a second writer loses nothing. */
export class ShowFolder {
  constructor(
    readonly path: string,
    private readonly date: () => number,
  ) {}

  /** Returns the file's bytes if it has this revision. `null` expects that there is no file. */
  expect(file: string, revision: string | null): Buffer | undefined {
    const path = join(this.path, file)
    const bytes = existsSync(path) ? readFileSync(path) : undefined
    if ((bytes ? revisionOf(bytes) : null) === revision) return bytes
    if (revision === null) throw new ShowConflict(`There is already a show called ${file}.`)
    throw new ShowConflict(`Somebody else has ${bytes ? 'changed' : 'deleted'} ${file}.`)
  }

  /** `lastCheck` runs when only the rename is left, and stops it by throwing. */
  async replace(file: string, text: string, lastCheck?: () => void): Promise<void> {
    await mkdir(this.path, { recursive: true })
    // A linked show stays linked.
    const path = await realpath(join(this.path, file)).catch(() => join(this.path, file))
    const mode = (await stat(path).catch(() => undefined))?.mode
    const temporary = join(dirname(path), `.${randomUUID()}.tmp`)
    try {
      const handle = await open(temporary, 'wx', mode)
      try {
        await handle.writeFile(text)
        await handle.sync()
      } finally {
        await handle.close()
      }
      lastCheck?.()
      renameSync(temporary, path)
    } finally {
      await rm(temporary, { force: true })
    }
    await syncFolder(dirname(path))
  }

  /** Both return where in the folder it is kept. */
  keepCopy(file: string, bytes: Buffer): string {
    const keptAs = this.freeKeptName(file)
    writeFileSync(join(this.path, keptAs), bytes, { flag: 'wx', flush: true })
    return keptAs
  }

  putAway(file: string): string {
    const keptAs = this.freeKeptName(file)
    renameSync(join(this.path, file), join(this.path, keptAs))
    return keptAs
  }

  private freeKeptName(file: string): string {
    mkdirSync(join(this.path, KEPT_FOLDER), { recursive: true })
    const day = new Date(this.date()).toISOString().slice(0, 10)
    for (let count = 1; ; count++) {
      const keptAs = `${KEPT_FOLDER}/${nameOfFile(file)} ${day} ${count}.json`
      if (!existsSync(join(this.path, keptAs))) return keptAs
    }
  }
}

/** Makes a rename outlast a power cut. Windows cannot do this to a folder, and need not. */
async function syncFolder(path: string): Promise<void> {
  const handle = await open(path).catch(() => undefined)
  await handle?.sync().catch(() => undefined)
  await handle?.close()
}
