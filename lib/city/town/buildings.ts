import { distance } from '@/lib/city/geometry/point'
import type { Polygon } from '@/lib/city/geometry/polygon'
import type { Ring } from '@/lib/city/geometry/ring'
import { at } from '@/lib/city/lists'
import type { Site, Tags } from './site'

export type RoofShape = 'gabled' | 'hipped' | 'pyramidal' | 'dome' | 'cone' | 'skillion'

export const STOREY_M = 3.2

/** A flat-topped volume, from the ground unless it has a base. */
export function flat(height: number, base?: number): Tags {
  return { height, min_height: base }
}

/** A volume with a roof that rises from its eaves. */
export function roofed(shape: RoofShape, eaves: number, rise: number, base?: number): Tags {
  return { ...flat(eaves + rise, base), 'roof:shape': shape, 'roof:height': rise }
}

export interface Pitch {
  shape?: 'gabled' | 'hipped'
  /** Metres of rise for each metre from the eaves to the ridge. */
  slope: number
  /** Whether the ridge runs back from the first side of the footprint instead of along it. */
  gableFirst?: boolean
}

/** A pitched roof over a four-sided footprint. */
export function pitched(footprint: Ring, eaves: number, pitch: Pitch): Tags {
  const side = (index: number): number => distance(at(footprint, index), at(footprint, index + 1))
  const [front, depth] = [(side(0) + side(2)) / 2, (side(1) + side(3)) / 2]
  const [ridge, span] = pitch.gableFirst ? [depth, front] : [front, depth]
  return {
    ...roofed(pitch.shape ?? 'gabled', eaves, (span / 2) * pitch.slope),
    'roof:orientation': ridge < span ? 'across' : undefined,
  }
}

/** Builds on a convex footprint if the ground is free, and says whether it was. */
export function build(site: Site, footprint: Ring, tags: Tags): boolean {
  const isFree = site.claim(footprint)
  if (isFree) site.addArea([footprint], tags)
  return isFree
}

export type Part = [footprint: Ring, volume: Tags]

/** Draws a building as an outline and the parts that give it its shape. */
export function drawParts(site: Site, outline: Polygon[], tags: Tags, parts: Part[]): void {
  const height = Math.max(...parts.map(([, volume]) => Number(volume.height)))
  for (const area of outline) site.addArea(area, { ...tags, height })
  for (const [footprint, volume] of parts) {
    site.addArea([footprint], { 'building:part': tags.building, ...volume })
  }
}

/** Like `build`, for a building made of parts inside a convex outline. */
export function buildParts(site: Site, outline: Ring, tags: Tags, parts: Part[]): boolean {
  const isFree = site.claim(outline)
  if (isFree) drawParts(site, [[outline]], tags, parts)
  return isFree
}
