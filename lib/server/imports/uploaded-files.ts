import { mkdir, rename } from 'node:fs/promises'
import { dirname, join, sep } from 'node:path'
import { megabytes } from '@/lib/city/wording'
import { addTo } from '@/lib/geometry/lists'
import { sum } from '@/lib/geometry/numbers'
import type { FileRole, UploadedSource } from '@/lib/protocol/city-import'
import { companionsOf } from '@/lib/protocol/companions'
import { errorCode } from '@/lib/protocol/system-error'
import { HttpError } from '@/lib/server/http/exchange'
import { partsOf, safeFileName } from '@/lib/server/raster-names'

export interface ArrivedFile {
  path: string
  sentAs: string
  bytes: number
}

export interface CityUploadLimits {
  bytes: number
  files: number
}

interface StoredUpload {
  name: string
  bytes: number
  /** Each role has a folder of its name. */
  folder: FileRole
}

const CALLED: Record<FileRole, string> = {
  city: 'The upload',
  photo: 'The photo',
  population: 'The population grid',
  unused: 'What is left out',
}
/** Folders are listed by their contents for as long as the list stays this short. */
const MOST_SOURCES = 16

/** The files of one import, under the names that they had, inside a scratch folder. */
export class UploadedFiles {
  private readonly files = new Map<string, StoredUpload>()
  private groups = new Map<string, StoredUpload[]>()
  sources: UploadedSource[] = []

  constructor(
    private readonly scratch: string,
    private readonly limits: CityUploadLimits,
  ) {}

  /** A file takes the place of one with the same name. */
  async add(arrived: ArrivedFile[]): Promise<void> {
    const named = new Map(
      arrived.map((file) => [
        partsOf(file.sentAs, 'file', 'the upload').map(safeFileName).join('/'),
        file,
      ]),
    )
    const all = [...new Map<string, { bytes: number }>([...this.files, ...named]).values()]
    const { files, bytes } = this.limits
    if (all.length > files || sum(all.map((file) => file.bytes)) > bytes) {
      throw new HttpError(413, `A city can have ${files} files and ${megabytes(bytes)} at most.`)
    }
    try {
      for (const [name, { path, bytes }] of named) {
        if (name === '') throw new HttpError(400, 'A file has no name.')
        const file = { name, bytes, folder: this.files.get(name)?.folder ?? 'city' }
        await move(path, this.pathOf(file), name)
        this.files.set(name, file)
      }
    } finally {
      this.list()
    }
  }

  /** Sorts the files into their roles' folders, and tells where an import finds them. */
  async arrange(
    roles: Record<string, FileRole>,
  ): Promise<{ paths: string[]; photo?: string[]; population?: string }> {
    for (const [source, files] of this.groups) {
      const folder = (Object.hasOwn(roles, source) && roles[source]) || 'city'
      for (const file of files.filter((each) => each.folder !== folder)) {
        await move(this.pathOf(file), this.pathOf({ ...file, folder }), file.name)
        file.folder = folder
      }
    }
    const [photo, [population]] = [this.pathsIn('photo'), this.pathsIn('population')]
    return { paths: this.pathsIn('city'), population, ...(photo.length > 0 && { photo }) }
  }

  /** The user knows the files by their names, not by where they were put. */
  readonly inUsersWords = (text: string): string =>
    Object.entries(CALLED).reduce((rest, [folder, called]) => {
      const path = join(this.scratch, folder)
      return rest.replaceAll(path + sep, '').replaceAll(path, called)
    }, text)

  /** A file that is alone is named, so that it is known by its contents and refused by its name. */
  private pathsIn(folder: FileRole): string[] {
    const [first, ...more] = [...this.files.values()].filter((file) => file.folder === folder)
    if (!first) return []
    return [more.length > 0 ? join(this.scratch, folder) : this.pathOf(first)]
  }

  private pathOf({ name, folder }: Omit<StoredUpload, 'bytes'>): string {
    return join(this.scratch, folder, name)
  }

  private list(): void {
    this.groups = groupedAt(1, [...this.files.values()])
    for (const depth of [2, 3, 4]) {
      const finer = groupedAt(depth, [...this.files.values()])
      if (finer.size > MOST_SOURCES) break
      this.groups = finer
    }
    this.sources = [...this.groups].map(([name, files]) => ({
      name,
      files: files.length,
      bytes: sum(files.map(({ bytes }) => bytes)),
    }))
  }
}

/** What lies deeper than `depth` goes by its folder's name. */
function groupedAt(depth: number, files: StoredUpload[]): Map<string, StoredUpload[]> {
  const groups = new Map<string, StoredUpload[]>()
  const loose: StoredUpload[] = []
  for (const file of files) {
    const parts = file.name.split('/', depth + 1)
    if (parts.length > depth) addTo(groups, `${parts.slice(0, depth).join('/')}/`, file)
    else loose.push(file)
  }
  const companions = companionsOf(loose)
  const described = new Set([...companions.values()].flat())
  for (const file of loose) {
    if (!described.has(file)) groups.set(file.name, [file, ...(companions.get(file) ?? [])])
  }
  return groups
}

async function move(from: string, to: string, name: string): Promise<void> {
  try {
    await mkdir(dirname(to), { recursive: true })
    await rename(from, to)
  } catch (error) {
    const code = errorCode(error)
    if (code === 'ENAMETOOLONG') throw new HttpError(400, 'The name of a file is too long.')
    if (!['EEXIST', 'ENOTDIR', 'EISDIR', 'ENOTEMPTY'].includes(code)) throw error
    throw new HttpError(400, `"${name}" is both a file and a folder. Rename one of them.`)
  }
}
