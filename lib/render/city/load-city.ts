import { BufferGeometry, Mesh } from 'three'
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js'
import type { ZodType } from 'zod'
import { CITY_FILES, CITY_MESHES, CityManifest, CityTrees } from '@/lib/protocol/city'
import type { DerivedLayerName } from '@/lib/protocol/city'
import { parseJson } from '@/lib/protocol/json'
import { describeProblem } from '@/lib/protocol/problem'
import type { Content } from '@/lib/render/content'
import { decodeImage, FULL_COLOR } from '@/lib/render/datasets/decoder'
import { disposeTexture, imageTexture, type ImageTexture } from '@/lib/render/image-texture'
import { Airspace } from './airspace'
import { addWallAnchors } from './geometry'

export interface City {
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

export function loadManifest(content: Content): Promise<CityManifest> {
  return loadJson(content, CITY_FILES.manifest, CityManifest)
}

export async function loadCity(content: Content): Promise<City> {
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

export function disposeCity({ basemap, water, current, lights }: City): void {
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

async function loadMeshes(content: Content): Promise<Pick<City, 'roofs' | 'walls'>> {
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
