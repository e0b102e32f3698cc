import { readdir, readFile, realpath, stat } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { legendOf } from '@/lib/city/impacts/maps/styles'
import type { MapFrame } from '@/lib/city/model/map-frame'
import type { RasterInfo } from '@/lib/protocol/content'
import { DATASET_NOTE_ENDING, DatasetNote } from '@/lib/protocol/dataset'
import { decodeText } from '@/lib/protocol/decode-text'
import { IMPACT_RASTERS, impactRasterOf } from '@/lib/protocol/impacts'
import { parseJson } from '@/lib/protocol/json'
import { UserError } from '@/lib/protocol/problem'
import { errorCode, unlessMissing } from '@/lib/protocol/system-error'
import { frameOf, type StoredCity } from './cities/city-folders'
import { overlaps } from './datasets/refit'
import { fold, isFileNamed, kindOf, partsOf, withoutExtension } from './raster-names'
import { flatMapInSlices, inPages } from './slices'

export interface Raster extends RasterInfo {
  path: string
  /** The map that it was placed on, if that is not the one on show. */
  drawnFor?: MapFrame
}

/** The map of an impact, which has no file. */
export interface ComputedRaster extends RasterInfo {
  path?: undefined
  drawnFor?: undefined
}

type RasterLocation = Pick<Raster, 'name' | 'source' | 'path' | 'legend'>

/** All that a layer can name. Datasets go before the city's layers, and those before Kupol's own. */
export class Rasters {
  constructor(
    private readonly datasets: string,
    private readonly city: () => StoredCity,
    private readonly packageRoot: string,
  ) {}

  async find(name: string): Promise<Raster | ComputedRaster | undefined> {
    const parts = partsOf(name, 'raster')
    const dataset = await this.findDataset([], parts)
    if (dataset && this.liesHere(dataset)) return dataset
    const computed = IMPACT_RASTERS.find((each) => each === fold(name))
    if (computed) return this.computed(computed)
    const stock = await this.stock()
    const found = stock.find(({ name, path }) => isFileNamed(name + extname(path), parts.join('/')))
    if (found || !dataset) return found
    throw new UserError(`raster: "${name}" was placed on another city, and lies outside this one`)
  }

  async list(): Promise<RasterInfo[]> {
    const datasets = await this.datasetsIn([], [])
    const taken = new Set<string>()
    for await (const page of inPages(datasets)) {
      for (const { name } of page) taken.add(fold(name)).add(fold(withoutExtension(name)))
    }
    const given: RasterInfo[] = [
      ...(await this.stock()),
      ...IMPACT_RASTERS.map((name) => this.computed(name)),
    ]
    return given.filter(({ name }) => !taken.has(fold(name))).concat(datasets)
  }

  /** The datasets in a folder, or the one file. Unreal's name for their root may come first. */
  async listUnder(path: string): Promise<Raster[]> {
    const parts = partsOf(path, 'path')
    const wanted = parts.slice(fold(parts[0] ?? '') === 'datasets' ? 1 : 0).join('/')
    const isUnder = (name: string): boolean =>
      !wanted || fold(name).startsWith(`${fold(wanted)}/`) || isFileNamed(name, wanted)
    return flatMapInSlices(await this.datasetsIn([], []), (each) =>
      isUnder(each.name) ? [each] : [],
    )
  }

  /** Walks real entries only, so that no name can lead anywhere a linked folder does not. */
  private async findDataset(at: string[], [part, ...rest]: string[]): Promise<Raster | undefined> {
    if (part === undefined) return undefined
    const isWanted = (entry: string): boolean =>
      rest.length > 0 ? fold(entry) === fold(part) : isFileNamed(entry, part)
    const entries = await entriesOf(join(this.datasets, ...at))
    const matches = await flatMapInSlices(entries, (entry) => (isWanted(entry) ? [entry] : []))
    matches.sort((a, b) => Number(b.startsWith(part)) - Number(a.startsWith(part)))

    for (const entry of matches) {
      const inner = [...at, entry]
      const found = await (rest.length > 0 ? this.findDataset(inner, rest) : this.dataset(inner))
      if (found) return found
    }
    return undefined
  }

