import { basename, extname } from 'node:path'
import { LON_LAT, parseCrs, type Crs } from '@/lib/city/read/crs'
import type { AxisClues } from '@/lib/city/read/locate'
import { formatAmong } from '@/lib/city/read/recognise'
import type { CityFeature, Report } from '@/lib/city/source'
import { counted, describeBox, plainName } from '@/lib/city/wording'
import { boxAround, cornersOf, type BoundingBox } from '@/lib/geometry/box'
import { UserError } from '@/lib/protocol/problem'
import { OVERPASS_FEATURES, VECTOR_FORMATS, type VectorFormat } from './formats'
import type { LayerRequest } from './layer'
import { toLonLat } from './to-lon-lat'

/** A smaller layer is read whole, so that a district that misses it can be told where it lies. */
const LARGEST_UNCUT = 20_000
/** A district's edges bend in another system. */
const CUT_MARGIN = 0.05

export interface VectorChoice {
  /** Overrules the file's own system. */
  crs?: Crs
  /** The layers to read, if the file has several. */
  layer?: string[]
  axes?: AxisClues
  /** What lies outside these longitudes and latitudes may be left out. */
  box?: BoundingBox
}

export interface VectorLayer {
  /** Its own name, or its file's. */
  name: string
  /** What messages call it. */
  label: string
  /** The names of all the layers in its file. */
  siblings: string[]
  /** In WGS 84. Any third coordinate is in metres. */
  features: CityFeature[]
  /** What they were in. */
  crs: Crs
  credit?: string
}

export function vectorFormatOf(path: string): Promise<VectorFormat | undefined> {
  return formatAmong([...VECTOR_FORMATS, OVERPASS_FEATURES], path, { isNamed: true })
}

/** Reads a file of any vector format into WGS 84. */
export async function readVectors(
  { path, format }: { path: string; format: VectorFormat },
  { crs: given, layer: wanted = [], axes, box }: VectorChoice,
  report: Report,
): Promise<VectorLayer[]> {
  const stem = basename(path, extname(path))
  let siblings = [stem]
  let isCut = false
  const request: LayerRequest = {
    report,
    pick(layers) {
      siblings = layers.map(({ name }) => name)
      if (wanted.length === 0 || layers.length === 1) return layers
      const picked = layers.filter(({ name }) => wanted.some((each) => isSameName(each, name)))
      if (picked.length === 0) throw noSuchLayer(path, wanted, siblings)
      return picked
    },
    boxFor({ crs, count }) {
      if (!box || count <= LARGEST_UNCUT) return undefined
      const own = given ?? (crs === undefined ? LON_LAT : parseCrs(crs, path))
      const corners = cornersOf(box).map(own.fromLonLat)
      if (axes?.swap) for (const corner of corners) corner.reverse()
      const { minX, maxX } = boxAround(corners)
      const cut = boxAround(corners, (maxX - minX) * CUT_MARGIN)
      if (!Object.values(cut).every(Number.isFinite)) return undefined
      isCut = true
      return cut
    },
  }

  const layers = await format.read(path, request)
  if (box && isCut && layers.every(({ features }) => features.length === 0)) {
    report.warnings.push(
      `Skipped ${path}, which has nothing ${describeBox(box)}. If it should have, check --bbox or --centre, and --crs.`,
    )
  }
  return layers.map((raw) => {
    const name = raw.name ?? stem
    const label = siblings.length > 1 ? `${path} (${name})` : path
    const { features, crs } = toLonLat(raw, label, given, report, axes)
    report.read.push(
      `${label}: ${counted(features.length, 'feature')}${isCut ? ' around the district' : ''}, in ${crs.name}`,
    )
    return { name, label, siblings, features, crs, credit: raw.credit }
  })
}

export function isSameName(a: string, b: string): boolean {
  return plainName(a) === plainName(b)
}

export function noSuchLayer(where: string, wanted: string[], choices: string[]): UserError {
  return new UserError(
    `There is no layer named "${wanted.join('" or "')}" in ${where}. ${choices.length > 0 ? `The layers are: ${choices.join(', ')}.` : 'They have no layers.'}`,
    { needs: 'layer', choices },
  )
}
