import { COMPANION_FILE } from './dataset'

export interface NamedFile {
  name: string
}

const stemOf = ({ name }: NamedFile): string =>
  name.replace(/\.\w+(\.aux\.xml)?$/i, '').toLowerCase()

/** Each file that holds data, with the files that describe it, such as its .prj. */
export function companionsOf<File extends NamedFile>(files: readonly File[]): Map<File, File[]> {
  const byStem = new Map<string, File[]>()
  const isCompanion = ({ name }: File): boolean => COMPANION_FILE.test(name)
  for (const file of files.filter(isCompanion)) {
    byStem.set(stemOf(file), [...(byStem.get(stemOf(file)) ?? []), file])
  }
  const data = files.filter((file) => !isCompanion(file))
  return new Map(data.map((file) => [file, byStem.get(stemOf(file)) ?? []]))
}
