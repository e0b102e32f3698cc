import { boxAround, boxHolds, type Box } from '@/lib/city/geometry/box'
import type { Point } from '@/lib/city/geometry/point'
import { isBuildingOrPart } from '@/lib/city/model/buildings'
import { boxOfFrame, fitsOnMap, frameAround } from '@/lib/city/model/map-frame'
import { readTags } from '@/lib/city/model/tags'
import { quantile } from '@/lib/city/numbers'
import { positionsOf } from '@/lib/city/read/vector/to-lon-lat'
import type { CityFeature, Progress, Report } from '@/lib/city/source'
import { counted } from '@/lib/city/wording'
import { UserError } from '@/lib/protocol/problem'
import { cutDistrict } from './cut'
import type { OsmFile } from './elements'
import { toFeatures } from './osm-features'

/** A straight road or shore can cross a corner of the map with its nodes this far outside it. */
const MARGIN_M = 1000
const STRAY_SHARE = 0.02

export interface OsmData {
  features: CityFeature[]
  /** What the map should cover, since lakes and railways in an extract can reach across a country. */
  box?: Box
}

export async function readOsm(
  file: OsmFile,
  wanted: Box | undefined,
  report: Report,
  onProgress: Progress,
): Promise<OsmData> {
  const { path, bounds } = file
  const box = wanted ?? (bounds && fitsOnMap(bounds) ? bounds : undefined)
  if (!wanted && (!file.isSmall || (bounds && !box))) {
    throw new UserError(
      `${path} is too large to show whole. Choose a district with --bbox, or with --centre and --width.`,
    )
  }

  const district = await cutDistrict(
    file,
    wanted && boxOfFrame(frameAround(wanted), MARGIN_M),
    onProgress,
  )
  const features = toFeatures(district, report)
  report.read.push(`${path}: ${counted(features.length, 'feature')} from OpenStreetMap`)
  if (box) return { features, box }

  const buildings = features.filter(({ properties }) => isBuildingOrPart(readTags(properties)))
  if (buildings.length === 0) return { features }
  report.warnings.push(
    `Guessed the map's edges from the buildings in ${path}. Choose others with --bbox.`,
  )
  return { features, box: aroundTheBulk([...positionsOf(buildings)]) }
}

/** An extract also has what its lakes are made of, such as a lighthouse on a distant shore. */
function aroundTheBulk(positions: Point[]): Box {
  const reach = (axis: 0 | 1): [number, number] => {
    const values = positions.map((position) => position[axis])
    const [low, high] = [quantile(values, STRAY_SHARE), quantile(values, 1 - STRAY_SHARE)]
    return [low - (high - low), high + (high - low)]
  }
  const [[minX, maxX], [minZ, maxZ]] = [reach(0), reach(1)]
  return boxAround(positions.filter((position) => boxHolds({ minX, minZ, maxX, maxZ }, position)))
}
