import { stat } from 'node:fs/promises'
import { join } from 'node:path'
import { errorCode } from '@/lib/protocol/system-error'
import type { ByteChunks, PipeMessage } from './channel'
import { Semaphore, sharingRuns } from './flow-control'
import { unread } from './read-show'
import { ShowRefusal, unlessRefusal } from './refusal'
import type { IndexedShow, ListedFile, ShowIndex } from './show-index'
import type { ShowJobInputs, ShowJobResults } from './show-jobs'
import { nameOfFile } from './show-names'

/**
 * A file's dates can stay the same through a change: FAT counts in steps of two seconds, and a
 * clock can be set back. So each file is read once more when it has looked the same for this long.
 */
const SETTLE_MS = 2500

export type ReadFile = (
  file: string,
  order: ShowJobInputs['read'],
) => Promise<PipeMessage<ShowJobResults['read']>>

/** What the system says of a file. While it stays the same, the file is not read again. */
interface Stamp {
  /** Only ever compared for equality, since the wall clock that dates a file can step. */
  signature: string
  bytes: number
  isFile: boolean
}

export interface ShowFileReading {
  entry: IndexedShow
  /** As JSON. It is empty unless it was asked for. */
  content: ByteChunks
}

/** Keeps the index in step with the files. */
export class FolderReader {
  /** One file at a time, so that a request need not wait for a whole folder of large ones. */
  readonly turns = new Semaphore()
  readonly refresh = sharingRuns(() => this.scan())
  private readonly waiting = new Set<string>()
  /** By file: how it looked when it was read, and when to read it even if it looks the same. */
  private readonly seen = new Map<string, { name: string; signature: string; dueAt: number }>()

  /** `now` must be a clock that never steps. */
  constructor(
    private readonly index: ShowIndex,
    private readonly readFile: ReadFile,
    private readonly now: () => number,
  ) {}

  /** Whether a scan has found the file, but has yet to read it. */
  isWaiting(name: string): boolean {
    const listed = this.index.find(name)
    return listed !== undefined && this.waiting.has(listed.file)
  }

  /** Call it in a turn. Returns nothing if there is no such file. */
  async read(listed: ListedFile, wantsContent: boolean): Promise<ShowFileReading | undefined> {
    const { index } = this
    if (listed.isDuplicate) {
      const name = nameOfFile(listed.file)
      return this.refuse(listed, `Another show is already called "${name}". Rename this file.`)
    }
    const old = index.entry(listed.name)
    try {
      const order = { known: old?.inspection.revision, wantsContent }
      const { head, attachments } = await this.readFile(listed.file, order)
      const [content = [], ...pieces] = attachments
      // A file that was only touched keeps its show, so that nobody takes it for a new one.
      if (old && head.isUnchanged) return { entry: index.confirm(listed, old), content }
      if (!head.inspection) return void index.forget(listed.name)
      return { entry: await index.put(listed, head.inspection, pieces), content }
    } catch (error) {
      if (!(error instanceof ShowRefusal)) throw error
      if (error.reason === 'unplayable') return this.refuse(listed, error.message)
      // So the next scan tries again.
      this.seen.delete(listed.file)
      index.fail(listed, error.message)
      throw error
    }
  }

  private async scan(): Promise<void> {
    const { index, turns } = this
    await turns.run(() => index.relist())

    const due: { listed: ListedFile; bytes: number }[] = []
    for (const listed of index.listed) {
      const stamp = await stampOf(join(index.folder, listed.file))
      if (!this.isDue(listed, stamp)) continue
      due.push({ listed, bytes: stamp.bytes })
      this.waiting.add(listed.file)
    }
    for (const [file, { name }] of this.seen) if (!index.find(name)) this.seen.delete(file)

    // An edit to a show should not wait behind a heap of map data.
    for (const { listed } of due.sort((a, b) => a.bytes - b.bytes)) {
      await turns.run(() => this.read(listed, false)).catch(unlessRefusal)
      this.waiting.delete(listed.file)
    }
    await turns.run(() => index.reviewRasters())
  }

  private isDue({ name, file }: ListedFile, { signature, isFile }: Stamp): boolean {
    const last = this.seen.get(file)
    const isNew = last?.signature !== signature || (isFile && !this.index.entry(name))
    if (!isNew && this.now() < last.dueAt) return false
    this.seen.set(file, { name, signature, dueAt: isNew ? this.now() + SETTLE_MS : Infinity })
    return true
  }

  private async refuse(listed: ListedFile, reason: string): Promise<ShowFileReading> {
    return { entry: await this.index.put(listed, unread(reason)), content: [Buffer.from('null')] }
  }
}

/** A failure is a stamp too. The reading that follows finds out what it means. */
async function stampOf(path: string): Promise<Stamp> {
  try {
    const stats = await stat(path)
    const signature = [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join()
    return { signature, bytes: stats.size, isFile: stats.isFile() }
  } catch (error) {
    return { signature: errorCode(error), bytes: 0, isFile: false }
  }
}
