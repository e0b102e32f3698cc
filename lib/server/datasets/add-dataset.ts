import { randomUUID } from 'node:crypto'
import { copyFile, readdir, rename, rm, writeFile } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { renameSynced, syncAll } from '@/lib/city/atomic-files'
import type { Placing } from '@/lib/city/datasets/placing'
import { prepareDataset, type Prepared } from '@/lib/city/datasets/prepare-dataset'
import { Scratch } from '@/lib/city/read/scratch'
import type { Report } from '@/lib/city/source'
import { asTitle } from '@/lib/city/wording'
import {
  DATASET_NOTE_ENDING,
  DATASET_NOTE_FORMAT,
  type DatasetNote,
  type DatasetOptions,
  type DatasetSummary,
} from '@/lib/protocol/dataset'
import { errorMessage, UserError } from '@/lib/protocol/problem'
import { asSystemFailure } from '@/lib/protocol/system-error'
import { datasetStem, fold, isFileNamed, kindOf } from '@/lib/server/raster-names'

export interface DatasetOrder {
  path: string
  /** The datasets folder. */
  folder: string
  city: Placing['city']
  /** The names of the city's layers and of Kupol's own rasters, which a dataset would hide. */
  stock: string[]
  options: DatasetOptions
}

/** Adds a file to the datasets. If it fails, the folder is as it was. */
export async function addDataset(
  order: DatasetOrder,
  scratchFolder: string,
): Promise<DatasetSummary> {
  const { path, folder, city, options } = order
  const report: Report = { read: [], warnings: [] }
  const wanted = datasetStem(path, options.name)
  const stem = unhiding(wanted, order, report)
  const previous = (await readdir(folder)).filter((file) => isFileNamed(file, stem))
  if (previous.length > 0 && !options.replace) {
    throw new UserError(
      `There is already a dataset named "${stem}". Give another with --name, or --replace it.`,
      { needs: 'replace' },
    )
  }

  const scratch = new Scratch(scratchFolder)
  const title = options.title ?? asTitle(wanted)
  const prepared = await scratch.renaming(report, () =>
    prepareDataset({ path, city, title, options, report }, scratch),
  )
  const { content, isPlaced, ...about } = prepared
  const name = stem + (typeof content === 'string' ? extname(content).toLowerCase() : '.png')
  const { latitude, longitude, widthM, heightM } = city
  const frame = { latitude, longitude, widthM, heightM }
  const note: DatasetNote = { format: DATASET_NOTE_FORMAT, legend: about.legend, frame }

  await install(folder, name, content, isPlaced ? note : undefined, previous).catch(
    (error: unknown) => {
      throw (
        asSystemFailure(error, folder) ??
        new UserError(`Cannot write to the datasets folder: ${errorMessage(error)}`, {
          cause: error,
        })
      )
    },
  )
  return { name, kind: kindOf(name) ?? 'image', placed: isPlaced, ...about, ...report }
}

/** A file that merely happens to be called "water" must not take the water out of every show. */
function unhiding(stem: string, { stock, options }: DatasetOrder, { warnings }: Report): string {
  if (!stock.some((name) => fold(name) === fold(stem))) return stem
  const chosen = options.name === undefined ? `${stem} data` : stem
  warnings.push(
    chosen === stem
      ? `It takes the place of Kupol's own "${stem}" in every show.`
      : `Named it "${chosen}", since Kupol has a layer of its own called "${stem}".`,
  )
  return chosen
}

/** Renaming never follows a link, and never lets a dome see half a file. */
async function install(
  folder: string,
  name: string,
  content: Prepared['content'],
  note: DatasetNote | undefined,
  previous: string[],
): Promise<void> {
  const [draft, noteDraft] = [join(folder, `.${randomUUID()}`), join(folder, `.${randomUUID()}`)]
  const target = join(folder, name)
  try {
    await (typeof content === 'string' ? copyFile(content, draft) : writeFile(draft, content))
    if (note) await writeFile(noteDraft, JSON.stringify(note, null, 2))
    // Both are on the disk before anything that was there is touched.
    for (const written of note ? [draft, noteDraft] : [draft]) await syncAll(written)
    for (const old of previous.filter((file) => file !== name)) {
      for (const ending of ['', DATASET_NOTE_ENDING])
        await rm(join(folder, old + ending), { force: true })
    }
    const notePath = target + DATASET_NOTE_ENDING
    await (note ? rename(noteDraft, notePath) : rm(notePath, { force: true }))
    await renameSynced(draft, target)
  } finally {
    for (const leftover of [draft, noteDraft]) await rm(leftover, { force: true })
  }
}
