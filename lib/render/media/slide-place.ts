// Where a slide hangs, around the audience or on a flat screen. Signs keep off that place.
import { Box2, MathUtils, Vector2 } from 'three'

/** What a cue says of a slide. Angles are in degrees. */
export interface SlideWish {
  /** Its width over its height. */
  aspect: number
  heading: number
  altitude?: number
  size?: number
  /** From 0 to 1, as it makes room for a question. What its cue says of it does not change. */
  aside?: number
}

/** A flat sign that faces the middle of the room, with its sizes on the plane at distance 1. */
export interface SlideSign {
  azimuth: number
  altitude: number
  width: number
  height: number
}

/** By default a slide is at most this wide, and takes at most this share of the safe area's height. */
const AROUND = { widestDegrees: 64, heightShare: 0.76 }
/** In degrees, alone and aside: it leaves room for captions under it, and for a title or a question over it. */
const TALLEST = [36, 24] as const
/** Over the middle of the safe area, as far as there is room. */
const RAISED = [1.5, -6.5] as const
/** By default it takes at most this share of a screen's width and height, alone and aside. */
const SCREEN_SHARE = [0.62, 0.46] as const
/** Its middle is over the captions, and aside it is to the right of a question. */
const SCREEN_SHIFT = { up: 0.08, right: 0.22 }
/** A screen stands for this many degrees across, by which a cue's angles move and size a slide. */
const SCREEN_DEGREES = 90

const spanOf = (degrees: number): number => 2 * Math.tan(MathUtils.degToRad(degrees) / 2)

/** `safeArea` has the azimuths and altitudes that every seat can read. */
export function slideAround(wish: SlideWish, safeArea: Box2): SlideSign {
  const { aspect, heading, size, aside = 0 } = wish
  const reach = safeArea.max.y - safeArea.min.y
  const degrees = Math.min(reach * AROUND.heightShare, MathUtils.lerp(...TALLEST, aside))
  const play = (reach - degrees) / 4
  const raised = MathUtils.clamp(MathUtils.lerp(...RAISED, aside), -play, play)
  const altitude = wish.altitude ?? safeArea.min.y + reach / 2 + raised
  const tallest = spanOf(degrees)
  const width = size ? spanOf(size) : Math.min(spanOf(AROUND.widestDegrees), tallest * aspect)
  return { azimuth: heading, altitude, width, height: width / aspect }
}

/** The altitude that the middle of a flat screen stands for, as in the front of a dome. */
const SCREEN_ALTITUDE = 35

/** From -1 to 1, with y up. A slide that a dome would have at its side or back stays on the screen. */
export function slideOnScreen(wish: SlideWish, pixels: Vector2): Box2 {
  const { aspect, heading, size, aside = 0, altitude = SCREEN_ALTITUDE } = wish
  const fitting = Math.min(1, (pixels.y * aspect) / pixels.x)
  const across = size
    ? Math.min(fitting, size / SCREEN_DEGREES)
    : fitting * MathUtils.lerp(...SCREEN_SHARE, aside)
  const half = new Vector2(across, (across * pixels.x) / aspect / pixels.y)
  const right = MathUtils.euclideanModulo(heading + 180, 360) - 180
  const middle = new Vector2(right, ((altitude - SCREEN_ALTITUDE) * pixels.x) / pixels.y)
    .divideScalar(SCREEN_DEGREES / 2)
    .add(
      new Vector2(
        heading === 0 ? aside * SCREEN_SHIFT.right : 0,
        wish.altitude === undefined ? SCREEN_SHIFT.up : 0,
      ),
    )
    .clamp(half.clone().subScalar(1), half.clone().negate().addScalar(1))
  return new Box2(middle.clone().sub(half), middle.add(half))
}
