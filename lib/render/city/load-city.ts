import type { BufferGeometry } from 'three'
import type { ZodType } from 'zod'
import { HeightGrid } from '@/lib/geometry/height-grid'
import {
  CITY_FILES,
  CityManifest,
  CityTrees,
  pictureY,
  type CityGrid,
  type DerivedLayerName,
} from '@/lib/protocol/city'
import { parseJson } from '@/lib/protocol/json'
import { MeshTiles } from '@/lib/protocol/mesh-tiles'
import { unpackGrid } from '@/lib/protocol/packed-numbers'
import { describeProblem, errorMessage } from '@/lib/protocol/problem'
import { structuresOf, type CityStructures } from '@/lib/render/buildings/structures'
import type { Content } from '@/lib/render/content'
import { decodeImage, FULL_COLOR } from '@/lib/render/datasets/decoder'
import { disposeTexture, imageTexture, type ImageTexture } from '@/lib/render/image-texture'
import { loadFonts } from '@/lib/render/overlay/text'
import { loadStreetMap, type StreetMap } from '@/lib/render/streets/street-map'
import { Airspace } from './airspace'
import { gunzip, joinTiles, parseGlb } from './load-meshes'
import { WaterMask } from './water-mask'

/** Heights are the picture's y. */
export interface LoadedGround {
  /** A flat city's grids are 2 × 2 zeros. */
  isFlat: boolean
  /** Covers exactly the map. Under water it is the water's surface. */
  ground: HeightGrid
  /** Coarse, and reaches far past the map, where it may go below 0. */
  surroundings: HeightGrid
  /** The posts of `surroundings`: over 0.5 on sea or lake, and under it on land. */
  openWater: HeightGrid
}

export interface LoadedCity extends LoadedGround {
  manifest: CityManifest
  /** These two are never drawn as they are. */
  roofs: BufferGeometry
  walls: BufferGeometry
  structures: CityStructures
  airspace: Airspace
  trees: CityTrees
  streets: StreetMap
  waterMask: WaterMask
  basemap: ImageTexture
  water: ImageTexture
  /** Which way the water flows. */
  current: ImageTexture
  lights: ImageTexture
}

function loadManifest(content: Content): Promise<CityManifest> {
  return loadJson(content, CITY_FILES.manifest, CityManifest)
}

export async function loadCity(content: Content): Promise<LoadedCity> {
  const manifest = await loadManifest(content)

  async function loadLayer(name: DerivedLayerName): Promise<ImageTexture> {
    const layer = manifest.layers.find((listed) => listed.name === name)
    if (!layer) throw new Error(`${CITY_FILES.manifest} lists no "${name}" layer`)
    const { bitmap } = await decodeImage(await content.cityFile(layer.file), layer.file, FULL_COLOR)
    return imageTexture(bitmap)
  }

  const [meshes, ground, trees, streets, basemap, water, current, lights] = await Promise.all([
    loadMeshes(content, manifest),
    loadGround(content, manifest),
    loadJson(content, CITY_FILES.trees, CityTrees),
    loadStreetMap(content, manifest),
    loadLayer('basemap'),
    loadLayer('water'),
    loadLayer('flow'),
    loadLayer('lights'),
  ])
  return {
    manifest,
    ...meshes,
    ...ground,
    structures: structuresOf(meshes),
    airspace: new Airspace(meshes.roofs),
    trees,
    streets,
    waterMask: WaterMask.of(manifest, water.image),
    basemap,
    water,
    current,
    lights,
  }
}

function disposeCity({ basemap, water, current, lights }: LoadedCity): void {
  for (const texture of [basemap, water, current, lights]) disposeTexture(texture)
}

export async function loadJson<Data>(
  content: Content,
  path: string,
  schema: ZodType<Data>,
): Promise<Data> {
  const parsed = schema.safeParse(parseJson(await (await content.cityFile(path)).text()))
  if (!parsed.success) throw new Error(`${path}: ${describeProblem(parsed.error)}`)
  return parsed.data
}

