import { mkdir, stat, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import type * as z from 'zod'
import { highest, quantile } from '@/lib/geometry/numbers'
import { encodeSite } from '@/lib/plan/site-file'
import {
  CITY_FILES,
  CITY_FORMAT,
  DERIVED_LAYERS,
  pictureY,
  type CityLayer,
  type CityManifest,
  type CityStreets,
  type CityTerrain,
  type CityTrees,
} from '@/lib/protocol/city'
import { packNumbers } from '@/lib/protocol/packed-numbers'
import { STREET_MAP_FILE } from '@/lib/protocol/street-map'
import type { PaintedLayer } from './layers/painted-layer'
import { LAYER_PAINTERS } from './layers/painters'
import { buildMesh } from './mesh/build-mesh'
import type { CityMesh } from './mesh/mesh-builder'
import { writeTiles } from './mesh/write-tiles'
import { buildModel } from './model/build-model'
import type { CityModel } from './model/city-model'
import type { MapFrame } from './model/map-frame'
import { listPlaces } from './places'
import { drawPreview } from './preview'
import { encodePng } from './raster/picture'
import { replaceFolder } from './replace-folder'
import { siteOf } from './site'
import type { CitySource, OnProgress, Report } from './source'
import { writeCompressed, writeModel } from './stored-model'
import { encodeStreetMap } from './streets/street-map'
import { drawHillShading } from './terrain/hill-shading'

export interface ImportSummary extends Report, MapFrame {
  buildings: number
  /** Above sea level. `null` for a flat city. */
  terrain: { lowestM: number; highestM: number; cellM: number } | null
  /** Of the buildings, each over its own floor. */
  medianHeightM: number
  tallestHeightM: number
  layers: string[]
  credit: string
  /** The path of a picture of the city. */
  preview: string
}

const LAYERS_FOLDER = 'layers'
/** Of a metre, a minute or a decibel. */
const VALUE_STEP = 1 / 32

/** Writes a city folder. If this fails, a city that was there before is left as it was. */
export async function importCity(
  source: CitySource,
  folder: string,
  onProgress: OnProgress = () => {},
): Promise<ImportSummary> {
  onProgress('Laying out the map')
  const city = buildModel(source)
  const { latitude, longitude, widthM, heightM } = city.frame
  const buildings = city.buildings.length
  const heights = city.buildings.map(({ solids }) => highest(solids.map(({ top }) => top)))

  return replaceFolder(folder, async (draft) => {
    onProgress('Raising the buildings')
    const mesh = buildMesh(city)
    await writeTiles(mesh, draft)
    const writeList = (file: string, list: unknown[]): Promise<void> =>
      writeFile(join(draft, file), JSON.stringify(list))
    await writeList(CITY_FILES.trees, listTrees(city))
    await writeList(CITY_FILES.streets, listStreets(city))
    await writeList(
      CITY_FILES.places,
      listPlaces([...source.features, ...(source.background ?? [])], city.frame),
    )

    const { layers, warnings } = await writeLayers(city, mesh, draft, onProgress)
    const terrain = await writeModel(city, draft)
    await writeCompressed(join(draft, CITY_FILES.site), encodeSite(siteOf(city)))
    await writeCompressed(join(draft, STREET_MAP_FILE), encodeStreetMap(city))
    const summit = terrain ? pictureY(terrain, terrain.highestM) : 0
    const manifest: z.input<typeof CityManifest> = {
      format: CITY_FORMAT,
      title: source.title,
      credit: source.credit,
      latitude,
      longitude,
      unplaced: source.isUnplaced ?? false,
      widthM,
      heightM,
      tallestM: toCentimetres(Math.max(mesh.roofs.highest, mesh.walls.highest, summit)),
      buildings,
      layers,
      terrain,
      bytes: await compressedSizes(draft, layers, terrain),
    }
    await writeFile(join(draft, CITY_FILES.manifest), JSON.stringify(manifest, null, 2))

    return {
      buildings,
      ...city.frame,
      terrain: terrain && {
        lowestM: toCentimetres(terrain.lowestM),
        highestM: toCentimetres(terrain.highestM),
        cellM: toCentimetres(terrain.cellM),
      },
      medianHeightM: toCentimetres(quantile(heights, 0.5)),
      tallestHeightM: toCentimetres(highest(heights)),
      layers: layers.map((layer) => layer.name),
      credit: source.credit,
      preview: join(folder, CITY_FILES.preview),
      read: source.read ?? [],
      warnings: [...(source.warnings ?? []), ...city.warnings, ...warnings],
    }
  })
}

async function writeLayers(
  city: CityModel,
  mesh: CityMesh,
  folder: string,
  onProgress: OnProgress,
): Promise<{ layers: CityLayer[]; warnings: string[] }> {
  const layers: CityLayer[] = []
  const warnings: string[] = []
  const pngs = new Map<string, Promise<Buffer>>()
  for (const name of DERIVED_LAYERS) {
    onProgress(`Drawing the ${name} layer`)
    // Canvases are freed only between turns of the event loop.
    await setImmediate()
    const { picture, legend, values, warning } = LAYER_PAINTERS[name](city)
    const file = `${LAYERS_FOLDER}/${name}.png`
    // Each picture is compressed on another thread while the next is drawn.
    pngs.set(file, encodePng(picture))
    if (name === 'basemap') pngs.set(CITY_FILES.preview, drawPreview(mesh, city, picture))
    const { width, height } = picture
    layers.push({
      name,
      file,
      width,
      height,
      legend,
      values: await writeValues(name, values, folder),
    })
    if (warning) warnings.push(warning)
  }

  if (city.terrain) pngs.set(CITY_FILES.hillShading, drawHillShading(city.terrain))
  for (const [file, png] of pngs) {
    await mkdir(dirname(join(folder, file)), { recursive: true })
    await writeFile(join(folder, file), await png)
  }
  return { layers, warnings }
}

async function writeValues(
  name: string,
  values: PaintedLayer['values'],
  folder: string,
): Promise<CityLayer['values']> {
  if (!values) return undefined
  const { grid, unit } = values
  const file = `${LAYERS_FOLDER}/${name}.bin.gz`
  await writeCompressed(join(folder, file), packNumbers(grid.values, VALUE_STEP))
  return { file, columns: grid.width, rows: grid.height, unit }
}

async function compressedSizes(
  folder: string,
  layers: CityLayer[],
  terrain: CityTerrain | null,
): Promise<CityManifest['bytes']> {
  const grids = [
    terrain?.ground,
    terrain?.surroundings,
    terrain?.openWater,
    ...layers.map(({ values }) => values),
  ]
  const { tiles, model, site } = CITY_FILES
  const bytes: CityManifest['bytes'] = {}
  for (const file of [
    tiles,
    model,
    site,
    STREET_MAP_FILE,
    ...grids.flatMap((grid) => grid?.file ?? []),
  ]) {
    bytes[file] = (await stat(join(folder, file))).size
  }
  return bytes
}

function listTrees(city: CityModel): CityTrees {
  return city.trees.map(({ at: [x, z], height, radius }) => [
    toCentimetres(x),
    toCentimetres(z),
    toCentimetres(height),
    toCentimetres(radius),
  ])
}

function listStreets({ ways, terrain }: CityModel): CityStreets {
  return ways.flatMap(({ kind, line, heights, width, traffic }) => {
    if (!traffic || kind === 'service') return []
    const { lanes, speedKmh, isOneWay: oneWay } = traffic
    const points = line.map(([x, z]): [number, number] => [toCentimetres(x), toCentimetres(z)])
    const ys = terrain && heights?.map((height) => toCentimetres(pictureY(terrain, height)))
    return [
      {
        line: points,
        heights: ys,
        widthM: toCentimetres(width),
        lanes,
        speedKmh: Math.round(speedKmh),
        oneWay,
      },
    ]
  })
}

function toCentimetres(length: number): number {
  return Math.round(length * 100) / 100
}
