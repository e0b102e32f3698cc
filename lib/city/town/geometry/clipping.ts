import clipping from 'polygon-clipping'
import type { Point } from './point'
import type { Area } from './ring'

/** Clipping is only robust on points that are equal or clearly apart, so snap them first. */
const SNAPS_PER_METRE = 64

const snap = (metres: number): number => Math.round(metres * SNAPS_PER_METRE) / SNAPS_PER_METRE

function snapped(areas: Area[]): Area[] {
  return areas.map((area) => area.map((ring) => ring.map(([x, y]): Point => [snap(x), snap(y)])))
}

function opened(areas: Area[]): Area[] {
  return areas.map((area) => area.map((ring) => ring.slice(0, -1)))
}

export function union(areas: Area[]): Area[] {
  return opened(clipping.union(snapped(areas)))
}

export function intersection(a: Area[], b: Area[]): Area[] {
  return opened(clipping.intersection(snapped(a), snapped(b)))
}

export function difference(a: Area[], b: Area[]): Area[] {
  return opened(clipping.difference(snapped(a), snapped(b)))
}
