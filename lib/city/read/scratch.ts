import { createWriteStream } from 'node:fs'
import { mkdir } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import yauzl from 'yauzl'
import type { Report } from '@/lib/city/source'
import { megabytes } from '@/lib/city/wording'
import { sum } from '@/lib/geometry/numbers'
import { UserError } from '@/lib/protocol/problem'
import { cutShort, damaged, readPart } from './files'

/** Gives out places for unpacked and downloaded files, and keeps those places out of messages. */
export class Scratch {
  private readonly names = new Map<string, string>()

  /** Whoever owns the folder clears it away. */
  constructor(private readonly folder: string) {}

  /** A new path, which messages call `name`. */
  pathFor(name: string): string {
    const path = join(this.folder, `part-${this.names.size}-`)
    this.names.set(path, name)
    return path
  }

  readonly rename = (text: string): string =>
    [...this.names].reduceRight((rest, [path, name]) => rest.split(path).join(name), text)

  /** Runs `work`, and rewrites the paths in what it reports or throws. */
  async renaming<Result>(report: Report, work: () => Promise<Result>): Promise<Result> {
    try {
      const result = await work()
      report.read = report.read.map(this.rename)
      report.warnings = report.warnings.map(this.rename)
      return result
    } catch (error) {
      if (error instanceof UserError) error.message = this.rename(error.message)
      throw error
    }
  }
}

const LARGEST_UNPACKED = 2048 * 2 ** 20
const MOST_FILES = 2000
/** Folders, and what macOS adds. */
const NOT_DATA = /\/$|(^|\/)(\.[^/]|__MACOSX\/)/

/** Unpacks into `folder`, and returns the files' paths. yauzl refuses names and sizes that lie. */
export async function unzip(path: string, folder: string): Promise<string[]> {
  const zip = await yauzl.openPromise(path, { autoClose: false }).catch(async (error: unknown) => {
    // The list of files is at the very end.
    const beginsWell = (await readPart(path, 0, 2)).toString() === 'PK'
    if (beginsWell) throw cutShort(path)
    return damaged(path, 'as a zip file')(error)
  })

  async function unpack(): Promise<string[]> {
    if (zip.entryCount > MOST_FILES) throw new UserError(`${path} holds over ${MOST_FILES} files.`)
    const entries = []
    for await (const entry of zip.eachEntry())
      if (!NOT_DATA.test(entry.fileName)) entries.push(entry)
    const size = sum(entries.map((entry) => entry.uncompressedSize))
    if (size > LARGEST_UNPACKED) {
      throw new UserError(
        `${path} unpacks to ${megabytes(size)}, and the limit is ${megabytes(LARGEST_UNPACKED)}.`,
      )
    }

    const paths = []
    for (const entry of entries) {
      if (entry.isEncrypted()) throw new UserError(`${path} has a password. Unpack it first.`)
      const target = join(folder, entry.fileName)
      await mkdir(dirname(target), { recursive: true })
      await pipeline(await zip.openReadStreamPromise(entry), createWriteStream(target))
      paths.push(target)
    }
    return paths.sort()
  }
  return unpack()
    .catch(damaged(path, 'as a zip file'))
    .finally(() => zip.close())
}
