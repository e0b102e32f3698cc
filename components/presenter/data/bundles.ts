import { COMPANION_FILE } from '@/lib/protocol/dataset'

interface Named {
  name: string
}

/** A dataset first, and then the files that describe it. */
export type Bundle<File extends Named> = [File, ...File[]]

const stemOf = ({ name }: Named): string => name.replace(/\.\w+(\.aux\.xml)?$/i, '').toLowerCase()

/** Sorts dropped files into uploads. A world file on its own is sent, to be told what it lacks. */
export function bundlesOf<File extends Named>(files: readonly File[]): Bundle<File>[] {
  const companions = files.filter(({ name }) => COMPANION_FILE.test(name))
  const datasets = files.filter((file) => !companions.includes(file))
  return (datasets.length > 0 ? datasets : companions.slice(0, 1)).map((dataset) => [
    dataset,
    ...companions.filter((file) => file !== dataset && stemOf(file) === stemOf(dataset)),
  ])
}
