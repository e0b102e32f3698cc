import { getPosition, getTimes } from 'suncalc'
import type { Light } from '@/lib/protocol/twin'
import { degrees, radians, toDegrees, toRadians, type Degrees } from '@/lib/protocol/units'
import { easeInOut, easeOut, nearestTurn, Tween } from './tween'

export interface SunPosition {
  /** Clockwise from north. */
  azimuth: Degrees
  altitude: Degrees
}

/** The season and the hour, in degrees. Blending these keeps the sun on a path it could take. */
type SunAngles = Record<'declination' | 'hourAngle', number>

const CHANGE_MS = 3000
const FOLLOW_MS = 400

export function sunPosition(light: Light, latitude: Degrees): SunPosition {
  return seenFrom(latitude, anglesOf(light))
}

/** The sun on its way from one `Light` to the next. */
export class SunPath {
  private readonly angles: Tween<keyof SunAngles>
  private target: SunAngles

  constructor(
    light: Light,
    private readonly latitude: Degrees,
  ) {
    this.target = anglesOf(light)
    this.angles = new Tween(this.target)
  }

  moveTo(light: Light, nowMs: number): void {
    const { declination, hourAngle } = anglesOf(light)
    if (declination === this.target.declination && hourAngle === this.target.hourAngle) return
    this.target = { declination, hourAngle }

    const to = {
      declination,
      hourAngle: nearestTurn(this.angles.at(nowMs).hourAngle, hourAngle, 360),
    }
    // A dragged slider sends a stream of changes. Easing into each would never get under way.
    const dragged = this.isMoving(nowMs)
    this.angles.moveTo(to, nowMs, dragged ? FOLLOW_MS : CHANGE_MS, dragged ? easeOut : easeInOut)
  }

  at(nowMs: number): SunPosition {
    return seenFrom(this.latitude, this.angles.at(nowMs))
  }

  isMoving(nowMs: number): boolean {
    return this.angles.isMoving(nowMs)
  }
}

function anglesOf({ year, month, day, solar_time }: Light): SunAngles {
  const date = new Date(Date.UTC(2000, 0, 1, 12))
  date.setUTCFullYear(year, month - 1, day)
  // At noon on the equator, the sun's distance from the zenith is its declination.
  const { altitude, azimuth } = getPosition(getTimes(date, 0, 0).solarNoon, 0, 0)
  const declination = (90 - altitude) * Math.cos(toRadians(degrees(azimuth)))
  return { declination, hourAngle: (solar_time - 12) * 15 }
}

function seenFrom(latitude: Degrees, angles: SunAngles): SunPosition {
  const { sin, cos, atan2, hypot } = Math
  const place = toRadians(latitude)
  const season = toRadians(degrees(angles.declination))
  const hour = toRadians(degrees(angles.hourAngle))

  const east = -cos(season) * sin(hour)
  const north = cos(place) * sin(season) - sin(place) * cos(season) * cos(hour)
  const up = sin(place) * sin(season) + cos(place) * cos(season) * cos(hour)
  return {
    azimuth: degrees((toDegrees(radians(atan2(east, north))) + 360) % 360),
    altitude: toDegrees(radians(atan2(up, hypot(east, north)))),
  }
}
