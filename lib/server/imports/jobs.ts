import type { ImportSummary } from '@/lib/city/import-city'
import type { SourceOptions } from '@/lib/city/read-source'
import type { OnProgress } from '@/lib/city/source'
import type { DatasetSummary } from '@/lib/protocol/dataset'
import type { DatasetOrder } from '@/lib/server/datasets/add-dataset'

export interface Orders {
  city: { paths: string[]; folder: string; options: Omit<SourceOptions, 'scratch'> }
  town: { folder: string }
  dataset: DatasetOrder
}

export interface Results {
  city: ImportSummary
  town: ImportSummary
  dataset: DatasetSummary
}

export type JobKind = keyof Orders

export interface Job<Kind extends JobKind = JobKind> {
  kind: Kind
  order: Orders[Kind]
  scratch: string
}

export type JobMessage =
  | { step: string }
  | { result: Results[JobKind] }
  | { refusal: string; needs?: string }
  | { advice: string; path?: string }

type Worker<Kind extends JobKind> = (
  job: Job<Kind>,
  onProgress: OnProgress,
) => Promise<Results[Kind]>

/** Each loads only its own libraries. */
const WORKERS: { [Kind in JobKind]: Worker<Kind> } = {
  async city({ order: { paths, folder, options }, scratch }, onProgress) {
    const { readSource } = await import('@/lib/city/read-source')
    const { importCity } = await import('@/lib/city/import-city')
    return importCity(
      await readSource(paths, { ...options, scratch }, onProgress),
      folder,
      onProgress,
    )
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

export function doJob<Kind extends JobKind>(
  job: Job<Kind>,
  onProgress: OnProgress,
): Promise<Results[Kind]> {
  return WORKERS[job.kind](job, onProgress)
}
