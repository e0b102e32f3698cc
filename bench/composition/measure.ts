import { Vector2, Vector3 } from 'three'
import { boxAround, middleOf } from '@/lib/geometry/box'
import type { CityManifest } from '@/lib/protocol/city'
import type { Change } from '@/lib/protocol/plan'
import type { Context2D } from '@/lib/render/overlay/text'
import type { Composition, CoveredCount } from './moments'
import { canvasOf } from './seat-view'
import type { Stage } from './stage'

/** Over the whole map, and so on all that stands on it, and on nothing else. */
export const MAP_PAINT = { type: 'color', id: 'map', color: '#ff00ff', emission: 1 }
/** By this much of 255, both red and blue exceed green where the paint is. */
const LEAST_PAINT = 6
/** A sign hides what it dims by more than this, however much of it still shows through. */
const HIDING_OPACITY = 0.25

const TINTS = {
  sky: [10, 14, 24],
  city: [70, 130, 110],
  sign: [130, 130, 130],
  hidden: [235, 80, 70],
}

interface MeasuredSubjects {
  map: CityManifest
  /** The plan as the step found it, each change as JSON. */
  planBefore: ReadonlySet<string>
}

/** Measures the stage's last frame. `painted` is the same view of a map in `MAP_PAINT`. */
export function measure(
  stage: Stage,
  painted: Context2D,
  subjects: MeasuredSubjects,
): Composition & { mask: Context2D } {
  const side = stage.pixels.x
  const paintSide = painted.canvas.width
  const paint = painted.getImageData(0, 0, paintSide, paintSide).data
  const opacity = stage.signOpacity()
  const mask = new ImageData(side, side)
  const count = { all: 0, city: 0, hidden: 0 }
  const underSigns: Vector2[] = []

  for (let at = 0; at < side * side; at++) {
    const [across, down] = [((at % side) + 0.5) / side, (Math.floor(at / side) + 0.5) / side]
    const point = new Vector2(across * 2 - 1, 1 - down * 2)
    if (point.length() > 1) continue
    const texel = 4 * (Math.floor(down * paintSide) * paintSide + Math.floor(across * paintSide))
    const [red = 0, green = 0, blue = 0] = paint.subarray(texel, texel + 3)
    const isCity = Math.min(red, blue) - green > LEAST_PAINT
    const isSign = (opacity[at] ?? 0) > HIDING_OPACITY
    count.all++
    if (isCity) count.city++
    if (isCity && isSign) count.hidden++
    if (isSign) underSigns.push(point)
    const tint = isCity ? (isSign ? 'hidden' : 'city') : isSign ? 'sign' : 'sky'
    mask.data.set([...TINTS[tint], 255], 4 * at)
  }

  const { view, scene } = stage.pipeline
  const rays = underSigns.map((point) => view.rayThrough(point))
  const isCovered = (spot: Vector3): boolean =>
    rays.some(
      ({ origin, direction }) =>
        direction.angleTo(new Vector3().subVectors(spot, origin)) < Math.PI / side,
    )
  function countOf(changes: readonly Change[]): CoveredCount {
    const middles = changes.map((change) => {
      const [u, v] = 'line' in change ? middleOf(boxAround(change.line)) : [change.u, change.v]
      const [x, z] = [(u - 0.5) * subjects.map.widthM, (v - 0.5) * subjects.map.heightM]
      const heightM = 'heightM' in change ? change.heightM : 0
      return new Vector3(x, scene.rig.groundAt(x, z) + heightM / 2, z)
    })
    return { all: changes.length, covered: middles.filter(isCovered).length }
  }
  return {
    city: count.city / count.all,
    hidden: count.hidden / count.all,
    coversFocus: scene.viewpoint !== undefined && isCovered(scene.viewpoint.focus),
    built: countOf(
      scene.state.plan.filter((change) => !subjects.planBefore.has(JSON.stringify(change))),
    ),
    proposed: countOf(scene.state.proposals),
    mask: canvasOf(mask),
  }
}
