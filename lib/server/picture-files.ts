import { randomUUID } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { BLANK_PICTURE, type PictureStore } from '@/lib/show/large-pictures'

/** No `base64` text has a space. The length shows a file that a crash cut short. */
const NAME = /^file ([\da-f-]{36}) (\d+)$/
const PIECE = 256 * 1024

/** One service's large pictures, each as the text that was sent, in a file of its own. */
export class PictureFiles implements PictureStore {
  /** The files by their text: those put since the last sweep, and those before it. */
  private recent = new Map<string, string>()
  private earlier = new Map<string, string>()
  /** Until a first sweep, the folder may hold what an earlier run left. */
  private isTidy = false
  private work: Promise<unknown> = Promise.resolve()

  constructor(
    private readonly folder: string,
    private readonly onError: (error: unknown) => void,
  ) {}

  put(base64: string): string {
    const file = this.recent.get(base64) ?? this.earlier.get(base64) ?? this.write(base64)
    this.recent.set(base64, file)
    return `file ${file} ${base64.length}`
  }

  get(text: string): string | undefined {
    const [, file, length] = NAME.exec(text) ?? []
    if (!file) return undefined
    try {
      const base64 = readFileSync(join(this.folder, file), 'utf8')
      if (base64.length !== Number(length)) throw new Error(`The picture ${file} is cut short`)
      this.earlier.set(base64, file)
      return base64
    } catch (error) {
      this.onError(error)
      return BLANK_PICTURE
    }
  }

  sweep(stored: Promise<boolean>): void {
    const kept = new Set(this.recent.values())
    const hasUnused = [...this.earlier.values()].some((file) => !kept.has(file))
    this.earlier = this.recent
    this.recent = new Map()
    if (this.isTidy && !hasUnused) return
    this.isTidy = true
    this.inTurn(async () => {
      if (!(await stored)) return void (this.isTidy = false)
      const unused = (await readdir(this.folder).catch(() => [])).filter((file) => !kept.has(file))
      for (const file of unused) await rm(join(this.folder, file), { force: true })
    })
  }

  private write(base64: string): string {
    const file = randomUUID()
    this.inTurn(async () => {
      await mkdir(this.folder, { recursive: true })
      await writeFile(join(this.folder, file), piecesOf(base64))
    })
    return file
  }

  /** One at a time, so that a sweep never meets a file that was put after it. */
  private inTurn(task: () => Promise<void>): void {
    this.work = this.work.then(task).catch(this.onError)
  }
}

/** Encoding it whole would hold up the thread. */
function* piecesOf(text: string): Generator<string> {
  for (let at = 0; at < text.length; at += PIECE) yield text.slice(at, at + PIECE)
}
