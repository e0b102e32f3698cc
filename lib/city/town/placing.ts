import { moved, quarterTurn, type Point } from '@/lib/city/geometry/point'
import { extent, ringContains, type Ring } from '@/lib/city/geometry/ring'
import { steps, times } from '@/lib/city/lists'
import { rectangle } from './drafting/figures'
import { frameAt, heading, shifted, type Frame } from './drafting/frame'
import type { Site } from './site'

export type Size = readonly [length: number, width: number]

/** Frames on a lattice over a plot, row by row, for things that stand free of the street. */
export function latticeOver(plot: Ring, forward: Point, along: number, across: number): Frame[] {
  const centred = ([low, high]: [number, number], step: number): number[] => {
    const count = Math.max(1, Math.round((high - low) / step))
    const first = (low + high - (count - 1) * step) / 2
    return steps(first, first + (count - 0.5) * step, step)
  }
  const map = frameAt([0, 0], forward)
  return centred(extent(plot, quarterTurn(forward)), across).flatMap((y) =>
    centred(extent(plot, forward), along).map((x) => frameAt(map(x, y), forward)),
  )
}

export function fits(site: Site, plot: Ring, footprint: Ring): boolean {
  return footprint.every((corner) => ringContains(plot, corner)) && site.isFree(footprint)
}

const GOLDEN_ANGLE = 137.5
/** Ever larger shifts in a sunflower spiral, out to about 45 metres. */
const NUDGES = times(320, (turn) => moved([0, 0], heading(turn * GOLDEN_ANGLE), 2.5 * turn ** 0.5))

/** The frame nearest to a wanted one that has a free rectangle round its origin. */
export function findRoom(site: Site, plot: Ring, wanted: Frame, size: Size): Frame | undefined {
  const nudge = NUDGES.find((shift) => fits(site, plot, rectangle(wanted, shift, ...size)))
  return nudge && shifted(wanted, nudge)
}
