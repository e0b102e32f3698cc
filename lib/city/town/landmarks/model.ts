import {
  drawParts,
  flat,
  pitched,
  roofed,
  type Pitch,
  type TownBuildingPart,
} from '@/lib/city/town/buildings'
import { circle, rectangle } from '@/lib/city/town/drafting/figures'
import type { LocalFrame } from '@/lib/city/town/drafting/frame'
import { PLAN_GRID_M } from '@/lib/city/town/map-box'
import { findRoom, type FootprintSize, type TownSite, type TownTags } from '@/lib/city/town/site'
import { overlay } from '@/lib/geometry/overlay'
import type { PlanePoint } from '@/lib/geometry/point'
import type { Ring } from '@/lib/geometry/polygon'

/** A landmark, measured in metres from the middle of the rectangle that it needs. */
export interface Model {
  size: FootprintSize
  tags: TownTags
  parts: (frame: LocalFrame) => TownBuildingPart[]
}

interface Hall extends Pitch {
  at: PlanePoint
  size: FootprintSize
  eaves: number
}

export function hall(frame: LocalFrame, { at, size, eaves, ...pitch }: Hall): TownBuildingPart {
  const footprint = rectangle(frame, at, ...size)
  return [footprint, pitched(footprint, eaves, pitch)]
}

interface LandmarkBox {
  at: PlanePoint
  size: FootprintSize
  top: number
  base?: number
}

export function box(frame: LocalFrame, { at, size, top, base }: LandmarkBox): TownBuildingPart {
  return [rectangle(frame, at, ...size), flat(top, base)]
}

interface Tower {
  at: PlanePoint
  width: number
  eaves: number
  top: number
  base?: number
}

/** A square tower with a pointed roof. */
export function steeple(
  frame: LocalFrame,
  { at, width, eaves, top, base }: Tower,
): TownBuildingPart {
  return [rectangle(frame, at, width, width), roofed('pyramidal', eaves, top - eaves, base)]
}

export function roundTower(
  frame: LocalFrame,
  cap: 'cone' | 'dome',
  tower: Tower,
): TownBuildingPart {
  const { at, width, eaves, top, base } = tower
  return [circle(frame, at, width / 2, 16), roofed(cap, eaves, top - eaves, base)]
}

/** Draws parts under one outline: the ground that they stand on. */
export function drawModel(site: TownSite, tags: TownTags, parts: TownBuildingPart[]): void {
  const standing = parts.filter(([, volume]) => volume.min_height === undefined)
  const outlines = overlay(
    'union',
    standing.map(([footprint]) => [footprint]),
    [],
    PLAN_GRID_M,
  )
  for (const [footprint] of parts) site.take(footprint)
  drawParts(site, outlines, tags, parts)
}

/** Builds a model as near to a wanted place as it fits, and returns where that was. */
export function raise(
  site: TownSite,
  plot: Ring,
  wanted: LocalFrame,
  model: Model,
): LocalFrame | undefined {
  const frame = findRoom(site, plot, wanted, model.size)
  if (frame) drawModel(site, model.tags, model.parts(frame))
  return frame
}
