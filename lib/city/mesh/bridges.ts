import type { Deck, Terrain } from '@/lib/city/model/city-model'
import { offsetLine } from '@/lib/geometry/line'
import { at, pairs } from '@/lib/geometry/lists'
import { mix } from '@/lib/geometry/numbers'
import { between, distance, type PlanePoint } from '@/lib/geometry/point'
import { raised } from '@/lib/geometry/space'
import { pictureY } from '@/lib/protocol/city'
import type { CityMesh, Marking, MeshFace } from './mesh-builder'

const MARKING: Marking = [0.5, 0]
const GIRDER_M = 0.8
const PARAPET_M = 0.7
const PIER_M = 3
/** An arch rises at most this share of its span. Under that, its piers are straight. */
const ARCH_RISE = 0.3
/** Piers go this far under uneven ground. */
const FOUNDATION_M = 1

/** A cut across the bridge. */
interface Rib {
  left: PlanePoint
  right: PlanePoint
  top: number
  underside: number
}

export function addBridge({ roofs, walls }: CityMesh, deck: Deck, terrain?: Terrain): void {
  roofs.placement = walls.placement = [-1, 0]
  for (const [a, b] of pairs(layRibs(deck, terrain))) {
    const across = (height: 'top' | 'underside'): MeshFace => [
      raised(a.left, a[height]),
      raised(a.right, a[height]),
      raised(b.right, b[height]),
      raised(b.left, b[height]),
    ]
    roofs.add(across('top'), MARKING)
    const soffit = across('underside').reverse()
    for (const face of [soffit, ...flank(a, b, 'left'), ...flank(b, a, 'right')]) {
      walls.add(face, MARKING)
    }
  }
}

/** The outside of the bridge, and the inside of its parapet. */
function flank(a: Rib, b: Rib, side: 'left' | 'right'): MeshFace[] {
  const rail = [raised(a[side], a.top + PARAPET_M), raised(b[side], b.top + PARAPET_M)]
  return [
    [raised(a[side], a.underside), ...rail, raised(b[side], b.underside)],
    [raised(a[side], a.top), ...rail, raised(b[side], b.top)].reverse(),
  ]
}

/** Arches spring from piers that stand on the ground. A pier's face is two ribs in one place. */
function layRibs(deck: Deck, terrain?: Terrain): Rib[] {
  const { marks, cutAt } = measureDeck(deck, terrain)
  const length = at(marks, -1)
  return pairs([0, ...deck.piers, length]).flatMap(([before, after]) => {
    const half = Math.min(PIER_M / 2, (after - before) / 4)
    const [start, end] = [before + half, after - half]
    const arched = (along: number): Rib => {
      const rib = cutAt(along)
      const crown = rib.top - GIRDER_M
      const fromCrown = (2 * along - start - end) / (end - start)
      const spring = Math.max(rib.underside, crown - (end - start) * ARCH_RISE)
      const arch = Math.sqrt(Math.max(0, 1 - fromCrown ** 2))
      return { ...rib, underside: mix(spring, Math.max(spring, crown), arch) }
    }
    const inner = marks.filter((along) => along > start && along < end)
    const opening = [start, ...inner, end].map(arched)
    return [cutAt(before), cutAt(start), ...opening, cutAt(end), cutAt(after)]
  })
}

/** How far along each point of a deck is, and the solid cut from deck to ground at any distance. */
function measureDeck(
  { line, width, heights }: Deck,
  terrain?: Terrain,
): { marks: number[]; cutAt: (along: number) => Rib } {
  const [lefts, rights] = [offsetLine(line, -width / 2), offsetLine(line, width / 2)]
  let travelled = 0
  const marks = line.map((point, index) => (travelled += distance(line[index - 1] ?? point, point)))

  function cutAt(along: number): Rib {
    const next = Math.max(
      1,
      marks.findIndex((mark) => mark >= along),
    )
    const share = (along - at(marks, next - 1)) / (at(marks, next) - at(marks, next - 1) || 1)
    const left = between(at(lefts, next - 1), at(lefts, next), share)
    const right = between(at(rights, next - 1), at(rights, next), share)
    const height = mix(at(heights, next - 1), at(heights, next), share)
    if (!terrain) return { left, right, top: height, underside: 0 }
    const low = Math.min(
      height,
      terrain.ground.heightAt(...left),
      terrain.ground.heightAt(...right),
    )
    const underside = pictureY(terrain, low) - FOUNDATION_M
    return { left, right, top: pictureY(terrain, height), underside }
  }
  return { marks, cutAt }
}
