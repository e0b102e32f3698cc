// Which of a city's rasters are elevation models, and which of them belong together.
import { basename } from 'node:path'
import type { MapFrame } from '@/lib/city/model/map-frame'
import type { Input } from '@/lib/city/read/file-format'
import type { RasterFormat } from '@/lib/city/read/rasters/formats'
import { FOOT_M, readUnitBeside } from '@/lib/city/read/rasters/georeference'
import {
  isOnMap,
  missesMap,
  nameAll,
  needsSystem,
  placeRasters,
  type PlacedRaster,
  type SystemClues,
} from '@/lib/city/read/rasters/place-rasters'
import type { RasterFile } from '@/lib/city/read/rasters/raster-file'
import type { Scratch } from '@/lib/city/read/scratch'
import type { OnProgress } from '@/lib/city/source'
import { plainName } from '@/lib/city/wording'
import { addTo, at, runs, sortedBy } from '@/lib/geometry/lists'
import { UserError } from '@/lib/protocol/problem'
import { SystemFailure } from '@/lib/protocol/system-error'
import { noHeights, type GroundModel } from './ground-model'
import { Mosaic } from './mosaic'

const word = (words: string): RegExp => new RegExp(`(?<![a-z])(${words})(?![a-z])`)
const SURFACE = word('dsm|[bi]?dom|mns|mds|dmp|nmpt|surface|first ?return|ytmodell')
const GROUND = word(
  'd[egth]m|dtm\\w*|eudem|nasadem|gdem|fabdem|srtm\\w*|mnt|mdt|mde|dm[rt]|nmt|ahn|ned|usgs|lidar|\\w*alti\\w*|' +
    'elev\\w*|terr[ae]\\w*|ground|relief|topo\\w*|heights?|hills?|hojd\\w*|hohe\\w*|hoyde\\w*|gelande\\w*|korkeus\\w*',
)
const SOMETHING_ELSE = word(
  'hill ?shade\\w*|shaded|schummerung|ndsm|ndom|cdsm|chm|canopy|ndvi|land ?(cover|use)|lulc|pop|population|' +
    'ppp|noise|lden|temperature|lst|no2|pm|rain\\w*|flood\\w*|depth|building ?heights?|ortho\\w*|orto\\w*|photo',
)
/** These are made from a model, and often lie beside it. Alone, they may just as well be one. */
const DERIVED = word('slope|aspect|curvature|svf|wall')
/** A surface model loses to ground models that are finer than this. One that is coarser shows no roofs. */
export const SURFACE_RANK_M = 12
/** Rasters whose cells are this alike are the tiles of one model, each reprojected by itself. */
const SAME_CELL = 1.05

export interface ModelOrder extends SystemClues {
  inputs: Input<RasterFormat>[]
  scratch: Scratch
  onProgress: OnProgress
}

/** The models that reach the map or its `surroundings`. Every other file is named in the report. */
export async function openModels(
  order: ModelOrder,
  surroundings: MapFrame,
): Promise<GroundModel[]> {
  const { inputs, frame, report } = order
  const inputAt = new Map(inputs.map((input) => [input.path, input]))
  const { placed, unplaced } = await placeRasters(await openElevations(order), order)
  if (unplaced.some((raster) => inputAt.get(raster.path)?.isNamed)) throw needsSystem(unplaced)
  if (unplaced.length > 0)
    report.warnings.push(`Skipped a raster: ${needsSystem(unplaced).message}`)

  const reachesMap = placed.some((raster) => isOnMap(raster, raster.crs, frame))
  const near = placed.filter((raster) => reachesMap && isOnMap(raster, raster.crs, surroundings))
  const missed = placed.filter((raster) => !near.includes(raster))
  if (missed.length > 0)
    report.warnings.push(`Skipped an elevation model: ${missesMap(missed, frame)}`)

  const kinds = new Map<string, PlacedRaster[]>()
  for (const raster of near) {
    const unitM = raster.unitM ?? (await readUnitBeside(raster.path))
    addTo(kinds, [unitM, SURFACE.test(nameOf(raster)), signOfFeet(raster)].join(), {
      ...raster,
      unitM,
    })
  }
  const isGuess = (raster: RasterFile): boolean =>
    !inputAt.get(raster.path)?.format.isElevation && !saysElevation(raster)
  return [...kinds.values()].flatMap((rasters) =>
    runs(
      sortedBy(mosaicsOf(rasters, frame), ({ cellM }) => cellM),
      (finer, coarser) => coarser.cellM < finer.cellM * SAME_CELL,
    ).map((mosaics) => modelOf(mosaics, isGuess)),
  )
}

