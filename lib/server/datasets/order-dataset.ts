import type { DatasetOptions } from '@/lib/protocol/dataset'
import { frameOf, type StoredCity } from '@/lib/server/cities/city-folders'
import type { DataFolder } from '@/lib/server/data-folder'
import type { Rasters } from '@/lib/server/rasters'
import type { DatasetOrder } from './add-dataset'

export interface Venue {
  data: DataFolder
  city: StoredCity
  rasters: Rasters
}

export async function orderDataset(
  path: string,
  options: DatasetOptions,
  { data, city, rasters }: Venue,
): Promise<DatasetOrder> {
  const { title, unplaced } = city.manifest
  const stock = (await rasters.stock()).map(({ name }) => name)
  return {
    path,
    options,
    stock,
    folder: data.datasets,
    city: { ...frameOf(city), title, unplaced },
  }
}
