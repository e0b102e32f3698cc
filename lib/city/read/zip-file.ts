import { createWriteStream } from 'node:fs'
import { mkdir } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { pipeline } from 'node:stream/promises'
import yauzl from 'yauzl'
import { counted, megabytes } from '@/lib/city/wording'
import { sum } from '@/lib/geometry/numbers'
import { UserError } from '@/lib/protocol/problem'
import { cutShort, damaged, LARGEST_WHOLE_FILE, readPart } from './files'

const LARGEST_UNPACKED = 2048 * 2 ** 20
export const MOST_FILES = 20_000
/** Folders, and what macOS adds. */
const NOT_DATA = /\/$|(^|\/)(\.[^/]|__MACOSX\/)/

/** What may be unpacked. Archives within an archive share it, or they could multiply without end. */
export class UnpackAllowance {
  private bytes = 0
  private files = 0

  constructor(private readonly mostBytes = LARGEST_UNPACKED) {}

  take(path: string, bytes: number, files = 0): void {
    if ((this.files += files) > MOST_FILES) {
      throw new UserError(
        `${path} holds over ${counted(MOST_FILES, 'file')}. Unpack it, and give those that you need.`,
      )
    }
    if ((this.bytes += bytes) > this.mostBytes) {
      throw new UserError(
        `${path} unpacks to ${megabytes(this.bytes)} or more, and the limit is ${megabytes(this.mostBytes)}. ` +
          'Unpack it, and give the files that you need.',
      )
    }
  }
}

/** Unpacks into `folder`, and returns the files' paths. */
export async function unzip(
  path: string,
  folder: string,
  allowance = new UnpackAllowance(),
): Promise<string[]> {
  const paths = await mapEntries(path, /./, allowance, async (name, open) => {
    const target = join(folder, name)
    await mkdir(dirname(target), { recursive: true })
    await pipeline(await open(), createWriteStream(target))
    return target
  })
  return paths.sort()
}

/** The contents of the files whose names match. */
export function readZipped(path: string, names: RegExp): Promise<Buffer[]> {
  return mapEntries(path, names, new UnpackAllowance(LARGEST_WHOLE_FILE), async (_, open) =>
    buffer(await open()),
  )
}

/** yauzl refuses names and sizes that lie. */
async function mapEntries<Result>(
  path: string,
  names: RegExp,
  allowance: UnpackAllowance,
  take: (name: string, open: () => Promise<NodeJS.ReadableStream>) => Promise<Result>,
): Promise<Result[]> {
  const zip = await yauzl.openPromise(path, { autoClose: false }).catch(async (error: unknown) => {
    // The list of files is at the very end.
    const beginsWell = (await readPart(path, 0, 2)).toString() === 'PK'
    if (beginsWell) throw cutShort(path)
    return damaged(path, 'as a zip file')(error)
  })

  async function takeAll(): Promise<Result[]> {
    allowance.take(path, 0, zip.entryCount)
    const entries = []
    for await (const entry of zip.eachEntry()) {
      if (names.test(entry.fileName) && !NOT_DATA.test(entry.fileName)) entries.push(entry)
    }
    allowance.take(path, sum(entries.map((entry) => entry.uncompressedSize)))

    const results = []
    for (const entry of entries) {
      if (entry.isEncrypted()) throw new UserError(`${path} has a password. Unpack it first.`)
      if (!entry.canDecodeFileData())
        throw new UserError(`${path} is packed in an unusual way. Unpack it first.`)
      results.push(await take(entry.fileName, () => zip.openReadStreamPromise(entry)))
    }
    return results
  }
  return takeAll()
    .catch(damaged(path, 'as a zip file'))
    .finally(() => zip.close())
}
