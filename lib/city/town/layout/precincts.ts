import { ringContains } from '@/lib/city/geometry/ring'
import { at } from '@/lib/city/lists'
import { frameAt, heading, turned } from '@/lib/city/town/drafting/frame'
import { outlineOf, type Block } from './block'
import type { Precinct } from './district-plan'
import type { Quarter } from './districts'
import { STREETS } from './street-classes'
import type { Surveyor } from './subdivide'

const REACH_M = 700
/** Where a fence would leave less than this, the precinct reaches the existing street instead. */
const THINNEST_LEFTOVER_M = 19

/** Fences a precinct off from the quarter that holds it, with a street along each side. */
export function withPrecinct(
  quarters: Quarter[],
  precinct: Precinct,
  surveyor: Surveyor,
): Quarter[] {
  const holdsAnchor = (block: Block): boolean => ringContains(outlineOf(block), precinct.anchor)
  const host = quarters.find(({ block }) => holdsAnchor(block))
  if (!host) return quarters

  const type = host.district.kind === 'oldTown' ? STREETS.lane : STREETS.street
  const result = quarters.filter((quarter) => quarter !== host)
  let grounds = host.block
  for (const side of [0, 2, 1, 3]) {
    const frame = turned(frameAt(precinct.anchor, heading(precinct.degrees)), side * 90)
    const reach = at(precinct.size, side) / 2
    const fence = [frame(reach, -REACH_M), frame(reach, REACH_M)]
    for (const block of surveyor.cut(grounds, fence, type, THINNEST_LEFTOVER_M) ?? []) {
      if (holdsAnchor(block)) grounds = block
      else result.push({ block, district: host.district })
    }
  }
  return [...result, { block: grounds, district: precinct }]
}
