import { isDeepStrictEqual } from 'node:util'
import type { Legend } from '@/lib/protocol/legend'
import { Listeners } from '@/lib/protocol/listeners'
import { asSystemFailure } from '@/lib/protocol/system-error'
import type { Clock } from '@/lib/relay/rate-limits'
import type { Rasters } from '@/lib/server/rasters'
import type { CityInfo } from '@/lib/show/views/audience'
import type { Cities } from './cities'

/** How long a legend is trusted before its file is looked at again. */
const FRESH_MS = 1000
const MOST_KNOWN = 1000

interface CachedRaster {
  legend: Legend | undefined
  checkedAt: number
}

/** Answers the director at once from what it knows, and looks at the files in the background. */
export class LiveCityInfo implements CityInfo {
  private readonly known = new Map<string, CachedRaster>()
  private readonly listeners = new Listeners()

  constructor(
    private readonly cities: Pick<Cities, 'current' | 'watch'>,
    private readonly rasters: Pick<Rasters, 'find'>,
    private readonly now: Clock,
  ) {
    cities.watch(() => this.forget())
  }

  get version(): string {
    return this.cities.current.version
  }

  get map(): CityInfo['map'] {
    return this.cities.current.manifest
  }

  legendOf(raster: string): Legend | undefined {
    if (this.known.size >= MOST_KNOWN) this.known.clear()
    const derived = this.cities.current.manifest.layers.find(({ name }) => name === raster)
    const known = this.known.get(raster) ?? { legend: derived?.legend, checkedAt: -Infinity }
    this.known.set(raster, known)
    if (this.now() - known.checkedAt > FRESH_MS) void this.check(raster, known)
    return known.legend
  }

  /** For when files are known to have changed. */
  forget(): void {
    this.known.clear()
    this.listeners.tell()
  }

  watch(listener: () => void): () => void {
    return this.listeners.add(listener)
  }

  private async check(raster: string, known: CachedRaster): Promise<void> {
    known.checkedAt = this.now()
    // The dome is what reports a name that is wrong.
    const found = await this.rasters
      .find(raster)
      .catch((error: unknown) => (asSystemFailure(error) ? known : undefined))
    if (isDeepStrictEqual(found?.legend, known.legend)) return
    known.legend = found?.legend
    this.listeners.tell()
  }
}
