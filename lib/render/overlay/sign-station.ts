// The geometry of a sign on its surface.
import { Box2, MathUtils, Vector2 } from 'three'
import { times } from '@/lib/geometry/lists'
import type { CardSize, SignSurface } from './card'

/**
 * Where a sign stands, whatever its size. The point that is `across` and `up` its extent, in shares
 * from the lower left, is at `x` and `y`. So a sign at an edge shrinks towards that edge.
 */
export type SignStation = Readonly<Record<'x' | 'y' | 'across' | 'up' | 'scale', number>>

type Hanging = Pick<SignSurface, 'pointOn'>

/** Each step leaves less than a third of the error. */
const CENTRING_STEPS = 6
/** Along each side. */
const PARTS = 3

export function scaled({ width, height }: CardSize, scale: number): CardSize {
  return { width: width * scale, height: height * scale }
}

export function stationIn({ min, max }: Box2, across: number, up: number, scale = 1): SignStation {
  const { lerp } = MathUtils
  return { x: lerp(min.x, max.x, across), y: lerp(min.y, max.y, up), across, up, scale }
}

/** What a part of a sign spans, between two shares from its left and two from its top. By default, all of it. */
export function extentOf(
  surface: Hanging,
  centre: Vector2,
  size: CardSize,
  [left, right, top, bottom] = [0, 1, 0, 1],
): Box2 {
  const outline = [left, (left + right) / 2, right].flatMap((across) =>
    [top, bottom].map((down) => surface.pointOn(centre, size, across, down)),
  )
  return new Box2().setFromPoints(outline)
}

/** The middle of a sign of this size, which is already scaled. */
export function centreAt(surface: Hanging, station: SignStation, size: CardSize): Vector2 {
  const centre = new Vector2(station.x, station.y)
  for (let step = 0; step < CENTRING_STEPS; step++) {
    const held = stationIn(extentOf(surface, centre, size), station.across, station.up)
    centre.x += station.x - held.x
    centre.y += station.y - held.y
  }
  return centre
}

/** What a sign covers. A high one is far from a box in azimuth and altitude, so it is taken in parts. */
export function footprintAt(surface: Hanging, station: SignStation, card: CardSize): Box2[] {
  const size = scaled(card, station.scale)
  const centre = centreAt(surface, station, size)
  return times(PARTS ** 2, (at) => {
    const [left, top] = [(at % PARTS) / PARTS, Math.floor(at / PARTS) / PARTS]
    return extentOf(surface, centre, size, [left, left + 1 / PARTS, top, top + 1 / PARTS])
  })
}

export function boundsOf(footprint: readonly Box2[]): Box2 {
  return footprint.reduce((bounds, band) => bounds.union(band), new Box2())
}