async function openElevations({
  inputs,
  scratch,
  report,
  onProgress,
}: ModelOrder): Promise<RasterFile[]> {
  const rasters: RasterFile[] = []
  const skipped = new Map<string, { path: string }[]>()
  const hasOthers = inputs.some((input) => !DERIVED.test(nameOf(input)))
  for (const input of inputs) {
    onProgress(`Reading ${input.path}`)
    const raster = await input.format.open(input.path, scratch).catch((error: unknown) => {
      // A folder may hold a scan or a signature that only has such an ending.
      const isMeant = input.isNamed || input.format.isElevation || GROUND.test(nameOf(input))
      if (isMeant || !(error instanceof UserError) || error instanceof SystemFailure) throw error
      report.warnings.push(`Skipped a file: ${error.message}`)
      return null
    })
    if (raster === null) continue
    const doubt = raster
      ? doubtAbout(raster, hasOthers)
      : 'it does not say where it is. Put its world file beside it'
    if (doubt) addTo(skipped, doubt, input)
    else if (raster) rasters.push(raster)
  }
  for (const [doubt, files] of skipped)
    report.warnings.push(`Skipped ${nameAll(files)}, since ${doubt}.`)
  return rasters
}

/** Why a raster is not taken for elevation, if it is not. */
function doubtAbout(raster: RasterFile, hasOthers: boolean): string | undefined {
  const name = nameOf(raster)
  if (raster.colors)
    return 'it is a picture and no elevation model. To lay it on the ground, give it with --photo'
  const wayOn = 'Add it as a dataset, or with --photo or --population'
  if (raster.palette) return `it is a map of classes and no elevation model. ${wayOn}`
  if (SOMETHING_ELSE.test(name) || (hasOthers && DERIVED.test(name))) {
    return `its name says that it is no elevation model. ${wayOn}. If it is one, call it "dem"`
  }
  if ((raster.isBytes || raster.bands > 2) && !saysElevation(raster)) {
    const shape = raster.isBytes ? 'only 256 levels' : 'several bands'
    return `it has ${shape}, unlike an elevation model. ${wayOn}. If it is one, put "dem" in its name`
  }
  return undefined
}

function nameOf({ path }: { path: string }): string {
  return plainName(basename(path))
}

function saysElevation(raster: RasterFile): boolean {
  return raster.unitM !== undefined || [GROUND, SURFACE].some((words) => words.test(nameOf(raster)))
}

function signOfFeet(raster: PlacedRaster): string | undefined {
  // "3ft" is the size of its cells.
  if (/(^| )(ft|feet|ftus)( |$)/.test(nameOf(raster))) return 'its name says so'
  return Math.abs((raster.crs.unitM ?? 1) - FOOT_M) < 0.001 ? 'its coordinates are' : undefined
}

function mosaicsOf(rasters: PlacedRaster[], frame: MapFrame): Mosaic[] {
  const mosaics: Mosaic[] = []
  for (const raster of rasters) {
    if (mosaics.some((mosaic) => mosaic.add(raster))) continue
    const isSurface =
      SURFACE.test(nameOf(raster)) && new Mosaic(raster, frame).cellM < SURFACE_RANK_M
    mosaics.push(new Mosaic(raster, frame, isSurface))
  }
  return mosaics
}

function modelOf(mosaics: Mosaic[], isGuess: (raster: RasterFile) => boolean): GroundModel {
  const { first, cellM, isSurface } = at(mosaics, 0)
  const rasters = mosaics.flatMap(({ tiles }) => tiles.map(({ raster }) => raster))
  const name = nameAll(rasters)
  return {
    name,
    about: `in ${first.crs.name}`,
    cellM,
    rank: isSurface ? SURFACE_RANK_M : cellM,
    unitM: first.unitM,
    signOfFeet: signOfFeet(first),
    isSurface,
    isGuess: rasters.every(isGuess),
    async heightsOn(posts) {
      const grid = noHeights(posts)
      for (const mosaic of mosaics) await mosaic.drawOn(grid, posts)
      return grid
    },
    remarks() {
      const standIns = new Set(mosaics.flatMap((mosaic) => [...mosaic.standIns]))
      const higher = mosaics.flatMap((mosaic) => [...mosaic.higher])
      return [
        standIns.size > 0 &&
          `Guessed that ${[...standIns].join(' or ')} in ${name} means that there is no height.`,
        higher.length > 0 &&
          `${nameAll(higher)} lies higher than another model of the same place, as a surface model does. The lower one is the ground.`,
      ].filter((remark) => remark !== false)
    },
  }
}
