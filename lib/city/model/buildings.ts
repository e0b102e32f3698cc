import type { ModelledForm } from '@/lib/city/terrain/floors'
import { counted } from '@/lib/city/wording'
import { boxAround, BoxIndex } from '@/lib/geometry/box'
import { sum } from '@/lib/geometry/numbers'
import { intersect, mayOverlap, subtract } from '@/lib/geometry/overlay'
import { area, contains, innerPoint, thickness, type Polygon } from '@/lib/geometry/polygon'
import type { Identity } from './building-ids'
import type { Solid } from './city-model'
import { surfacesOf, type Shape } from './shapes'
import { FLAT_ROOF, hasWindows, isCanopy, statesHeight, toSolid } from './solid'
import { isSet, isUnderground, parseLength, type FeatureTags } from './tags'

/** A building as its source has it, before it is given an id and a floor. */
export interface SourcedBuilding extends ModelledForm {
  tags: FeatureTags
  identity?: Identity
}

interface Outline {
  tags: FeatureTags
  identity?: Identity
  polygons: Polygon[]
  parts: BuildingPart[]
}

export function isBuildingOrPart(tags: FeatureTags): boolean {
  return isSet(tags, 'building') || isSet(tags, 'building:part')
}

export function findBuildings(shapes: readonly Shape[]): {
  buildings: SourcedBuilding[]
  warnings: string[]
} {
  const standing = shapes.filter(({ tags }) => isBuildingOrPart(tags) && !isBuried(tags))
  const outlines = standing
    .filter(({ tags }) => isSet(tags, 'building'))
    .map((shape): Outline => ({ ...shape, polygons: surfacesOf(shape), parts: [] }))
    .filter(({ polygons }) => polygons.length > 0)
  const parts = standing
    .filter(({ tags }) => !isSet(tags, 'building'))
    .flatMap((shape) => surfacesOf(shape).map((footprint) => ({ ...shape, footprint })))

  const index = new BoxIndex(outlines, ({ polygons }) => boxAround(polygons.flat(2)))
  const strays: SourcedBuilding[] = []
  for (const part of parts) {
    const { tags, identity, footprint } = part
    const owner = findOwner(part, index)
    if (owner) owner.parts.push(part)
    else strays.push({ tags, identity, outline: [footprint], solids: [toSolid(footprint, tags)] })
  }

  const buildings = outlines.map(({ tags, identity, polygons, parts }) => ({
    tags,
    identity,
    outline: polygons,
    solids: assemble(polygons, tags, parts),
  }))
  return { buildings: [...buildings, ...strays], warnings: warnOfGuesses(outlines) }
}

/** A negative layer alone may only mean "under the neighbour", so a stated height overrules it. */
function isBuried(tags: FeatureTags): boolean {
  if (isUnderground(tags)) return true
  return (
    Number(tags.get('layer')) < 0 &&
    !parseLength(tags.get('height')) &&
    tags.get('location') !== 'surface'
  )
}

function findOwner({ footprint }: BuildingPart, index: BoxIndex<Outline>): Outline | undefined {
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

interface BuildingPart {
  footprint: Polygon
  tags: FeatureTags
}

/** Outlines and parts are traced apart, which leaves slivers between them. */
const OUTLINE_SLIVER_M = 1
const PART_SLIVER_M = 0.1

/** Turns an outline and its parts into solids of which no two fill the same space. */
function assemble(outline: Polygon[], tags: FeatureTags, parts: readonly BuildingPart[]): Solid[] {
  const wholes = outline.map((polygon) => toSolid(polygon, tags))
  if (parts.length === 0) return wholes

  const height = statesHeight(tags) ? wholes[0]?.top : undefined
  const inherited = { height, hasWindows: hasWindows(tags) }
  const canopies = parts
    .filter((part) => isCanopy(part.tags))
    .map((part) => toSolid(part.footprint, part.tags))
  const bodies = parts
    .filter((part) => !isCanopy(part.tags))
    .map((part) => toSolid(part.footprint, part.tags, inherited))
  const rest = wholes.flatMap((whole) => leftOfOutline(whole, bodies))
  return separate([...bodies, ...rest, ...canopies])
}

/** The outline stays where no part covers it, and under parts that start above its base. */
function leftOfOutline(whole: Solid, parts: readonly Solid[]): Solid[] {
  const near = parts.filter((part) => mayOverlap(part.footprint, whole.footprint))
  if (near.length === 0) return [whole]

  const isWide = (polygon: Polygon): boolean => thickness(polygon) > OUTLINE_SLIVER_M
  const footprints = (solids: Solid[]): Polygon[] => solids.map((solid) => solid.footprint)
  const uncovered = subtract(whole.footprint, footprints(near)).filter(isWide)
  const uncoveredShare = sum(uncovered.map(area)) / area(whole.footprint)
  // An outline has the height of its tallest part, so what such parts leave over is a podium.
  const isPodium = uncoveredShare < 0.5 && near.some((part) => part.top > whole.top * 0.9)
  const top = isPodium ? Math.min(whole.eaves, ...near.map((part) => part.eaves)) : whole.eaves

  const supports = near
    .filter((part) => part.base > whole.base)
    .flatMap((part) => {
      const below = footprints(near.filter((other) => other.base < part.base))
      return intersect(part.footprint, whole.footprint)
        .flatMap((polygon) => subtract(polygon, below))
        .filter(isWide)
        .map((polygon) => block(whole, polygon, whole.base, part.base))
    })

  // A tower or a dormer must not cost a house its pitched roof.
  const keepsRoof = whole.roof.shape !== 'flat' && uncoveredShare > 0.5
  const rest = keepsRoof
    ? [whole]
    : uncovered.map((polygon) => block(whole, polygon, whole.base, top))
  return [...rest, ...supports].filter((solid) => solid.top > solid.base)
}

/** Cuts taller solids out of lower ones, because walls and roofs that coincide would flicker. */
function separate(solids: readonly Solid[]): Solid[] {
  const tallestFirst = solids.toSorted((a, b) => b.eaves - a.eaves || b.top - a.top)
  return tallestFirst.flatMap((solid, rank) => {
    const rivals = tallestFirst
      .slice(0, rank)
      .filter((other) => other.base < solid.eaves && mayOverlap(other.footprint, solid.footprint))
    if (rivals.length === 0) return [solid]

    const starts = rivals.map((rival) => rival.base).filter((base) => base > solid.base)
    const floors = [...new Set([solid.base, ...starts])].sort((a, b) => a - b)
    const storeys = floors.flatMap((floor, index) => {
      const cutters = rivals.filter((rival) => rival.base <= floor).map((rival) => rival.footprint)
      return subtract(solid.footprint, cutters)
        .filter((polygon) => thickness(polygon) > PART_SLIVER_M)
        .map((polygon) => block(solid, polygon, floor, floors[index + 1] ?? solid.eaves))
    })
    const roof = solid.top > solid.eaves ? [{ ...solid, base: solid.eaves }] : []
    return [...storeys.filter((storey) => storey.top > storey.base), ...roof]
  })
}

function block(like: Solid, footprint: Polygon, base: number, top: number): Solid {
  return { ...like, footprint, base, eaves: top, top, roof: FLAT_ROOF }
}
