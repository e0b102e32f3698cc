import { projection, type MapFrame } from '@/lib/city/model/map-frame'
import { FOOT_M } from '@/lib/city/read/rasters/georeference'
import { rangeOf } from '@/lib/city/read/rasters/raster-file'
import { hasGaps, linearAt } from '@/lib/city/read/rasters/surface'
import type { Elevation, Report, Triangles } from '@/lib/city/source'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import { lowest, sortedBy } from '@/lib/geometry/lists'
import { clamp, least, mix, smoothstep } from '@/lib/geometry/numbers'
import { describeLayer, mendHoles, mendMap, sharesOfMap } from './coverage'
import { openModels, SURFACE_RANK_M, type ModelOrder } from './file-models'
import { postsOver, type GroundModel, type PostGrid } from './ground-model'
import {
  heightsInMetres,
  overlay,
  reasonForFeet,
  scaled,
  standsOn,
  type ModelLayer,
} from './layers'
import { reliefModel } from './relief'
import { DownloadFailure, terrainCredit, terrainTiles } from './terrain-tiles'

/** The posts across the map, and how far the grid reaches beyond it, in map widths. */
const NEAR = { fewestPosts: 640, mostPosts: 1536, margin: 0.05 }
/** The surroundings reach so many map widths from the middle, or at least so far, with so many posts. */
const FAR = { widths: 4, leastM: 8000, posts: 320 }
/** Between these lie the deepest sea and the highest peak. */
const POSSIBLE_M = { lowest: -11_100, highest: 8900 }

export interface ElevationOrder extends ModelOrder {
  relief: Triangles[]
  /** Where tiles are downloaded from, if they are. */
  terrainUrl?: string
  /** The user's word on the files' heights. */
  terrainUnit?: 'm' | 'ft'
}

/** Makes one surface of all the elevation models, in a fine grid for the map and a coarse one around it. */
export async function readElevation(
  order: ElevationOrder,
): Promise<{ elevation?: Elevation; credits?: string[] }> {
  const { frame, relief, terrainUrl, report, onProgress } = order
  const reachM = Math.max(FAR.widths * frame.widthM, FAR.leastM)
  const far = postsOver(frame, reachM - frame.heightM / 2, reachM / FAR.posts, true)
  const files = await openModels(order, far.frame)
  const tiles = terrainUrl ? terrainTiles(terrainUrl, frame, onProgress) : undefined
  const models = [
    ...files,
    ...(relief.length > 0 ? [reliefModel(relief, frame)] : []),
    ...(tiles ? [tiles] : []),
  ]
  const spacingM = clamp(
    least(models.map(({ cellM }) => cellM)) / 2,
    frame.widthM / NEAR.mostPosts,
    frame.widthM / NEAR.fewestPosts,
  )
  const near = postsOver(frame, frame.widthM * NEAR.margin, spacingM)

  const read: ModelLayer[] = []
  for (const model of models) {
    onProgress(`Reading the heights of ${model.name}`)
    const grid = await model
      .heightsOn(near)
      .catch(
        downloadFailed(
          `Cannot download ${model.name}`,
          'Try later, or give an elevation file.',
          report,
        ),
      )
    if (grid) read.push({ model, grid })
  }
  const layers = settleSurfaces(settleUnits(read, files, order))
  const shares = sharesOfMap(layers, frame)
  if (!shares.some((share) => share > 0)) {
    for (const { model } of layers)
      report.warnings.push(`Skipped ${model.name}, which has no heights on the map.`)
    if (models.length + order.inputs.length > 0)
      report.warnings.push('The city is flat, since no elevation model could be used.')
    return {}
  }
  const fine = stack(layers)
  const coarse = await stackAround(layers, far, report)
  layers.forEach((layer, index) => describeLayer(layer, shares[index] ?? 0, frame, report))
  mendMap(fine, frame, report)
  mendHoles(coarse)

  const { model: main } = lowest(layers, (layer) => -(shares[layers.indexOf(layer)] ?? 0))
  return {
    elevation: { cellM: Number(main.cellM.toPrecision(3)), heightAt: sampler(fine, coarse, frame) },
    credits: layers.some(({ model }) => model.name === tiles?.name) ? [terrainCredit(frame)] : [],
  }
}

