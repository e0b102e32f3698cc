import { lineLength, offsetLine } from '@/lib/city/geometry/line'
import { distance, type Point } from '@/lib/city/geometry/point'
import { pairs } from '@/lib/city/lists'
import type { Crossing } from '@/lib/city/model/city-model'
import { clamp } from '@/lib/city/numbers'
import { raised, type CityMesh, type Face, type Marking } from './surface'

const MARKING: Marking = [0.5, 0]
/** Keeps the ends of a deck from flickering against the ground. */
const KERB_M = 0.15
const GIRDER_M = 0.8
const PARAPET_M = 0.7
const SPAN_M = 28
const PIER_M = 3

/** A cut across the bridge. */
interface Rib {
  left: Point
  right: Point
  top: number
  underside: number
}

export function addBridge({ roofs, walls }: CityMesh, deck: Crossing): void {
  for (const [a, b] of pairs(layRibs(deck))) {
    roofs.add(
      [
        raised(a.left, a.top),
        raised(a.right, a.top),
        raised(b.right, b.top),
        raised(b.left, b.top),
      ],
      MARKING,
    )
    const soffit = [
      raised(a.left, a.underside),
      raised(b.left, b.underside),
      raised(b.right, b.underside),
      raised(a.right, a.underside),
    ]
    for (const face of [soffit, ...flank(a, b, 'left'), ...flank(b, a, 'right')]) {
      walls.add(face, MARKING)
    }
  }
}

/** The outside of the bridge, and the inside of its parapet. */
function flank(a: Rib, b: Rib, side: 'left' | 'right'): Face[] {
  const rail = [raised(a[side], a.top + PARAPET_M), raised(b[side], b.top + PARAPET_M)]
  return [
    [raised(a[side], a.underside), ...rail, raised(b[side], b.underside)],
    [raised(a[side], a.top), ...rail, raised(b[side], b.top)].reverse(),
  ]
}

/** The deck is one gentle curve. Under it, arches spring from piers that stand in the water. */
function layRibs({ line, width }: Crossing): Rib[] {
  const length = lineLength(line)
  const rise = clamp(length * 0.05, 1, 6)
  const span = length / Math.max(1, Math.round(length / SPAN_M))
  const lefts = offsetLine(line, -width / 2)
  const rights = offsetLine(line, width / 2)

  let travelled = 0
  return line.map((point, index) => {
    travelled += distance(line[index - 1] ?? point, point)
    const top = KERB_M + rise * (1 - ((2 * travelled) / length - 1) ** 2)
    const fromCrown = Math.abs((travelled % span) - span / 2) / (span / 2 - PIER_M / 2)
    const arch = Math.sqrt(Math.max(0, 1 - fromCrown ** 2))
    return {
      left: lefts[index] ?? point,
      right: rights[index] ?? point,
      top,
      underside: Math.max(0, top - GIRDER_M) * arch,
    }
  })
}
