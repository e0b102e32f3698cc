import { frameAt, leftOf, type Frame, type Point } from '@/lib/city/town/geometry/point'
import { contains, extentOf, type Ring } from '@/lib/city/town/geometry/ring'
import { steps } from '@/lib/city/town/lists'
import type { Site } from '@/lib/city/town/site'

/** Frames on a lattice over a plot, row by row, for things that stand free of the street. */
export function latticeOver(plot: Ring, forward: Point, along: number, across: number): Frame[] {
  const centred = ([low, high]: [number, number], step: number): number[] => {
    const count = Math.max(1, Math.round((high - low) / step))
    const first = (low + high - (count - 1) * step) / 2
    return steps(first, first + (count - 0.5) * step, step)
  }
  const map = frameAt([0, 0], forward)
  return centred(extentOf(plot, leftOf(forward)), across).flatMap((y) =>
    centred(extentOf(plot, forward), along).map((x) => frameAt(map(x, y), forward)),
  )
}

export function fits(site: Site, plot: Ring, footprint: Ring): boolean {
  return footprint.every((corner) => contains(plot, corner)) && site.isFree(footprint)
}