function downloadFailed(
  what: string,
  wayOn: string,
  { warnings }: Report,
): (error: unknown) => undefined {
  return (error) => {
    if (!(error instanceof DownloadFailure)) throw error
    warnings.push(`${what}: ${error.message}. ${wayOn}`)
  }
}

/** Puts all heights in metres, and leaves out the rasters whose values cannot be heights. */
function settleUnits(
  layers: ModelLayer[],
  files: GroundModel[],
  { terrainUnit, report }: ElevationOrder,
): ModelLayer[] {
  const given = terrainUnit && { m: 1, ft: FOOT_M }[terrainUnit]
  const stated = layers.map(({ model, grid }) => {
    // The flag is for the files that do not say, unless all do.
    const isOverruled = files.includes(model) && (!model.unitM || files.every(({ unitM }) => unitM))
    const unitM = (isOverruled ? given : undefined) ?? model.unitM
    return { model: { ...model, unitM }, grid: scaled(grid, unitM) }
  })
  return stated.flatMap((layer) => {
    const { name, unitM } = layer.model
    const reason = unitM
      ? undefined
      : reasonForFeet(
          layer,
          stated.filter((other) => other !== layer),
        )
    const settled = reason
      ? { model: { ...layer.model, unitM: FOOT_M }, grid: scaled(layer.grid, FOOT_M) }
      : layer
    const [low, high] = rangeOf(settled.grid.heights)
    if (low < POSSIBLE_M.lowest || high > POSSIBLE_M.highest) {
      const [from, to] = rangeOf(layer.grid.heights).map(Math.round)
      report.warnings.push(
        `Skipped ${name}, whose values of ${from} to ${to} cannot be heights in metres or feet. If one of them means "missing", declare it as the file's NoData value.`,
      )
      return []
    }
    if (reason)
      report.warnings.push(
        `Guessed that the heights of ${name} are in feet, since ${reason}. If they are metres, add --terrain-unit m.`,
      )
    return [settled]
  })
}

/** Finds the surface models that are not named as such, and sorts the models with the winner first. */
function settleSurfaces(layers: ModelLayer[]): ModelLayer[] {
  const settled = layers.map((layer) =>
    layers.some((other) => other !== layer && standsOn(layer, other))
      ? { ...layer, model: { ...layer.model, isSurface: true, rank: SURFACE_RANK_M } }
      : layer,
  )
  return sortedBy(settled, ({ model }) => Math.min(model.rank, Number.MAX_VALUE))
}

/** The first wins. */
function stack(layers: ModelLayer[]): HeightGrid {
  return layers.reduceRight((under, { model, grid }) => ({
    model,
    grid: overlay(grid, under.grid, under.model.cellM),
  })).grid
}

async function stackAround(
  layers: ModelLayer[],
  posts: PostGrid,
  report: Report,
): Promise<HeightGrid | undefined> {
  const around: ModelLayer[] = []
  for (const { model } of layers) {
    const grid = await heightsInMetres(model, posts).catch(
      downloadFailed(
        'Cannot download the terrain around the map',
        'It is carried on from the edge.',
        report,
      ),
    )
    if (grid) around.push({ model, grid })
    if (grid && !hasGaps(grid)) break
  }
  return around.length > 0 ? stack(around) : undefined
}

/** The fine grid gives way to the coarse one across its margin. */
function sampler(
  fine: HeightGrid,
  coarse: HeightGrid | undefined,
  map: MapFrame,
): Elevation['heightAt'] {
  const project = projection(map)
  const marginM = map.widthM * NEAR.margin
  function heightIn(grid: HeightGrid, x: number, z: number): number {
    const [across, down] = [x / grid.spacingM, z / grid.spacingM]
    const [middle, centre] = [(grid.columns - 1) / 2, (grid.rows - 1) / 2]
    return Math.abs(across) > middle || Math.abs(down) > centre
      ? NaN
      : linearAt(grid, across + middle, down + centre)
  }
  return (position) => {
    const [x, z] = project(position)
    const outsideM = Math.max(Math.abs(x) - map.widthM / 2, Math.abs(z) - map.heightM / 2)
    const near = heightIn(fine, x, z)
    if (outsideM <= 0 || !coarse) return near
    const far = heightIn(coarse, x, z)
    if (Number.isNaN(near + far)) return Number.isNaN(near) ? far : near
    return mix(near, far, smoothstep(0, marginM, outsideM))
  }
}
