import type { ImportSummary } from '@/lib/city/import-city'
import type { SourceOptions } from '@/lib/city/read-source'
import type { OnProgress } from '@/lib/city/source'
import type { DatasetSummary } from '@/lib/protocol/dataset'
import type { DatasetOrder } from '@/lib/server/datasets/add-dataset'

export interface ImportInputs {
  city: { paths: string[]; folder: string; options: Omit<SourceOptions, 'scratch'> }
  town: { folder: string }
  dataset: DatasetOrder
}

export interface ImportResults {
  city: ImportSummary & { isUnplaced: boolean }
  town: ImportSummary
  dataset: DatasetSummary
}

export type ImportJobKind = keyof ImportInputs

export interface ImportJob<Kind extends ImportJobKind = ImportJobKind> {
  kind: Kind
  order: ImportInputs[Kind]
  scratch: string
}

export type JobMessage =
  | { step: string }
  | { result: ImportResults[ImportJobKind] }
  | { refusal: string; needs?: string; choices?: string[] }
  | { advice: string; path?: string }

type Worker<Kind extends ImportJobKind> = (
  job: ImportJob<Kind>,
  onProgress: OnProgress,
) => Promise<ImportResults[Kind]>

/** Each loads only its own libraries. */
const WORKERS: { [Kind in ImportJobKind]: Worker<Kind> } = {
  async city({ order: { paths, folder, options }, scratch }, onProgress) {
    const { readSource } = await import('@/lib/city/read-source')
    const { importCity } = await import('@/lib/city/import-city')
    const source = await readSource(paths, { ...options, scratch }, onProgress)
    const summary = await importCity(source, folder, onProgress)
    return { ...summary, isUnplaced: source.isUnplaced ?? false }
  },
  async town({ order }) {
    const { generateTown } = await import('@/lib/city/town/generate-town')
    const { importCity } = await import('@/lib/city/import-city')
    return importCity(generateTown(), order.folder)
  },
  async dataset({ order, scratch }) {
    const { addDataset } = await import('@/lib/server/datasets/add-dataset')
    return addDataset(order, scratch)
  },
}

export function doJob<Kind extends ImportJobKind>(
  job: ImportJob<Kind>,
  onProgress: OnProgress,
): Promise<ImportResults[Kind]> {
  return WORKERS[job.kind](job, onProgress)
}
