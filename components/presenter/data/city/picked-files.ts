import { CITY_UPLOAD_LIMITS } from '@/lib/protocol/city-import'

export interface PickedFile {
  /** With the folders that it was picked in. */
  name: string
  file: File
}

/** So that no one request takes long enough for a server or a proxy to give up on it. */
const BATCH_BYTES = 32 * 2 ** 20
/** What systems leave in folders. */
const NOT_DATA = /(^|\/)(\.|__MACOSX\/|thumbs\.db$|desktop\.ini$)/i

export function pickedIn(files: FileList): PickedFile[] {
  return [...files]
    .map((file) => ({ name: file.webkitRelativePath || file.name, file }))
    .filter(({ name }) => !NOT_DATA.test(name))
}

/** Must be called during the drop, after which a browser forgets what was dropped. */
export async function droppedIn({ items, files }: DataTransfer): Promise<PickedFile[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? [])
  if (!entries.some(({ isDirectory }) => isDirectory)) return pickedIn(files)

  const picked: PickedFile[] = []
  for (const entry of entries) {
    const name = entry.fullPath.replace(/^\//, '')
    if (NOT_DATA.test(name)) continue
    if (entry.isDirectory) entries.push(...(await entriesIn(entry as FileSystemDirectoryEntry)))
    else {
      const file = await new Promise<File>((...ends) =>
        (entry as FileSystemFileEntry).file(...ends),
      )
      // A whole disk can be dropped by mistake.
      if (picked.push({ name, file }) > CITY_UPLOAD_LIMITS.files) break
    }
  }
  return picked
}

async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const [reader, entries] = [folder.createReader(), [] as FileSystemEntry[]]
  // A browser gives them a hundred at a time.
  for (;;) {
    const more = await new Promise<FileSystemEntry[]>((...ends) => reader.readEntries(...ends))
    if (more.length === 0) return entries
    entries.push(...more)
  }
}

export const bytesOf = (files: readonly PickedFile[]): number =>
  files.reduce((total, { file }) => total + file.size, 0)

export function inBatches(files: readonly PickedFile[]): PickedFile[][] {
  const batches: PickedFile[][] = []
  for (const picked of files) {
    const last = batches.at(-1)
    const fits =
      last &&
      last.length < CITY_UPLOAD_LIMITS.filesAtOnce &&
      bytesOf([...last, picked]) <= BATCH_BYTES
    if (fits) last.push(picked)
    else batches.push([picked])
  }
  return batches
}