async function loadGround(content: Content, manifest: CityManifest): Promise<LoadedGround> {
  const { terrain, widthM } = manifest
  if (!terrain) {
    const level = new HeightGrid({ columns: 2, rows: 2, spacingM: widthM })
    return { isFlat: true, ground: level, surroundings: level, openWater: level }
  }

  async function loadGrid(grid: CityGrid, convert: (value: number) => number): Promise<HeightGrid> {
    const values = await loadCompressed(content, grid.file, (bytes) => unpackGrid(bytes, grid))
    return new HeightGrid(grid, values.map(convert))
  }
  const toY = (heightM: number): number => pictureY(terrain, heightM)
  const [ground, surroundings, openWater] = await Promise.all([
    loadGrid(terrain.ground, toY),
    loadGrid(terrain.surroundings, toY),
    loadGrid(terrain.openWater, (cover) => cover),
  ])
  return { isFlat: false, ground, surroundings, openWater }
}

/** Fetches a gzipped file of the city. If `decode` throws, the file is said to be damaged. */
export async function loadCompressed<Data>(
  content: Content,
  path: string,
  decode: (bytes: Uint8Array) => Data,
): Promise<Data> {
  return decodeFile(content, path, async (file) => decode(await gunzip(file)))
}

async function decodeFile<Data>(
  content: Content,
  path: string,
  decode: (file: Blob) => Promise<Data>,
): Promise<Data> {
  return decode(await content.cityFile(path)).catch((cause: unknown) => {
    throw new Error(`${path} is damaged`, { cause })
  })
}

async function loadMeshes(
  content: Content,
  { format }: CityManifest,
): Promise<Pick<LoadedCity, 'roofs' | 'walls'>> {
  const tiles = format > 1 && (await loadJson(content, CITY_FILES.tileList, MeshTiles))
  return tiles
    ? decodeFile(content, CITY_FILES.tiles, (file) => joinTiles(file, tiles))
    : decodeFile(content, CITY_FILES.mesh, parseGlb)
}

interface CityLoaderListener {
  /** What must be ready before another city can take this one's place. */
  prepareSwap(): Promise<void>
  onCity(): void
  /** The failure is `undefined` when the loader tries again. */
  onFailure(failure: string | undefined): void
}

/** Holds the server's city, and swaps in another in place, since a reload would end full screen. */
export class CityLoader {
  city?: LoadedCity
  /** Set unless the last try failed. The promise never rejects. */
  loading?: Promise<void>
  private following = Promise.resolve()

  constructor(
    private readonly content: Content,
    private readonly listener: CityLoaderListener,
  ) {}

  /** Does nothing if the city is here or on its way. */
  load(): void {
    if (this.loading) return
    const loading: Promise<void> = Promise.all([loadCity(this.content), loadFonts()]).then(
      ([city]) => {
        if (this.loading !== loading) return disposeCity(city)
        this.city = city
        this.listener.onCity()
      },
      (error: unknown) => {
        if (this.loading !== loading) return
        this.loading = undefined
        this.listener.onFailure(errorMessage(error))
      },
    )
    this.loading = loading
    this.listener.onFailure(undefined)
  }

  /** If the server has another city, loads it and then swaps it in. */
  follow(): void {
    this.following = this.following
      .then(() => this.swap())
      .catch((error: unknown) => this.listener.onFailure(errorMessage(error)))
  }

  dispose(): void {
    if (this.city) disposeCity(this.city)
    this.loading = this.city = undefined
  }

  private async swap(): Promise<void> {
    this.load()
    this.listener.onFailure(undefined)
    await this.loading
    const shown = this.city
    // A server that is away is asked again when it returns.
    const served = await loadManifest(this.content).catch(() => shown?.manifest)
    if (!shown || JSON.stringify(served) === JSON.stringify(shown.manifest)) return
    const [city] = await Promise.all([loadCity(this.content), this.listener.prepareSwap()])
    if (this.city !== shown) return disposeCity(city)
    this.city = city
    this.listener.onCity()
    disposeCity(shown)
  }
}
