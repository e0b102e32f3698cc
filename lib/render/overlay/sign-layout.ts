import { Box2, Euler, MathUtils, Vector2, Vector3 } from 'three'
import type { Card, CardPlacement, OverlayLayout, Slot } from './card'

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
const GAP_DEGREES = 1
const BANDS = 8
const SMALLEST_SCALE = 0.4

/** A card as a flat sign that faces the middle of the room. */
interface Sign {
  card: Card
  /** The azimuth and altitude of its centre. */
  at: Vector2
  scale: number
}

/** Hangs cards in the safe area, so that from the seats they look flat and upright. */
export function signLayout(surroundFor: (pixels: Vector2) => SurroundScreen): OverlayLayout {
  return {
    question: { width: 640, rows: 3 },
    names: { width: 880, rows: 2, centred: true },
    figures: { columns: 3, columnWidth: 290 },
    safeArea: (pixels) => surroundFor(pixels).safeArea,

    place(cards, pixels) {
      const surround = surroundFor(pixels)
      const pixelsPerUnit = surround.pixelsPerRadian * RADIANS_PER_UNIT * OVERSAMPLING
      return arrange(cards, surround.safeArea).map((sign): CardPlacement => ({
        card: sign.card,
        pixelsPerUnit,
        toPicture: (across, down) => surround.toPicture(directionOf(sign, across, down)),
      }))
    },
  }
}

function arrange(cards: readonly Card[], safeArea: Box2): Sign[] {
  const { min, max } = safeArea
  const free = safeArea.clone()
  function hang(slot: Slot, towards: Vector2, ...clearOf: (Sign | undefined)[]): Sign | undefined {
    const card = cards.find((candidate) => candidate.slot === slot)
    for (let scale = 1; card && scale > SMALLEST_SCALE; scale *= 0.97) {
      const centred = { card, at: free.getCenter(new Vector2()), scale }
      if (!free.containsBox(extentOf(centred))) continue
      const sign = pushed(centred, free, towards)
      if (!clearOf.some((other) => other && overlap(sign, other))) return sign
    }
  }

  const credit = hang('credit', new Vector2(0, min.y))
  if (credit) free.min.y = extentOf(credit).max.y + GAP_DEGREES
  const join = hang('join', new Vector2(max.x, min.y))
  const guide = hang('guide', new Vector2(0, min.y), join)
  const headline = hang('headline', new Vector2(0, max.y), join, guide)
  // Low down, since the camera looks at what has been built just under the headline.
  const figures = guide ? undefined : hang('figures', new Vector2(0, min.y), join, headline)
  if (figures) free.min.y = extentOf(figures).max.y + GAP_DEGREES
  let legend = hang('legend', new Vector2(min.x, min.y), guide)

  if (headline) free.max.y = extentOf(headline).min.y - GAP_DEGREES
  if (headline && legend && overlap(headline, legend)) legend = undefined
  if (legend) free.min.x = extentOf(legend).max.x + GAP_DEGREES
  const names = hang('names', new Vector2(0, max.y), guide)

  return [credit, headline, join, legend, figures, names, guide].filter(
    (sign) => sign !== undefined,
  )
}

function directionOf({ card, at, scale }: Sign, across: number, down: number): Vector3 {
  const unit = RADIANS_PER_UNIT * scale
  const turn = new Euler(MathUtils.degToRad(at.y), -MathUtils.degToRad(at.x), 0, 'YXZ')
  const onSign = new Vector3(
    (across - 0.5) * card.width * unit,
    (0.5 - down) * card.height * unit,
    -1,
  )
  return onSign.applyEuler(turn).normalize()
}

/** The azimuths and altitudes that a band of a sign spans, by default all of it. */
function extentOf(sign: Sign, top = 0, bottom = 1): Box2 {
  const outline = [0, 0.5, 1].flatMap((across) =>
    [top, bottom].map((down) => {
      const { x, y, z } = directionOf(sign, across, down)
      return new Vector2(Math.atan2(x, -z), Math.asin(y)).multiplyScalar(MathUtils.RAD2DEG)
    }),
  )
  return new Box2().setFromPoints(outline)
}

/** A high sign spans far more azimuth at its top than at its foot, so it is compared in bands. */
function overlap(upper: Sign, lower: Sign): boolean {
  const taken = extentOf(lower)
  const bands = Array.from({ length: BANDS }, (_, at) =>
    extentOf(upper, at / BANDS, (at + 1) / BANDS),
  )
  return bands.some((band) => band.intersectsBox(taken))
}

/** Slides a sign up or down, and then sideways, as far towards a point as the area allows. */
function pushed(sign: Sign, area: Box2, towards: Vector2): Sign {
  const at = sign.at.clone()
  for (const axis of ['y', 'x'] as const) {
    for (let step = (towards[axis] - at[axis]) / 2; Math.abs(step) > 0.05; step /= 2) {
      at[axis] += step
      if (!area.containsBox(extentOf({ ...sign, at }))) at[axis] -= step
    }
  }
  return { ...sign, at }
}
