import { eachCellAround } from '@/lib/city/impacts/cells'
import { OCCUPANT } from '@/lib/city/impacts/layout'
import type { ImpactStudy } from '@/lib/city/impacts/study'
import { blankPicture, type RgbaImage } from '@/lib/city/raster/picture'
import { clamp } from '@/lib/geometry/numbers'
import type { Scenario } from '@/lib/protocol/plan'

/** Opaque, with the depth in centimetres as red × 256 + green. */
export function encodeDepths(
  depthsM: ArrayLike<number> = new Float32Array(12),
  width = 4,
): RgbaImage {
  const picture = blankPicture(width, depthsM.length / width)
  for (let cell = 0; cell < depthsM.length; cell++) {
    const centimetres = clamp(Math.round((depthsM[cell] ?? 0) * 100), 0, 0xffff)
    picture.data[cell * 4] = centimetres >> 8
    picture.data[cell * 4 + 1] = centimetres & 0xff
    picture.data[cell * 4 + 3] = 255
  }
  return picture
}

/**
 * The flood over the ground as the dome has it, which is without ponds. It goes on for a cell under
 * each building, so that it meets the walls.
 */
export function paintFloodWater(study: ImpactStudy, scenario: Scenario): RgbaImage {
  const plan = study.plan(scenario.changes)
  const depths = study.assessment('flood', plan)?.map(scenario)
  if (!depths) return encodeDepths()
  const { surface, occupant } = plan.layout
  const { ground } = study.survey
  const overGround = study.survey.blank().values
  depths.values.forEach((depthM, cell) => {
    if (depthM <= 0) return
    const waterM = surface.get(cell) + depthM
    const wet = (at: number): void => {
      overGround[at] = Math.max(overGround[at] ?? 0, waterM - ground.get(at))
    }
    wet(cell)
    eachCellAround(ground, cell, (next) => (occupant[next] ?? 0) > OCCUPANT.none && wet(next))
  })
  return encodeDepths(overGround, ground.width)
}
