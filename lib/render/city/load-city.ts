import { BufferGeometry, Mesh } from 'three'
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js'
import type { ZodType } from 'zod'
import {
  CITY_FILES,
  CITY_MESHES,
  CityManifest,
  CityTrees,
  type DerivedLayerName,
} from '@/lib/protocol/city'
import { parseJson } from '@/lib/protocol/json'
import { describeProblem, errorMessage } from '@/lib/protocol/problem'
import type { Content } from '@/lib/render/content'
import { decodeImage, FULL_COLOR } from '@/lib/render/datasets/decoder'
import { disposeTexture, imageTexture, type ImageTexture } from '@/lib/render/image-texture'
import { loadFonts } from '@/lib/render/overlay/text'
import { Airspace } from './airspace'
import { addWallAnchors } from './geometry'

export interface LoadedCity {
  manifest: CityManifest
  roofs: BufferGeometry
  walls: BufferGeometry
  airspace: Airspace
  trees: CityTrees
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

  const [meshes, trees, basemap, water, current, lights] = await Promise.all([
    loadMeshes(content),
    loadJson(content, CITY_FILES.trees, CityTrees),
    loadLayer('basemap'),
    loadLayer('water'),
    loadLayer('flow'),
    loadLayer('lights'),
  ])
  return {
    manifest,
    ...meshes,
    airspace: new Airspace(meshes.roofs),
    trees,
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

async function loadMeshes(content: Content): Promise<Pick<LoadedCity, 'roofs' | 'walls'>> {
  const bytes = await (await content.cityFile(CITY_FILES.mesh)).arrayBuffer()
  const { scene } = await new GLTFLoader().parseAsync(bytes, '').catch(() => {
    throw new Error(`${CITY_FILES.mesh} is damaged`)
  })

  // A city with no buildings has no meshes.
  function geometryOf(name: string): BufferGeometry {
    const mesh = scene.getObjectByName(name)
    return mesh instanceof Mesh ? (mesh.geometry as BufferGeometry) : new BufferGeometry()
  }
  const roofs = geometryOf(CITY_MESHES.roofs)
  return { roofs, walls: addWallAnchors(geometryOf(CITY_MESHES.walls), roofs) }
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
