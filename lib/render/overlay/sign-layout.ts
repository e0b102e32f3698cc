import { Box2, MathUtils, Vector2, Vector3 } from 'three'
import { slideAround } from '@/lib/render/media/slide-place'
import type { CardSize, OverlayLayout, SignSurface } from './card'
import { extentOf } from './sign-station'

/** A screen around the audience, in a picture of so many pixels. */
export interface SurroundScreen {
  /** Where every seat can read without craning: azimuth from the front, and altitude, in degrees. */
  safeArea: Box2
  pixelsPerRadian: number
  /**
   * Where a direction lies in the picture, from -1 to 1 with y up. The direction is the audience's:
   * x to their right, y up, and the front along -z.
   */
  toPicture(direction: Vector3): Vector2
}

/** Both in degrees: to the right of the front, and above the horizon. */
export function directionAt(azimuth: number, altitude: number): Vector3 {
  const { degToRad } = MathUtils
  return new Vector3().setFromSphericalCoords(1, degToRad(90 - altitude), degToRad(180 - azimuth))
}

const RADIANS_PER_UNIT = 0.0015
/** A fisheye is finer around its rim than across it, and text is painted for the finer. */
const OVERSAMPLING = 1.7
/** In degrees. The foot has room for two lines. */
const [GAP, FOOT, FOCUS_RADIUS] = [1, 5, 7]

const LEAN_COST = 6

/** Hangs cards as flat signs that face the middle of the room, so that they look upright from the seats. */
export function signLayout(surroundFor: (pixels: Vector2) => SurroundScreen): OverlayLayout {
  return {
    question: { width: 560, rows: 4 },
    names: { width: 760, rows: 2, centred: true },
    figures: { columns: 3, columnWidth: 270 },
    lobbyScale: 1,
    homes: {
      headline: { at: [0.5, 1], pull: [8, 1] },
      names: { at: [0.5, 1], pull: [8, 0.5] },
      caption: { at: [0.5, 0], pull: [12, 6] },
      figures: { at: [0.5, 0], pull: [2, 0.8] },
      tags: { at: [0.5, 0], pull: [1, 1.5] },
      join: { at: [1, 0], pull: [6, 4] },
      legend: { at: [0, 0], pull: [4, 3] },
      credit: { at: [0.5, 1], pull: [0, 0] },
    },
    safeArea: (pixels) => surroundFor(pixels).safeArea,
    surface: (pixels) => surfaceAround(surroundFor(pixels)),
  }
}

function surfaceAround(surround: SurroundScreen): SignSurface {
  const { min, max } = surround.safeArea
  return {
    area: surround.safeArea,
    foot: new Box2(new Vector2(min.x, min.y - GAP - FOOT), new Vector2(max.x, min.y - GAP)),
    gap: GAP,
    leanCost: LEAN_COST,
    focusAngle: MathUtils.degToRad(FOCUS_RADIUS),
    pixelsPerUnit: surround.pixelsPerRadian * RADIANS_PER_UNIT * OVERSAMPLING,
    pointOn,
    toPicture: ({ x, y }) => surround.toPicture(directionAt(x, y)),
    underSlide(wish) {
      const { azimuth, altitude, width, height } = slideAround(wish, surround.safeArea)
      const size = { width: width / RADIANS_PER_UNIT, height: height / RADIANS_PER_UNIT }
      return extentOf({ pointOn }, new Vector2(azimuth, altitude), size)
    },
  }
}

function pointOn(centre: Vector2, size: CardSize, across: number, down: number): Vector2 {
  const right = (across - 0.5) * size.width * RADIANS_PER_UNIT
  const up = (0.5 - down) * size.height * RADIANS_PER_UNIT
  const altitude = MathUtils.degToRad(centre.y)
  const ahead = Math.cos(altitude) - up * Math.sin(altitude)
  const above = Math.sin(altitude) + up * Math.cos(altitude)
  return new Vector2(
    centre.x + MathUtils.radToDeg(Math.atan2(right, ahead)),
    MathUtils.radToDeg(Math.atan2(above, Math.hypot(right, ahead))),
  )
}
