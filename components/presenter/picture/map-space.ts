import type { CSSProperties, PointerEvent } from 'react'
import { percent } from '@/components/presenter/format'
import type { MapPoint } from '@/lib/protocol/answer'
import { mapShare, type MapShare } from '@/lib/protocol/units'

export interface MapSpot {
  u: MapShare
  v: MapShare
}

/** A share of the map as a CSS length. */
export const share = (value: number): string => `${value * 100}%`

/** Kept on the map, and rounded so that a captured look reads well in a show file. */
export function onMap(value: number): MapShare {
  return mapShare(Math.round(Math.min(1, Math.max(0, value)) * 1000) / 1000)
}

export const spotAt = (u: number, v: number): MapSpot => ({ u: onMap(u), v: onMap(v) })

/** Where on the map a pointer is, from an event on the map or on anything in it. */
export function pointedAt({ currentTarget, clientX, clientY }: PointerEvent): MapPoint {
  const map = (currentTarget.closest('[data-map]') ?? currentTarget).getBoundingClientRect()
  return { u: (clientX - map.left) / map.width, v: (clientY - map.top) / map.height }
}

/** A disc that is round on the ground, with its radius in map widths. */
export function discStyle(disc: { u: number; v: number; radius: number }): CSSProperties {
  return { left: share(disc.u), top: share(disc.v), width: share(disc.radius * 2) }
}

/** A length in map widths: on the ground if the map's size is known, else as a share. */
export function describeLength(widths: number, widthM: number | undefined): string {
  if (widthM === undefined) return percent(widths)
  const metres = widths * widthM
  return metres < 995 ? `${Math.round(metres / 5) * 5} m` : `${(metres / 1000).toFixed(1)} km`
}

const POINTS = [
  'north',
  'north-east',
  'east',
  'south-east',
  'south',
  'south-west',
  'west',
  'north-west',
]

/** From 0 up to 360. */
export const bearing = (degrees: number): number => ((degrees % 360) + 360) % 360

export function compassPoint(degrees: number): string {
  return POINTS[Math.round(bearing(degrees) / 45) % POINTS.length] ?? ''
}
