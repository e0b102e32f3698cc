// Deliveries hold the same things twice: in two formats or levels of detail, or on two map sheets.
import Flatbush from 'flatbush'
import { metresPerDegree } from '@/lib/city/model/map-frame'
import { cornersIn, positionsIn } from '@/lib/city/model/shapes'
import { baseOf } from '@/lib/city/model/shells'
import { statesHeight } from '@/lib/city/model/solid'
import { isSet, parseLength, readTags } from '@/lib/city/model/tags'
import type { CityFeature, ModelObject, Report } from '@/lib/city/source'
import { counted } from '@/lib/city/wording'
import { boxAround, middleOf, type BoundingBox } from '@/lib/geometry/box'
import { at, sortedBy } from '@/lib/geometry/lists'
import type { ModelContents } from './models/model-contents'

/** How far the sides of two copies of a building may lie apart, and as a share of its width. */
const TOLERANCE = { metres: 1.5, share: 0.15 }

type FileContents = Pick<ModelContents, 'features' | 'models'>

/** What is compared of a building. */
interface BuildingCopy {
  box: BoundingBox
  /** A roof or a storey in a file of its own starts higher, and is no copy. */
  baseM: number
  /** The copy with the most is kept. */
  detail: number
}

/** All that some files hold, with each feature once, and each building from only one of them. */
export function withoutRepeats(files: FileContents[], { warnings }: Report): FileContents {
  // Extracts by theme overlap: a pier that is also a footway is in two files.
  const seen = new Set<string>()
  const isNew = ({ geometry, properties }: CityFeature): boolean => {
    const key = JSON.stringify([geometry, properties])
    return !seen.has(key) && !!seen.add(key)
  }
  const features = files.map((file) => file.features.filter(isNew))
  const models = files.map((file) => file.models)
  const copies = new Set([...copiesAmong(features, ofFootprint), ...copiesAmong(models, ofModel)])
  if (copies.size > 0)
    warnings.push(`Skipped ${counted(copies.size, 'building')} that another file has too.`)
  return {
    features: features.flat().filter((each) => !copies.has(each)),
    models: models.flat().filter((each) => !copies.has(each)),
  }
}

function ofFootprint({ geometry, properties }: CityFeature): BuildingCopy | undefined {
  const tags = readTags(properties)
  if (!isSet(tags, 'building')) return undefined
  return {
    box: boxAround(positionsIn(geometry)),
    baseM: parseLength(tags.get('min_height')) ?? 0,
    detail: Number(statesHeight(tags)),
  }
}

function ofModel(model: ModelObject): BuildingCopy | undefined {
  if (!isSet(readTags(model.tags), 'building')) return undefined
  const corners = [...cornersIn(model.parts)]
  return { box: boxAround(corners), baseM: baseOf(model), detail: corners.length }
}

/** The buildings that another file has a better or an earlier copy of. */
function copiesAmong<Item>(
  files: Item[][],
  describe: (item: Item) => BuildingCopy | undefined,
): Item[] {
  if (files.filter((items) => items.length > 0).length < 2) return []
  const found = files.flatMap((items, file) =>
    items.flatMap((item) => {
      const copy = describe(item)
      return copy && Number.isFinite(copy.box.minX) ? [{ ...copy, item, file }] : []
    }),
  )
  if (found.length === 0) return []
  const index = new Flatbush(found.length)
  for (const { box } of found) index.add(box.minX, box.minZ, box.maxX, box.maxZ)
  index.finish()
  const kept = new Set<BuildingCopy>()
  for (const copy of sortedBy(found, ({ detail }) => -detail)) {
    const [x, z] = middleOf(copy.box)
    const rivals = index.search(x, z, x, z).map((each) => at(found, each))
    if (!rivals.some((other) => other.file !== copy.file && kept.has(other) && isSame(copy, other)))
      kept.add(copy)
  }
  return found.filter((copy) => !kept.has(copy)).map(({ item }) => item)
}

function isSame({ box, baseM }: BuildingCopy, other: BuildingCopy): boolean {
  const [east, north] = metresPerDegree(box.minZ)
  const agree = (low: 'minX' | 'minZ', high: 'maxX' | 'maxZ', metres: number): boolean =>
    Math.max(Math.abs(box[low] - other.box[low]), Math.abs(box[high] - other.box[high])) <=
    Math.min(TOLERANCE.metres / metres, (box[high] - box[low]) * TOLERANCE.share)
  return (
    agree('minX', 'maxX', east) &&
    agree('minZ', 'maxZ', north) &&
    Math.abs(baseM - other.baseM) <= TOLERANCE.metres
  )
}
