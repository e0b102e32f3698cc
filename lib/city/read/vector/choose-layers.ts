import Flatbush from 'flatbush'
import { fitsOnMap } from '@/lib/city/model/map-frame'
import { flatten, positionsIn } from '@/lib/city/model/shapes'
import { countsResidents } from '@/lib/city/read/rasters/population/feature-grid'
import { namesBuildings, type Theme } from '@/lib/city/read/themes'
import type { CityFeature, Report } from '@/lib/city/source'
import { counted } from '@/lib/city/wording'
import { boxAround, boxesMeet, middleOf, type BoundingBox } from '@/lib/geometry/box'
import { sortedBy } from '@/lib/geometry/lists'
import { sum } from '@/lib/geometry/numbers'
import { UserError } from '@/lib/protocol/problem'
import { fillOutlines, kindOf, type LayerKind } from './classify'
import { isSameName, type VectorLayer } from './read-vectors'
import { positionsOf } from './to-lon-lat'

/** A layer with this share of its buildings on another's is a second version of them. */
const SAME_SHARE = 0.9

export interface LayerOptions {
  layer?: string[]
  /** There is no other file. */
  isAlone: boolean
  /** The district, if the user chose one. */
  box?: BoundingBox
}

export interface ChosenLayer {
  layer: VectorLayer
  /** What it holds, if not buildings. */
  theme?: Theme
}

/** Decides which layers of a file go into the city and as what, and names the others. */
export function chooseLayers(
  layers: VectorLayer[],
  options: LayerOptions,
  { warnings }: Report,
): ChosenLayer[] {
  for (const layer of layers) {
    if (namesBuildings(layer.name) || (options.isAlone && layers.length === 1))
      fillOutlines(layer.features)
  }
  const kinds = new Map<VectorLayer, LayerKind>(layers.map((layer) => [layer, kindOf(layer)]))
  const isPicked = layers.some(({ name }) => options.layer?.some((each) => isSameName(each, name)))
  const having = (kind: LayerKind): VectorLayer[] =>
    layers.filter((layer) => kinds.get(layer) === kind)
  function skip(layer: VectorLayer, reason: string): void {
    kinds.delete(layer)
    warnings.push(`Skipped ${layer.label}, ${reason} To read it, give --layer "${layer.name}".`)
  }

  if (!isPicked) {
    for (const layer of having('sheets'))
      skip(
        layer,
        `whose areas look like map sheets or a grid, and not like buildings.${countsResidents(layer.features) ? ' To count its residents, give it with --population.' : ''}`,
      )
    const [built, unknown] = [having('buildings'), having('unknown')]
    if (built.length === 0 && unknown.length > 1 && options.isAlone) throw whichLayer(unknown)
    if (built.length > 0 || unknown.length > 1) {
      for (const layer of unknown) skip(layer, 'since nothing says what its areas are.')
    }
    if (built.length > 1)
      for (const [layer, reason] of rivalsAmong(built, options.box)) skip(layer, reason)
  }

  // What comes alone holds the buildings, even if it is called "Hyde Park".
  const isAlone = options.isAlone && layers.length === 1
  return Array.from(kinds, ([layer, kind]) => {
    const theme = typeof kind === 'string' ? undefined : kind
    if (theme && isAlone && kindOf({ ...layer, name: '' }) === 'unknown') {
      warnings.push(
        `The name of ${layer.label} suggests ${theme.name}, but it is the only map file, so its areas ` +
          `are drawn as buildings. If they are ${theme.name}, add a file that has the buildings.`,
      )
    }
    return { layer, theme: isAlone ? undefined : theme }
  })
}

function whichLayer(layers: VectorLayer[]): UserError {
  const list = layers.map(
    ({ label, features }) => `${label} has ${counted(features.length, 'feature')}`,
  )
  return new UserError(
    `Nothing says which layer holds the buildings: ${list.join(', ')}. Name it with --layer.`,
    {
      needs: 'layer',
      choices: layers.map(({ name }) => name),
    },
  )
}

/** The layers of buildings that cannot be shown with a better one, each with the reason. */
function* rivalsAmong(
  layers: VectorLayer[],
  district: BoundingBox | undefined,
): Generator<[VectorLayer, string]> {
  const kept: VectorLayer[] = []
  // A publisher's levels of detail differ in their faces, and the 3D ones have by far the most.
  const faces = ({ features }: VectorLayer): number =>
    sum(features.map(({ geometry }) => Math.max(0, flatten(geometry).polygons.length - 4)))
  for (const layer of sortedBy(layers, (each) => -faces(each))) {
    const both = (other: VectorLayer): BoundingBox =>
      boxAround(positionsOf([...layer.features, ...other.features]))
    const same = kept.find(
      (other) => !/part/i.test(layer.name + other.name) && liesOn(layer, other),
    )
    const far = !district && kept.find((other) => !fitsOnMap(both(other)))
    if (same) yield [layer, `since "${same.name}" has the same buildings.`]
    else if (far) yield [layer, `since it lies too far from "${far.name}" for one map.`]
    else kept.push(layer)
  }
}

function liesOn(layer: VectorLayer, other: VectorLayer): boolean {
  const boxOf = ({ geometry }: CityFeature): BoundingBox => boxAround(positionsIn(geometry))
  const placed = ({ features }: VectorLayer): BoundingBox[] =>
    features.map(boxOf).filter((box) => boxesMeet(box, box))
  const [own, others] = [placed(layer), placed(other)]
  if (others.length === 0) return false
  const index = new Flatbush(others.length)
  for (const { minX, minZ, maxX, maxZ } of others) index.add(minX, minZ, maxX, maxZ)
  index.finish()
  const covered = own.map(middleOf).filter(([x, z]) => index.search(x, z, x, z).length > 0)
  return covered.length > own.length * SAME_SHARE
}
