import type { Option } from 'commander'
import * as z from 'zod'
import { cityNames, lastCity, openCity } from '@/lib/server/cities/city-folders'
import { openDataFolder, type DataFolder } from '@/lib/server/data-folder'
import type { Venue } from '@/lib/server/datasets/order-dataset'
import { Importer } from '@/lib/server/imports/importer'
import { Rasters } from '@/lib/server/rasters'
import { flag } from './flags'
import { StoreFlags, withInstallation } from './with-installation'

export const cityFlag = (purpose: string): Option =>
  flag('--city <name>', `${purpose} (default: the one on show)`)

export const VenueFlags = StoreFlags.extend({ city: z.string().optional() })

/** A data folder and one of its cities, for commands that work whether or not a server runs. */
export async function openVenue(
  flags: z.infer<typeof VenueFlags>,
  packageRoot: string,
): Promise<Venue & { importer: Importer }> {
  const data = openDataFolder(flags.data)
  const importer = new Importer({ packageRoot, cache: data.cache })
  const city = await openCity(
    data,
    flags.city ?? (await likeliestCity(data, flags)),
    importer,
    console.error,
  )
  return { data, city, importer, rasters: new Rasters(data.datasets, () => city, packageRoot) }
}

/** Before a server has ever run, a lone city is surely the one that is meant. */
async function likeliestCity(data: DataFolder, flags: StoreFlags): Promise<string | null> {
  const names = await cityNames(data)
  const last = await withInstallation(flags, ({ settings }) => lastCity(settings))
  if (!last) return names.length === 1 ? (names[0] ?? null) : null
  return names.find((name) => name.normalize() === last.name) ?? null
}
