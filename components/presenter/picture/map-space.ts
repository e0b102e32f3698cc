import type { CSSProperties, PointerEvent } from 'react'
import type { MapPoint } from '@/lib/protocol/answer'
import { mapShare, type MapShare } from '@/lib/protocol/units'

export interface Spot {
  u: MapShare
  v: MapShare
}

/** A share of the map as a CSS length. */
export const share = (value: number): string => `${value * 100}%`

/** Kept on the map, and rounded so that a captured look reads well in a show file. */
export function onMap(value: number): MapShare {
  return mapShare(Math.round(Math.min(1, Math.max(0, value)) * 1000) / 1000)
}

export const spotAt = (u: number, v: number): Spot => ({ u: onMap(u), v: onMap(v) })

/** Where on the map a pointer is, from an event on the map or on anything in it. */
export function pointedAt({ currentTarget, clientX, clientY }: PointerEvent): MapPoint {
  const map = (currentTarget.closest('[data-map]') ?? currentTarget).getBoundingClientRect()
  return { u: (clientX - map.left) / map.width, v: (clientY - map.top) / map.height }
}

/** A disc that is round on the ground, with its radius in map widths. */
export function discStyle(disc: { u: number; v: number; radius: number }): CSSProperties {
  return { left: share(disc.u), top: share(disc.v), width: share(disc.radius * 2) }
}
