import type { Marker } from '@/lib/protocol/twin'
import { easeOut, Tween } from './tween'

const GLIDE_MS = 600

type MarkerSpot = Record<'u' | 'v' | 'radius', number>

export interface MovingMarker extends MarkerSpot {
  marker: Marker
}

interface MarkerPath {
  marker: Marker
  spot: Tween<keyof MarkerSpot>
  leaving: boolean
}

/** Markers grow in where they are first set, glide to each new place, and shrink away. */
export class MarkerPaths {
  private readonly paths = new Map<Marker['id'], MarkerPath>()
  private followed: readonly Marker[] = []
  private stillFromMs = -Infinity

  follow(markers: readonly Marker[], nowMs: number): void {
    if (markers === this.followed) return
    this.followed = markers
    this.stillFromMs = nowMs + GLIDE_MS

    const ids = new Set(markers.map(({ id }) => id))
    for (const [id, path] of this.paths) {
      if (ids.has(id) || path.leaving) continue
      path.leaving = true
      path.spot.moveTo({ ...path.spot.at(nowMs), radius: 0 }, nowMs, GLIDE_MS, easeOut)
    }
    for (const marker of markers) this.send(marker, nowMs)
  }

  at(nowMs: number): MovingMarker[] {
    for (const [id, { leaving, spot }] of this.paths) {
      if (leaving && !spot.isMoving(nowMs)) this.paths.delete(id)
    }
    return [...this.paths.values()].map(({ marker, spot }) => ({ marker, ...spot.at(nowMs) }))
  }

  isMoving(nowMs: number): boolean {
    return nowMs < this.stillFromMs
  }

  private send(marker: Marker, nowMs: number): void {
    const known = this.paths.get(marker.id)
    if (known?.marker === marker && !known.leaving) return
    const { u, v, radius } = marker
    // A finger that is lifted and put down elsewhere has not travelled.
    const spot =
      known && !known.leaving ? known.spot : new Tween<keyof MarkerSpot>({ u, v, radius: 0 })
    spot.moveTo({ u, v, radius: Math.max(radius, 0) }, nowMs, GLIDE_MS, easeOut)
    this.paths.set(marker.id, { marker, spot, leaving: false })
  }
}