  /** `above` holds the real folders on the way here, since a link may lead back to one. */
  private async datasetsIn(at: string[], above: string[]): Promise<Raster[]> {
    const folder = await realpath(join(this.datasets, ...at)).catch(unlessClosed)
    if (!folder || above.includes(folder)) return []

    const found: Raster[][] = []
    for (const entry of (await entriesOf(folder).catch(unlessClosed)) ?? []) {
      // What systems and sync tools leave behind, such as macOS's `._Map.png`.
      if (entry.startsWith('.')) continue
      const file = await this.dataset([...at, entry]).catch(unlessClosed)
      if (!file) found.push(await this.datasetsIn([...at, entry], [...above, folder]))
      else if (this.liesHere(file)) found.push([file])
    }
    return found.flat()
  }

  private async dataset(parts: string[]): Promise<Raster | undefined> {
    const path = join(this.datasets, ...parts)
    const raster = await described({ name: parts.join('/'), source: 'dataset', path })
    if (!raster) return undefined
    const { legend, frame } = (await readNote(path)) ?? {}
    const city = this.city()
    if (!frame || isDeepStrictEqual(frame, frameOf(city))) return { ...raster, legend }
    return { ...raster, legend, drawnFor: frame, version: `${raster.version}-${city.version}` }
  }

  private liesHere({ drawnFor }: Raster): boolean {
    return !drawnFor || overlaps(drawnFor, frameOf(this.city()))
  }

  /** Every city has them, so that any show runs. One that its data cannot give is clear. */
  private computed(name: string): ComputedRaster {
    const { version, manifest } = this.city()
    const raster = impactRasterOf(name)
    const legend = raster && legendOf(raster, manifest)
    return { name, kind: 'image', source: 'city', bytes: 0, version, legend }
  }

  /** The city's layers and Kupol's own rasters. */
  async stock(): Promise<Raster[]> {
    const city = this.city()
    const builtIn = join(this.packageRoot, 'public', 'rasters')
    const derived = city.manifest.layers.map(({ name, file, legend }) =>
      described({ name, legend, source: 'city', path: join(city.folder, file) }),
    )
    const own = (await entriesOf(builtIn)).map((file) =>
      described({ name: withoutExtension(file), source: 'built-in', path: join(builtIn, file) }),
    )
    return (await Promise.all([...derived, ...own])).filter((raster) => raster !== undefined)
  }
}

async function entriesOf(folder: string): Promise<string[]> {
  return ((await readdir(folder).catch(unlessMissing)) ?? []).sort()
}

/** A folder that this user may not open, such as `lost+found`, must not cost the whole list. */
function unlessClosed(error: unknown): undefined {
  if (!['EACCES', 'EPERM'].includes(errorCode(error))) unlessMissing(error)
}

async function described(place: RasterLocation): Promise<Raster | undefined> {
  const kind = kindOf(place.path)
  const stats = kind && (await stat(place.path).catch(unlessMissing))
  if (!kind || !stats?.isFile()) return undefined
  // The change time too, because a copy can keep the size and date of the file it replaces.
  const version = [stats.size, stats.mtimeMs, stats.ctimeMs].join('-')
  return { ...place, kind, bytes: stats.size, version }
}

/** Many times what the longest legend takes. */
const MAX_BYTES = 64 * 1024

/** A dataset with no note, or with a broken one, is a plain picture. */
async function readNote(dataset: string): Promise<DatasetNote | undefined> {
  const path = dataset + DATASET_NOTE_ENDING
  const stats = await stat(path).catch(unlessMissing)
  if (!stats?.isFile() || stats.size > MAX_BYTES) return undefined
  const bytes = await readFile(path).catch(unlessMissing)
  return bytes && DatasetNote.safeParse(parseJson(decodeText(bytes))).data
}
