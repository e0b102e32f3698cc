import type { SurfaceName } from '@/lib/protocol/mesh-tiles'
import {
  read,
  triangleArea,
  type MeshSpan,
  type SourceMesh,
  type SourceSurface,
} from './source-mesh'

/** A rectangle, measured from the map's middle along a stand-in's direction (u) and across it (v). */
export interface FootprintPatch {
  u: number
  v: number
  halfLength: number
  halfWidth: number
}

/** The box that takes a building's place from afar. It has the building's own area and volume. */
export interface StandIn extends FootprintPatch {
  /** The direction of the building's largest wall. */
  east: number
  south: number
  top: number
  /** The building's longest side. */
  sideM: number
  /** How far the box is from the true shape at most. */
  errorM: number
  /** Of an L: its long wing and its short one, which are truer than the box. */
  wings?: { long: FootprintPatch; short: FootprintPatch; errorM: number }
}

type Bearing = Pick<StandIn, 'east' | 'south'>

/** The x and z of a place that is measured like a patch. */
export function onMap({ east, south }: Bearing, u: number, v: number): [number, number] {
  return [u * east - v * south, u * south + v * east]
}

export function standInFor(
  spans: Record<SurfaceName, MeshSpan>,
  { roofs, walls }: SourceMesh,
): StandIn | undefined {
  const facingX = read(walls.normal, spans.walls.typical * 3)
  const facingZ = read(walls.normal, spans.walls.typical * 3 + 2)
  const level = Math.sqrt(facingX ** 2 + facingZ ** 2)
  const east = level > 0.1 ? -facingZ / level : 1
  const south = level > 0.1 ? facingX / level : 0

  const { area, x, top, z } = middleOf(roofs, spans.roofs)
  if (!(area > 0) || spans.walls.vertices === 0) return undefined
  const corners = planOf(walls, spans.walls, { east, south })
  const around = patchAround(corners)
  if (!(around.halfLength * around.halfWidth > 0)) return undefined

  let roofErrorM = 0
  const { firstVertex, vertices } = spans.roofs
  for (let vertex = firstVertex; vertex < firstVertex + vertices; vertex++) {
    roofErrorM = Math.max(roofErrorM, Math.abs(read(roofs.position, vertex * 3 + 1) - top))
  }
  const shrink = Math.sqrt(Math.min(1, area / (4 * around.halfLength * around.halfWidth)))
  const box: StandIn = {
    u: x * east + z * south,
    v: z * east - x * south,
    halfLength: around.halfLength * shrink,
    halfWidth: around.halfWidth * shrink,
    east,
    south,
    top,
    sideM: 2 * Math.max(around.halfLength, around.halfWidth),
    errorM: 0,
    wings: undefined,
  }
  box.errorM = Math.max(roofErrorM, strayOf(corners, [box]))
  const wings = box.errorM > roofErrorM ? wingsOf(corners, around, box) : undefined
  const errorM = wings
    ? Math.max(roofErrorM, strayOf(corners, [wings.long, wings.short]))
    : Infinity
  if (wings && errorM < box.errorM) box.wings = { long: wings.long, short: wings.short, errorM }
  return box
}

/** The ground that a roof covers, and its middle. */
function middleOf(
  roofs: SourceSurface,
  { firstIndex, indices }: MeshSpan,
): Record<'area' | 'x' | 'top' | 'z', number> {
  const { index, normal, position } = roofs
  let [area, x, y, z] = [0, 0, 0, 0]
  for (let first = firstIndex; first < firstIndex + indices; first += 3) {
    const share = (triangleArea(roofs, first) * read(normal, read(index, first) * 3 + 1)) / 3
    for (let corner = first; corner < first + 3; corner++) {
      const at = read(index, corner) * 3
      area += share
      x += share * read(position, at)
      y += share * read(position, at + 1)
      z += share * read(position, at + 2)
    }
  }
  return { area, x: x / area, top: y / area, z: z / area }
}

