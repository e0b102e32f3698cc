import type { Legend } from '@/lib/protocol/legend'

/** What the director knows of the city that its show plays on. */
export interface CityInfo {
  /** Differs once another city is on show. */
  readonly version: string
  /** The same object for as long as it is the same legend. `raster` is as a layer names it. */
  legendOf(raster: string): Legend | undefined
  /** Tells when either of those changes. Returns a function that stops it. */
  watch(listener: () => void): () => void
}
