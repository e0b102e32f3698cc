import { createContext, use, useEffect, useState, useSyncExternalStore } from 'react'
import { stillOf, stillsEdition, watchStills, type StillSource } from './stills'

/** The token that rasters are fetched with, or `null` during an outage. */
export const RasterToken = createContext<string | null>(null)

/** The address of a small copy, once there is one. The dome is what reports a missing file. */
export function useStill(source: StillSource): string | undefined {
  const token = use(RasterToken)
  const [loaded, setLoaded] = useState<{ raster: string; address: string }>()
  const edition = useSyncExternalStore(watchStills, stillsEdition, stillsEdition)
  const { raster, movie } = source

  useEffect(() => {
    if (token === null) return
    let wanted = true
    stillOf({ raster, movie }, token).then(
      (address) => wanted && setLoaded({ raster, address }),
      () => {},
    )
    return () => {
      wanted = false
    }
  }, [raster, movie, token, edition])

  return loaded?.raster === raster ? loaded?.address : undefined
}
