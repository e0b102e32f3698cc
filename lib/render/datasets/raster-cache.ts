import type { RasterInfo } from '@/lib/protocol/content'
import { impactRasterOf } from '@/lib/protocol/impacts'
import { errorMessage } from '@/lib/protocol/problem'
import type { RasterStatus } from '@/lib/protocol/twin'
import type { Content } from '@/lib/render/content'
import { decodeImage, FULL_COLOR, type Decoding } from './decoder'
import { LruCache } from './lru-cache'
import { Movie } from './movie'

const MIB = 2 ** 20
const FILES_BUDGET = 1024 * MIB
const DECODED_BUDGET = 512 * MIB

/** A decoded image that is the borrower's until it is given back. */
interface Loan {
  bitmap: ImageBitmap
  giveBack(): void
}

type RasterEntry = Pick<RasterStatus, 'width' | 'height' | 'error'> & { raster: RasterInfo }

/**
 * Rasters that are ready for a layer: the files, and the pixels of the latest few. Neither is on
 * the GPU, which holds only the layers on show.
 */
export class RasterCache {
  private readonly files = new LruCache<Blob>(FILES_BUDGET)
  private readonly decoded = new LruCache<ImageBitmap>(DECODED_BUDGET, (bitmap) => bitmap.close())
  private readonly known = new Map<string, RasterEntry>()

  constructor(private readonly content: Content) {}

  get status(): RasterStatus[] {
    return [...this.known.values()].map(({ raster, ...measured }) => ({
      name: raster.name,
      kind: raster.kind,
      ...measured,
      cached: measured.width > 0 && this.files.has(keyOf(raster)),
    }))
  }

  /** Notes the rasters that there now are, and forgets those that are gone. */
  list(rasters: readonly RasterInfo[]): void {
    const entries = rasters.map((raster) => this.entryOf(raster))
    this.known.clear()
    for (const entry of entries) this.known.set(entry.raster.name, entry)
  }

  async borrow(raster: RasterInfo, decoding: Decoding): Promise<Loan> {
    const key = `${keyOf(raster)} ${decoding.side} ${decoding.raw}`
    const bitmap = this.decoded.take(key) ?? (await this.decode(raster, decoding))
    return { bitmap, giveBack: () => this.decoded.put(key, bitmap, bytesOf(bitmap)) }
  }

  async openMovie(raster: RasterInfo): Promise<Movie> {
    const movie = await Movie.open(await this.file(raster), `"${raster.name}"`)
    this.measure(raster, movie.video.videoWidth, movie.video.videoHeight)
    return movie
  }

  /** Fetches a raster and tries it out. Resolves with what is wrong with it, if anything. */
  async preload(raster: RasterInfo): Promise<string> {
    const entry = this.entryOf(raster)
    try {
      if (entry.width === 0) await this.tryOut(raster)
      return ''
    } catch (error) {
      return (entry.error = errorMessage(error))
    }
  }

  clear(): void {
    for (const part of [this.files, this.decoded, this.known]) part.clear()
  }

  private async tryOut(raster: RasterInfo): Promise<void> {
    // eslint-disable-next-line kupol/no-branch-on -- A raster's kind, which only shares the word.
    if (raster.kind === 'movie') return (await this.openMovie(raster)).dispose()
    const loan = await this.borrow(raster, FULL_COLOR)
    // What has been on show is likelier to be wanted again than what is merely next in the folder.
    if (this.decoded.hasRoomFor(bytesOf(loan.bitmap))) loan.giveBack()
    else loan.bitmap.close()
  }

  private async decode(raster: RasterInfo, decoding: Decoding): Promise<ImageBitmap> {
    const file = await this.file(raster)
    const { bitmap, width, height } = await decodeImage(file, `"${raster.name}"`, decoding)
    this.measure(raster, width, height)
    return bitmap
  }

  private async file(raster: RasterInfo): Promise<Blob> {
    const file = this.files.take(keyOf(raster)) ?? (await this.content.raster(raster.name))
    this.files.put(keyOf(raster), file, file.size)
    return file
  }

  private measure(raster: RasterInfo, width: number, height: number): void {
    this.known.set(raster.name, { raster, width, height })
  }

  private entryOf(raster: RasterInfo): RasterEntry {
    const before = this.known.get(raster.name)
    if (before?.raster.version === raster.version) return before
    const entry = { raster, width: 0, height: 0 }
    this.known.set(raster.name, entry)
    return entry
  }
}

const keyOf = ({ name, version }: RasterInfo): string => `${name} ${version}`

const bytesOf = ({ width, height }: ImageBitmap): number => width * height * 4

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
  /** Set while files are loading. */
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
    // An impact's map is made for the plan of the moment, so it cannot be kept.
    const rasters = (await this.content.rasters()).filter(({ name }) => !impactRasterOf(name))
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
