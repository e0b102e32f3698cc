import { buffer } from 'node:stream/consumers'
import yauzl, { type Entry } from 'yauzl'
import {
  LARGEST_FILE,
  MEGABYTE,
  quote,
  refuseByte,
  type CalibrationFile,
} from '@/lib/projectors/source-file'
import { crc32 } from '@/lib/protocol/crc32'
import { errorMessage } from '@/lib/protocol/problem'

const MOST_ENTRIES = 256
const LARGEST_UNPACKED = 512 * MEGABYTE
/** Folders, and what macOS adds. */
const NOT_DATA = /\/$|(^|\/)(\.[^/]|__MACOSX\/)/

export interface ZipInMemory {
  names: string[]
  /** Takes one of `names`. */
  unpack(name: string): Promise<CalibrationFile>
}

/** Nothing is written to disk, and yauzl stops a file that is larger than it says. */
export async function openZip(file: CalibrationFile): Promise<ZipInMemory> {
  const { bytes } = file
  if (bytes.toString('latin1', 0, 2) !== 'PK') refuseByte(file, 0, 'this is not a zip file')
  const damagedAt = (byte: number, what: string) => (error: unknown) =>
    refuseByte(file, byte, `${what} is damaged or cut short: ${quote(errorMessage(error))}`)
  // The list of files is at the very end.
  const listAt = bytes.indexOf('PK\x01\x02', 0, 'latin1')
  const damagedList = damagedAt(listAt < 0 ? bytes.length : listAt, 'the zip’s list of files')

  const zip = await yauzl.fromBufferPromise(bytes).catch(damagedList)
  if (zip.entryCount > MOST_ENTRIES) {
    refuseByte(file, Math.max(0, listAt), `the zip holds over ${MOST_ENTRIES} files`)
  }
  const entries = new Map<string, Entry>()
  async function list(): Promise<void> {
    for await (const entry of zip.eachEntry()) {
      if (!NOT_DATA.test(entry.fileName)) entries.set(entry.fileName, entry)
    }
  }
  await list().catch(damagedList)

  let unpacked = 0
  async function unpack(name: string): Promise<CalibrationFile> {
    const entry = entries.get(name) ?? refuseByte(file, 0, `the zip has no ${quote(name)}`)
    const { relativeOffsetOfLocalHeader: byte, uncompressedSize: size } = entry
    if (entry.isEncrypted()) refuseByte(file, byte, `${quote(name)} has a password`)
    if (size > LARGEST_FILE || (unpacked += size) > LARGEST_UNPACKED) {
      const limits = `${LARGEST_FILE / MEGABYTE} MB a file and ${LARGEST_UNPACKED / MEGABYTE} MB in all`
      refuseByte(file, byte, `${quote(name)} unpacks to more than the limits of ${limits}`)
    }
    const content = await zip
      .openReadStreamPromise(entry)
      .then(buffer)
      .catch(damagedAt(byte, quote(name)))
    if (crc32(content) !== entry.crc32) refuseByte(file, byte, `${quote(name)} is damaged`)
    return { name: `${file.name}/${name}`, bytes: content }
  }
  return { names: [...entries.keys()], unpack }
}
