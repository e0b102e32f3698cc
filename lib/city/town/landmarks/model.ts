import { overlay } from '@/lib/city/geometry/overlay'
import type { Point } from '@/lib/city/geometry/point'
import type { Ring } from '@/lib/city/geometry/ring'
import { drawParts, flat, pitched, roofed, type Part, type Pitch } from '@/lib/city/town/buildings'
import { circle, rectangle } from '@/lib/city/town/drafting/figures'
import type { Frame } from '@/lib/city/town/drafting/frame'
import { PLAN_GRID_M } from '@/lib/city/town/map-box'
import { findRoom, type Size } from '@/lib/city/town/placing'
import type { Site, Tags } from '@/lib/city/town/site'

/** A landmark, measured in metres from the middle of the rectangle that it needs. */
export interface Model {
  size: Size
  tags: Tags
  parts: (frame: Frame) => Part[]
}

interface Hall extends Pitch {
  at: Point
  size: Size
  eaves: number
}

export function hall(frame: Frame, { at, size, eaves, ...pitch }: Hall): Part {
  const footprint = rectangle(frame, at, ...size)
  return [footprint, pitched(footprint, eaves, pitch)]
}

interface Box {
  at: Point
  size: Size
  top: number
  base?: number
}

export function box(frame: Frame, { at, size, top, base }: Box): Part {
  return [rectangle(frame, at, ...size), flat(top, base)]
}

interface Tower {
  at: Point
  width: number
  eaves: number
  top: number
  base?: number
}

/** A square tower with a pointed roof. */
export function steeple(frame: Frame, { at, width, eaves, top, base }: Tower): Part {
  return [rectangle(frame, at, width, width), roofed('pyramidal', eaves, top - eaves, base)]
}

export function roundTower(frame: Frame, cap: 'cone' | 'dome', tower: Tower): Part {
  const { at, width, eaves, top, base } = tower
  return [circle(frame, at, width / 2, 16), roofed(cap, eaves, top - eaves, base)]
}

/** Draws parts under one outline: the ground that they stand on. */
export function drawModel(site: Site, tags: Tags, parts: Part[]): void {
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
export function raise(site: Site, plot: Ring, wanted: Frame, model: Model): Frame | undefined {
  const frame = findRoom(site, plot, wanted, model.size)
  if (frame) drawModel(site, model.tags, model.parts(frame))
  return frame
}
