import { boxAround, type BoundingBox } from '@/lib/geometry/box'
import { addTo } from '@/lib/geometry/lists'
import type { PlannedCity } from '@/lib/plan/planned-city'
import { OCCUPANT, type CityLayout } from './layout'

const TILE_CELLS = 16

type PlanList = Exclude<keyof PlannedCity, 'heights'>

/** What differs between two layouts of one city. Either may have changes that the other lacks. */
export class LayoutDifference {
  /** Those whose ground or surface differs, or that are open in only one of the two. In order. */
  readonly cells: number[] = []

  constructor(
    readonly before: CityLayout,
    readonly now: CityLayout,
  ) {
    const [surfaceBefore, surfaceNow] = [before.surface.values, now.surface.values]
    const [groundBefore, groundNow] = [before.ground.values, now.ground.values]
    const [heldBefore, heldNow] = [before.occupant, now.occupant]
    // A new building's index moves when an earlier one goes, and that is no difference.
    const kindOf = (occupant: number = OCCUPANT.none): number => Math.min(occupant, 0)
    for (let cell = 0; cell < surfaceNow.length; cell++) {
      const isSame =
        surfaceBefore[cell] === surfaceNow[cell] &&
        groundBefore[cell] === groundNow[cell] &&
        (heldBefore[cell] === heldNow[cell] || kindOf(heldBefore[cell]) === kindOf(heldNow[cell]))
      if (!isSame) this.cells.push(cell)
    }
  }

  /** Small boxes, in metres, that together hold all of `cells`. */
  boxes(): BoundingBox[] {
    const { ground } = this.now
    const tiles = new Map<number, number[]>()
    for (const cell of this.cells) {
      const tileRow = Math.floor(cell / ground.width / TILE_CELLS)
      addTo(tiles, tileRow * ground.width + Math.floor((cell % ground.width) / TILE_CELLS), cell)
    }
    const middlesOf = (cells: number[]): [number, number][] =>
      cells.map((cell) => ground.middleOf(cell))
    return [...tiles.values()].map((cells) => boxAround(middlesOf(cells), ground.cellM / 2))
  }

  /** What only one of the two plans has, in one of their lists. */
  parts<List extends PlanList>(list: List): Record<'gone' | 'added', PlannedCity[List][number][]> {
    type Parts = PlannedCity[List][number][]
    const onlyIn = (parts: Parts, others: Parts): Parts => {
      const known = new Set(others.map((part) => JSON.stringify(part)))
      return parts.filter((part) => !known.has(JSON.stringify(part)))
    }
    const [before, now] = [this.before.plan[list], this.now.plan[list]]
    return { gone: onlyIn(before, now), added: onlyIn(now, before) }
  }

  /** Whether the two plans differ in any of these lists. */
  touches(...lists: PlanList[]): boolean {
    return lists.some((list) => Object.values(this.parts(list)).some(({ length }) => length > 0))
  }
}
