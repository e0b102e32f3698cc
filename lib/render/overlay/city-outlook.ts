// What the signs need to know of the city behind them.
import { Vector3, type Vector2 } from 'three'
import { pairs } from '@/lib/geometry/lists'
import type { Change } from '@/lib/protocol/plan'
import type { CameraRig } from '@/lib/render/views/camera-rig'
import type { CityView } from '@/lib/render/views/view'
import type { TwinState } from '@/lib/twin/state'
import type { SignSurface } from './card'
import { CoverCosts, meetsMap, type PlanSubject } from './cover-costs'

export type OutlookState = Pick<TwinState, 'camera' | 'plan' | 'proposals'>

export interface SignOutlook {
  readonly state: OutlookState
  /** For where the camera is going, and not where it is. */
  costsOn(surface: SignSurface, pixels: Vector2, nowMs: number): CoverCosts
}

interface OutlookParts {
  view: Pick<CityView, 'rayThrough'>
  rig: Pick<CameraRig, 'aim' | 'aimAtDestination' | 'topAt' | 'groundAt'>
  map: { widthM: number; heightM: number }
  twin: () => OutlookState
}

/** After its arrival. An orbit shows other sides of the city, and the signs must suit them all. */
const ORBIT_MOMENTS_MS = [0, 12_000, 24_000]
/** The newest change costs this much to hide, and each before it less, down to a proposal's. */
const CHANGE_COST = { newest: 60, fading: 0.85, least: 5 }
/** Of the plan and of the proposals, the latest of which are the ones being discussed. */
const MOST_SUBJECTS = 60
/** Of a wide park or zone, it is the middle that must show. */
const RADIUS_M = { least: 10, most: 60 }

export class CityOutlook implements SignOutlook {
  constructor(private readonly parts: OutlookParts) {}

  get state(): OutlookState {
    return this.parts.twin()
  }

  costsOn(surface: SignSurface, pixels: Vector2, nowMs: number): CoverCosts {
    const { view, rig, map } = this.parts
    const moments = this.state.camera.orbit === 0 ? [0] : ORBIT_MOMENTS_MS
    const subjects = this.subjects()
    const costs = new CoverCosts(surface)
    for (const afterMs of moments) {
      costs.add(
        {
          focus: rig.aimAtDestination(pixels, nowMs, afterMs).focus,
          rayThrough: (point) => view.rayThrough(point),
          meetsCity: (ray) => meetsMap(ray, map, (x, z) => rig.topAt(x, z)),
        },
        subjects,
        1 / moments.length,
      )
    }
    rig.aim(pixels, nowMs)
    return costs
  }

  private subjects(): PlanSubject[] {
    const { plan, proposals } = this.state
    const { newest, fading, least } = CHANGE_COST
    const built = plan.slice(-MOST_SUBJECTS).reverse()
    return [
      ...built.flatMap((change, age) =>
        this.rodsOf(change, Math.max(least, newest * fading ** age)),
      ),
      ...proposals.slice(-MOST_SUBJECTS).flatMap((change) => this.rodsOf(change, least)),
    ]
  }

  private rodsOf(change: Change, cost: number): PlanSubject[] {
    const { map, rig } = this.parts
    const onGround = (u: number, v: number): Vector3 => {
      const [x, z] = [(u - 0.5) * map.widthM, (v - 0.5) * map.heightM]
      return new Vector3(x, rig.groundAt(x, z), z)
    }
    if ('line' in change) {
      const corners = change.line.map(([u, v]) => onGround(u, v))
      return pairs(corners).map(([from, to]) => ({ from, to, radiusM: RADIUS_M.least, cost }))
    }
    const from = onGround(change.u, change.v)
    const to = from.clone().setY(from.y + Math.max(1, 'heightM' in change ? change.heightM : 0))
    const halfSideM = 'widthM' in change ? Math.max(change.widthM, change.depthM) / 2 : 0
    const reachM = 'radiusM' in change ? change.radiusM : halfSideM
    return [{ from, to, radiusM: Math.min(RADIUS_M.most, Math.max(RADIUS_M.least, reachM)), cost }]
  }
}
