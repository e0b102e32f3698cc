import { at } from '@/lib/geometry/lists'
import { hashPlace } from '@/lib/geometry/numbers'
import { distance } from '@/lib/geometry/point'
import type { Polygon, Ring } from '@/lib/geometry/polygon'
import type { TownSite, TownTags } from './site'

export type PitchedRoofShape = 'gabled' | 'hipped' | 'pyramidal' | 'dome' | 'cone' | 'skillion'

export const STOREY_M = 3.2

/** A flat-topped volume, from the ground unless it has a base. */
export function flat(height: number, base?: number): TownTags {
  return { height, min_height: base }
}

/** A volume with a roof that rises from its eaves. */
export function roofed(
  shape: PitchedRoofShape,
  eaves: number,
  rise: number,
  base?: number,
): TownTags {
  return { ...flat(eaves + rise, base), 'roof:shape': shape, 'roof:height': rise }
}

/** The walls' material and colour, and the roof's material. */
export function clad(material: string, color?: string, roof?: string): TownTags {
  return { 'building:material': material, 'building:colour': color, 'roof:material': roof }
}

/** One of some choices, by where a building stands, so that no draw moves the rest of the town. */
export function chosenFor<Choice>(footprint: Ring, choices: readonly Choice[], salt = 0): Choice {
  return at(choices, Math.floor(hashPlace(at(footprint, 0), salt + 1) * choices.length))
}

export interface Pitch {
  shape?: 'gabled' | 'hipped'
  /** Metres of rise for each metre from the eaves to the ridge. */
  slope: number
  /** Whether the ridge runs back from the first side of the footprint instead of along it. */
  gableFirst?: boolean
}

/** A pitched roof over a four-sided footprint. */
export function pitched(footprint: Ring, eaves: number, pitch: Pitch): TownTags {
  const side = (index: number): number => distance(at(footprint, index), at(footprint, index + 1))
  const [front, depth] = [(side(0) + side(2)) / 2, (side(1) + side(3)) / 2]
  const [ridge, span] = pitch.gableFirst ? [depth, front] : [front, depth]
  return {
    ...roofed(pitch.shape ?? 'gabled', eaves, (span / 2) * pitch.slope),
    'roof:orientation': ridge < span ? 'across' : undefined,
  }
}

/** Builds on a convex footprint if the ground is free, and says whether it was. */
export function build(site: TownSite, footprint: Ring, tags: TownTags): boolean {
  const isFree = site.claim(footprint)
  if (isFree) site.addArea([footprint], tags)
  return isFree
}

export type TownBuildingPart = [footprint: Ring, volume: TownTags]

/** Draws a building as an outline and the parts that give it its shape. */
export function drawParts(
  site: TownSite,
  outline: Polygon[],
  tags: TownTags,
  parts: TownBuildingPart[],
): void {
  const height = Math.max(...parts.map(([, volume]) => Number(volume.height)))
  for (const area of outline) site.addArea(area, { ...tags, height })
  for (const [footprint, volume] of parts) {
    site.addArea([footprint], { 'building:part': tags.building, ...volume })
  }
}

/** Like `build`, for a building made of parts inside a convex outline. */
export function buildParts(
  site: TownSite,
  outline: Ring,
  tags: TownTags,
  parts: TownBuildingPart[],
): boolean {
  const isFree = site.claim(outline)
  if (isFree) drawParts(site, [[outline]], tags, parts)
  return isFree
}
