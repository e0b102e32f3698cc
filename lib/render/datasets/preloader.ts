import type { RasterInfo } from '@/lib/protocol/content'
import type { Content } from '@/lib/render/content'
import type { RasterCache } from './raster-cache'

export interface PreloadProgress {
  done: number
  total: number
}

export type FileListener = (file: {
  index: number
  max: number
  name: string
  error: string
}) => void

/** Loads rasters one by one, so that a layer that is wanted now waits for one file at most. */
export class Preloader {
  /** Set while it is at work. */
  progress?: PreloadProgress
  private round = 0

  constructor(
    private readonly content: Content,
    private readonly cache: RasterCache,
    private readonly onProgress: () => void,
  ) {}

  /** Every raster. If the server is away, layers simply load when they are asked for. */
  async loadAll(): Promise<void> {
    const rasters = await this.relist().catch(() => [])
    await this.load(rasters, () => {})
  }

  /** The datasets under a path. Resolves with how many there were. */
  async loadUnder(under: string, onFile: FileListener): Promise<number> {
    const [rasters] = await Promise.all([this.content.rasters({ under }), this.relist()])
    await this.load(rasters, onFile)
    return rasters.length
  }

  stop(): void {
    this.round++
    this.progress = undefined
  }

  private async relist(): Promise<RasterInfo[]> {
    const rasters = await this.content.rasters()
    this.cache.list(rasters)
    return rasters
  }

  private async load(rasters: readonly RasterInfo[], onFile: FileListener): Promise<void> {
    const { round } = this
    this.count(0, rasters.length)
    for (const [index, raster] of rasters.entries()) {
      const error = await this.cache.preload(raster)
      if (round !== this.round) return
      this.count(1, 0)
      onFile({ index, max: rasters.length, name: raster.name, error })
    }
  }

  /** Runs that overlap share one count. */
  private count(finished: number, added: number): void {
    const done = (this.progress?.done ?? 0) + finished
    const total = (this.progress?.total ?? 0) + added
    this.progress = done < total ? { done, total } : undefined
    this.onProgress()
  }
}
