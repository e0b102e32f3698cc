import { intersect, mayOverlap, subtract } from '@/lib/city/geometry/overlay'
import { area, thickness, type Polygon } from '@/lib/city/geometry/polygon'
import { sum } from '@/lib/city/numbers'
import type { Solid } from './city-model'
import { FLAT_ROOF, isCanopy, statesHeight, toSolid } from './solid'
import type { Tags } from './tags'
import { hasWindows } from './windows'

export interface Part {
  footprint: Polygon
  tags: Tags
}

/** Outlines and parts are traced apart, which leaves slivers between them. */
const OUTLINE_SLIVER_M = 1
const PART_SLIVER_M = 0.1

/** Turns an outline and its parts into solids of which no two fill the same space. */
export function assemble(outline: Polygon[], tags: Tags, parts: readonly Part[]): Solid[] {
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
  return { footprint, base, eaves: top, top, roof: FLAT_ROOF, hasWindows: like.hasWindows }
}
