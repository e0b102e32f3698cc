import { BoxIndex, boxAround } from '@/lib/city/geometry/box'
import { area, contains, innerPoint, type Polygon } from '@/lib/city/geometry/polygon'
import { sum } from '@/lib/city/numbers'
import { counted } from '@/lib/city/wording'
import type { Building } from './city-model'
import { assemble, type Part } from './parts'
import { surfacesOf, type Shape } from './shapes'
import { isCanopy, statesHeight, toSolid } from './solid'
import { isSet, isUnderground, parseLength, type Tags } from './tags'

interface Outline {
  tags: Tags
  polygons: Polygon[]
  parts: Part[]
}

export function isBuildingOrPart(tags: Tags): boolean {
  return isSet(tags, 'building') || isSet(tags, 'building:part')
}

export function findBuildings(shapes: readonly Shape[]): {
  buildings: Building[]
  warnings: string[]
} {
  const standing = shapes.filter(({ tags }) => isBuildingOrPart(tags) && !isBuried(tags))
  const outlines = standing
    .filter(({ tags }) => isSet(tags, 'building'))
    .map((shape): Outline => ({ tags: shape.tags, polygons: surfacesOf(shape), parts: [] }))
    .filter(({ polygons }) => polygons.length > 0)
  const parts = standing
    .filter(({ tags }) => !isSet(tags, 'building'))
    .flatMap((shape) => surfacesOf(shape).map((footprint) => ({ footprint, tags: shape.tags })))

  const index = new BoxIndex(outlines, ({ polygons }) => boxAround(polygons.flat(2)))
  const strays: Building[] = []
  for (const part of parts) {
    const owner = findOwner(part, index)
    if (owner) owner.parts.push(part)
    else strays.push({ outline: [part.footprint], solids: [toSolid(part.footprint, part.tags)] })
  }

  const buildings = outlines.map(({ tags, polygons, parts }) => ({
    outline: polygons,
    solids: assemble(polygons, tags, parts),
  }))
  return { buildings: [...buildings, ...strays], warnings: warnOfGuesses(outlines) }
}

/** A negative layer alone may only mean "under the neighbour", so a stated height overrules it. */
function isBuried(tags: Tags): boolean {
  if (isUnderground(tags)) return true
  return (
    Number(tags.get('layer')) < 0 &&
    !parseLength(tags.get('height')) &&
    tags.get('location') !== 'surface'
  )
}

function findOwner({ footprint }: Part, index: BoxIndex<Outline>): Outline | undefined {
  const point = innerPoint(footprint)
  const size = ({ polygons }: Outline): number => sum(polygons.map(area))
  const around = index
    .near([point])
    .filter(({ polygons }) => polygons.some((polygon) => contains(polygon, point)))
    .sort((a, b) => size(a) - size(b))
  return around.find((outline) => size(outline) > area(footprint) * 0.9) ?? around.at(-1)
}

function warnOfGuesses(outlines: readonly Outline[]): string[] {
  const guessed = outlines.filter(
    ({ tags, parts }) =>
      !isCanopy(tags) && !statesHeight(tags) && !parts.some((part) => statesHeight(part.tags)),
  )
  if (guessed.length === 0) return []
  return [`Guessed the height of ${counted(guessed.length, 'building')} with no height or levels.`]
}