/** The u and v of each corner of some walls, in one list. */
function planOf(
  { position }: SourceSurface,
  { firstVertex, vertices }: MeshSpan,
  { east, south }: Bearing,
): number[] {
  const corners: number[] = []
  for (let at = firstVertex * 3; at < (firstVertex + vertices) * 3; at += 3) {
    const u = read(position, at) * east + read(position, at + 2) * south
    const v = read(position, at + 2) * east - read(position, at) * south
    if (u !== corners[corners.length - 2] || v !== corners[corners.length - 1]) corners.push(u, v)
  }
  return corners
}

function patchAround(corners: readonly number[]): FootprintPatch {
  let [minU, maxU, minV, maxV] = [Infinity, -Infinity, Infinity, -Infinity]
  for (let at = 0; at < corners.length; at += 2) {
    minU = Math.min(minU, read(corners, at))
    maxU = Math.max(maxU, read(corners, at))
    minV = Math.min(minV, read(corners, at + 1))
    maxV = Math.max(maxV, read(corners, at + 1))
  }
  return patchBetween(minU, maxU, minV, maxV)
}

function patchBetween(fromU: number, toU: number, fromV: number, toV: number): FootprintPatch {
  return {
    u: (fromU + toU) / 2,
    v: (fromV + toV) / 2,
    halfLength: Math.abs(toU - fromU) / 2,
    halfWidth: Math.abs(toV - fromV) / 2,
  }
}

/** How far outside a patch a corner is. It is negative inside. */
function outside(
  { u, v, halfLength, halfWidth }: FootprintPatch,
  corners: readonly number[],
  at: number,
): number {
  return Math.max(
    Math.abs(read(corners, at) - u) - halfLength,
    Math.abs(read(corners, at + 1) - v) - halfWidth,
  )
}

/** Takes the innermost corner for that of an L, whose notch is on the far side from its mass. */
function wingsOf(
  corners: readonly number[],
  around: FootprintPatch,
  mass: FootprintPatch,
): Record<'long' | 'short', FootprintPatch> {
  let inner = 0
  for (let at = 2; at < corners.length; at += 2) {
    if (outside(around, corners, at) < outside(around, corners, inner)) inner = at
  }
  const backU = around.u + around.halfLength * (mass.u < around.u ? -1 : 1)
  const backV = around.v + around.halfWidth * (mass.v < around.v ? -1 : 1)
  const [innerU, innerV] = [read(corners, inner), read(corners, inner + 1)]
  return {
    long: patchBetween(backU, 2 * around.u - backU, backV, innerV),
    short: patchBetween(backU, innerU, innerV, 2 * around.v - backV),
  }
}

/** How far some walls' corners are from the patches' sides, and the patches' corners from those. */
function strayOf(corners: readonly number[], patches: readonly FootprintPatch[]): number {
  let strayM = 0
  for (let at = 0; at < corners.length; at += 2) {
    let nearest = Infinity
    for (const patch of patches) nearest = Math.min(nearest, outside(patch, corners, at))
    strayM = Math.max(strayM, Math.abs(nearest))
  }
  for (const patch of patches) {
    for (let corner = 0; corner < 4; corner++) {
      const u = patch.u + (corner & 1 ? patch.halfLength : -patch.halfLength)
      const v = patch.v + (corner & 2 ? patch.halfWidth : -patch.halfWidth)
      // Where one wing meets the other, the building has no corner.
      if (patches.some((other) => other !== patch && outside(other, [u, v], 0) < 0.01)) continue
      let nearest = Infinity
      for (let at = 0; at < corners.length; at += 2) {
        nearest = Math.min(nearest, (read(corners, at) - u) ** 2 + (read(corners, at + 1) - v) ** 2)
      }
      strayM = Math.max(strayM, Math.sqrt(nearest))
    }
  }
  return strayM
}
