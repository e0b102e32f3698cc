import type { ModelObject } from '@/lib/city/source'
import { highest, least, sum } from '@/lib/geometry/numbers'
import { silhouette } from '@/lib/geometry/overlay'
import type { PlanePoint } from '@/lib/geometry/point'
import { contains, edges, innerPoint, type Polygon, type Triangle } from '@/lib/geometry/polygon'
import { areaVector, pack, placeKey, unpack, type Facet, type Vertex } from '@/lib/geometry/space'
import type { BuildingForm, Shell, Solid } from './city-model'
import { FLAT_ROOF } from './solid'

/** A face whose normal has less than this upward share is a wall. */
const STEEPEST_ROOF = 0.1
/** A face this near the ground is a floor, which nobody sees. */
const FLOOR_M = 0.05
/** Smaller roofs, such as those of dormers and lifts, do not set the height of the eaves. */
const MAIN_ROOF = { share: 0.05, areaM2: 25 }

/** A part stands on the ground unless it starts a storey above one under it, or high in the air. */
const STOREY_M = 2
const HIGHEST_FOOT_M = 12

type Project = (position: PlanePoint) => PlanePoint

export function isRoof(facet: Facet): boolean {
  const normal = areaVector(facet)
  return normal[1] > Math.hypot(...normal) * STEEPEST_ROOF
}

export function isWall(facet: Facet): boolean {
  return !isRoof(facet) && !isRoof(flipped(facet))
}

/** The height that the model gives an object's lowest point. */
export function baseOf({ parts }: ModelObject): number {
  let base = Infinity
  for (const part of parts) {
    for (let at = 2; at < part.length; at += 3) base = Math.min(base, part[at] ?? base)
  }
  return base
}

/** The ground that an object covers. */
export function groundOf(object: ModelObject, project: Project): Polygon[] {
  const facets = onMap(object, project).flat()
  const upward = facets.filter(isRoof)
  return outlineOf(upward.length > 0 ? upward : facets.map(flipped).filter(isRoof))
}

/** Stands a building on the ground, with its parts as high above each other as they were. */
export function raiseBuilding(object: ModelObject, project: Project): BuildingForm | undefined {
  const parts = onMap(object, project).flatMap((part) => {
    const facets = facingOut(part.filter((facet) => facet.some(([, y]) => y > FLOOR_M)))
    const roofs = facets.filter(isRoof)
    const eaves = eavesOf(roofs)
    const heights = facets.flat().map(([, y]) => y)
    const [bottom, top] = [least(heights), highest(heights)]
    const solids = outlineOf(roofs).map((footprint): Solid => ({
      footprint,
      base: 0,
      eaves,
      top,
      roof: FLAT_ROOF,
      hasWindows: true,
    }))
    return facets.length > 0 ? [{ facets: pack(facets), eaves, bottom, solids }] : []
  })
  const solids = parts.flatMap((part) => part.solids)
  if (solids.length === 0) return undefined
  const outline = solids.map((solid) => solid.footprint)
  const shells = parts.map(({ facets, eaves, bottom, solids: [own] }): Shell => {
    const isUpstairs = (): boolean =>
      parts.some(
        (other) =>
          other.bottom < bottom - STOREY_M &&
          other.solids.some(
            ({ footprint }) => !own || contains(footprint, innerPoint(own.footprint)),
          ),
      )
    return { facets, eaves, isGrounded: bottom < HIGHEST_FOOT_M && !isUpstairs() }
  })
  return { outline, solids, shells }
}

function onMap(object: ModelObject, project: Project): Facet[][] {
  const unpacked = object.parts.map(unpack)
  const ground = baseOf(object)
  const place = ([longitude, latitude, height]: Vertex): Vertex => {
    const [x, z] = project([longitude, latitude])
    return [x, height - ground, z]
  }
  return unpacked.map((facets) => facets.map(([a, b, c]): Facet => [place(a), place(b), place(c)]))
}

function flipped([a, b, c]: Facet): Facet {
  return [a, c, b]
}

/** The dome draws only the fronts of faces, and some tools turn them inwards, or any way at all. */
function facingOut(facets: Facet[]): Facet[] {
  const balance = new Map<string, number>()
  for (const [from, to] of facets.flatMap((facet) => edges(facet.map(placeKey)))) {
    const [key, step] = from < to ? [`${from} ${to}`, 1] : [`${to} ${from}`, -1]
    if (from !== to) balance.set(key, (balance.get(key) ?? 0) + step)
  }
  // Neighbours that agree run along their common edge in opposite directions.
  const isMixed = [...balance.values()].some((count) => Math.abs(count) > 1)
  if (isMixed) return [...facets, ...facets.map(flipped)]
  const volume = sum(facets.map((facet) => areaVector(facet)[1] * sum(facet.map(([, y]) => y))))
  return volume < 0 ? facets.map(flipped) : facets
}

function outlineOf(roofs: readonly Facet[]): Polygon[] {
  return silhouette(roofs.map((facet) => facet.map(([x, , z]) => [x, z]) as Triangle))
}

function eavesOf(roofs: readonly Facet[]): number {
  const areas = roofs.map((facet) => areaVector(facet)[1])
  const smallest = Math.min(sum(areas) * MAIN_ROOF.share, MAIN_ROOF.areaM2, highest(areas))
  const main = roofs.filter((_, index) => (areas[index] ?? 0) >= smallest)
  return Math.max(0, highest(main.map((facet) => Math.min(...facet.map(([, y]) => y)))))
}
