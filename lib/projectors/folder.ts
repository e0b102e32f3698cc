import { open, readdir, realpath, stat } from 'node:fs/promises'
import { isAbsolute, join, posix, relative, sep } from 'node:path'
import { decodeText } from '@/lib/protocol/decode-text'
import { FileError } from '@/lib/protocol/file-error'
import { UserError } from '@/lib/protocol/problem'
import { explainSystemError, unlessMissing } from '@/lib/protocol/system-error'
import { LARGEST_CONFIGURATION, looksLikeConfiguration } from './config/configuration'
import type { WrittenPath } from './config/projections'
import { LARGEST_FILE, MEGABYTE, quote, type CalibrationFile } from './source-file'

const MOST_ENTRIES = 20_000
const MOST_PATH_PARTS = 32
/** A drive, a root, an address, one of OpenSpace's `${TOKEN}`s, or anything with a backslash. */
const FROM_ELSEWHERE = /^([a-z]+:|[/~$])|\\/i

/** As Windows compares names. macOS stores an accent apart from its letter. */
const folded = (name: string): string => name.normalize('NFC').toLowerCase()

/**
 * A folder of configurations and the files that they name. Nothing outside it is ever read, even
 * through a link. Paths in it have forward slashes.
 */
export class CalibrationFolder {
  private constructor(private readonly root: string) {}

  static async open(path: string): Promise<CalibrationFolder> {
    return new CalibrationFolder(await realpath(path))
  }

  /** Its JSON and XML files at any depth, sorted into configurations and others. */
  async list(): Promise<{ configurations: string[]; others: string[] }> {
    const [configurations, others]: [string[], string[]] = [[], []]
    const folders = ['']
    let count = 0
    for (const folder of folders) {
      for (const entry of await readdir(join(this.root, folder), { withFileTypes: true })) {
        if (++count > MOST_ENTRIES) {
          throw new UserError(
            `${this.root} holds over ${MOST_ENTRIES} files. Give a smaller folder.`,
          )
        }
        const path = posix.join(folder, entry.name)
        if (entry.name.startsWith('.')) continue
        if (entry.isDirectory()) folders.push(path)
        else if (/\.(jsonc?|xml)$/i.test(path)) {
          const list = (await this.isConfiguration(path)) ? configurations : others
          list.push(path)
        }
      }
    }
    return { configurations: configurations.sort(), others: others.sort() }
  }

  private async isConfiguration(path: string): Promise<boolean> {
    const real = await this.fileInside(path)
    if (real === undefined || (await stat(real)).size > LARGEST_CONFIGURATION) return false
    try {
      const { bytes } = await this.read(path, LARGEST_CONFIGURATION)
      return looksLikeConfiguration(decodeText(bytes))
    } catch (error) {
      // One that cannot be read may be a configuration, and checking it will give the cause.
      if (error instanceof FileError) return true
      throw error
    }
  }

  async read(path: string, largest = LARGEST_FILE): Promise<CalibrationFile> {
    const refuse = (problem: string): never => {
      throw new FileError({ file: path }, problem)
    }
    try {
      const real = (await this.fileInside(path)) ?? refuse('there is no such file in the folder')
      const handle = await open(real)
      try {
        const { size } = await handle.stat()
        if (size > largest) refuse(`such a file can have ${largest / MEGABYTE} MB at most`)
        return { name: path, bytes: await handle.readFile() }
      } finally {
        await handle.close()
      }
    } catch (error) {
      const advice = explainSystemError(error)
      if (advice) refuse(advice.replace(/\.$/, ''))
      throw error
    }
  }

  /** The file that the configuration at `from` means. A path from another computer loses its start. */
  async find({ path, place }: WrittenPath, from: string): Promise<string> {
    const base = posix.dirname(from)
    const parts = path.split(/[\\/]+/).slice(-MOST_PATH_PARTS)
    const isForeign = FROM_ELSEWHERE.test(path)
    const tails = isForeign ? parts.map((_, first) => parts.slice(first).join('/')) : [path]
    const candidates = tails.map((tail) => posix.join(base, tail))
    const inside = candidates.filter((candidate) => !/^\.\.(\/|$)/.test(candidate))
    for (const candidate of inside) {
      const spelled = await this.spelled(candidate)
      if (spelled !== undefined && (await this.fileInside(spelled))) return spelled
    }
    const advice = isForeign ? `. Put ${quote(parts.at(-1) ?? '')} beside the configuration` : ''
    const problem =
      inside.length > 0
        ? `is missing${advice}`
        : 'is outside the folder. Move it in, or give a folder that holds both files'
    throw new FileError(place, `${quote(path)} ${problem}`)
  }

  /** The path with each name's case as it is on the disk. */
  private async spelled(path: string): Promise<string | undefined> {
    let found = ''
    for (const part of path.split('/')) {
      const folder = await this.realInside(found)
      const names = folder === undefined ? [] : ((await readdir(folder).catch(unlessMissing)) ?? [])
      const name = names.includes(part) ? part : names.find((each) => folded(each) === folded(part))
      if (name === undefined) return
      found = posix.join(found, name)
    }
    return found
  }

  /** A pipe or a device is no file: reading one might never end. */
  private async fileInside(path: string): Promise<string | undefined> {
    const real = await this.realInside(path)
    return real !== undefined && (await stat(real)).isFile() ? real : undefined
  }

  private async realInside(path: string): Promise<string | undefined> {
    const real = await realpath(join(this.root, path)).catch(unlessMissing)
    if (real === undefined) return
    const way = relative(this.root, real)
    return way.split(sep)[0] === '..' || isAbsolute(way) ? undefined : real
  }
}
