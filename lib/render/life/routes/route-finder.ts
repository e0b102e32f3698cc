import { Sphere } from 'three'
import { BoxIndex, middleOf } from '@/lib/geometry/box'
import type { PlanePoint } from '@/lib/geometry/point'
import type { StreetArea, StreetWay } from '@/lib/protocol/street-map'
import type { CityFrame } from '@/lib/render/city/city-part'
import type { StreetMap } from '@/lib/render/streets/street-map'
import type { Land } from '@/lib/render/terrain/land'
import type { RoutePiece, TravelRoute } from './route'
import { strokeThrough, type Stroke } from './strokes'

/** What is made up to fill the streets is never seen from farther than this. */
const FARTHEST_M = 200
/** Nor where a pixel covers more than this. */
const COARSEST_PIXEL_M = 0.5
/** Room for what stands beside a route or reaches over it, and for a bridge's height. */
const MARGIN_M = 15

/** How far from the eye the streets have life in them. In the table view they have none. */
export function lifeRangeM(frame: Pick<CityFrame, 'pixelM'>): number {
  return frame.pixelM(0) > 0 ? 0 : Math.min(FARTHEST_M, COARSEST_PIXEL_M / frame.pixelM(1))
}

interface RouteLayout<Kind> {
  along(stroke: Stroke): Kind[]
  over?(area: StreetArea): Kind[]
}

/** Lays routes out when the eye first comes near them, so that a large city costs no more. */
export class RouteFinder<Kind extends TravelRoute> {
  private readonly known = new Set<StreetWay | StreetArea>()
  private readonly pieces = new BoxIndex<RoutePiece<Kind>>([], ({ box }) => box)

  constructor(
    private readonly streets: StreetMap,
    private readonly land: Land,
    private readonly layout: RouteLayout<Kind>,
  ) {}

  /** The pieces in view, among them those of the `extra` that are. Each has its least distance. */
  inView(frame: CityFrame, extra: readonly RoutePiece<Kind>[] = []): [RoutePiece<Kind>, number][] {
    const { eye } = frame
    const rangeM = lifeRangeM(frame)
    // A hillside may be nearer than the ground below, but not by half.
    if (eye.y - this.land.heightAt(eye.x, eye.z) > rangeM * 2 || rangeM === 0) return []
    const corners: PlanePoint[] = [
      [eye.x - rangeM, eye.z - rangeM],
      [eye.x + rangeM, eye.z + rangeM],
    ]
    this.layOut(corners)

    const bounds = new Sphere()
    const found: [RoutePiece<Kind>, number][] = []
    for (const piece of [...this.pieces.near(corners), ...extra]) {
      const [x, z] = middleOf(piece.box)
      bounds.center.set(x, this.land.heightAt(x, z), z)
      bounds.radius = (piece.toM - piece.fromM) / 2 + MARGIN_M
      const nearestM = bounds.distanceToPoint(eye)
      if (nearestM < rangeM && frame.sees(bounds)) found.push([piece, nearestM])
    }
    return found
  }

  private layOut(corners: PlanePoint[]): void {
    const { streets, known, layout } = this
    const routes: Kind[] = []
    for (const way of streets.wayIndex.near(corners)) {
      if (known.has(way)) continue
      const stroke = strokeThrough(way, streets)
      for (const each of [way, ...stroke.ways]) known.add(each)
      if (stroke.points.length > 1) routes.push(...layout.along(stroke))
    }
    for (const area of streets.areaIndex.near(corners)) {
      if (!known.has(area)) routes.push(...(layout.over?.(area) ?? []))
      known.add(area)
    }
    for (const piece of routes.flatMap((route) => route.pieces)) this.pieces.add(piece)
  }
}
