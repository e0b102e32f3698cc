// Gives each sign the station at which it hides least, near its home and clear of the others.
import { Vector2, type Box2 } from 'three'
import { sortedBy, steps } from '@/lib/geometry/lists'
import type { CardSize, OverlayLayout, SignSurface, Slot } from './card'
import type { CoverCosts } from './cover-costs'
import { boundsOf, footprintAt, stationIn, type SignStation } from './sign-station'

export interface SignRequest {
  slot: Slot
  /** The one that it would rather have first. */
  sizes: CardSize[]
}

export interface SignPlace {
  station: SignStation
  /** Which of its sizes there is room for. */
  size: number
}

export type Arrangement = Map<Slot, SignPlace>

export interface ArrangingSite {
  surface: SignSurface
  homes: OverlayLayout['homes']
  costs: Pick<CoverCosts, 'under'>
  /** What no sign may cover. */
  reserved: readonly Box2[]
  /** Signs stay as they stand here, unless they gain much by moving. */
  standing?: Arrangement
}

/** Who chooses first. */
const PRECEDENCE: Slot[] = ['caption', 'headline', 'join', 'names', 'figures', 'tags', 'legend']
/** These are made smaller, if they must be. Others are left out. */
const ESSENTIAL: Slot[] = ['caption', 'headline', 'join']
const LAST_RESORT_SCALES = steps(1, 11, 1).map((step) => 0.92 ** step)

/** Of the area, across and up. */
const SHARES = steps(0, 12, 1).map((step) => step / 12)
/** A place that costs more has the focus or much of the plan under it, and a smaller size is tried. */
const TOLERABLE_COST = 12
const STANDING_BONUS = 2.5
/** Rounding may put an edge this many gaps outside the area. */
const SLACK = 0.1

interface Candidate {
  station: SignStation
  /** Most candidates are too far from home for this to be needed. */
  footprint: () => Box2[]
}

interface Choice extends SignPlace {
  footprint: Box2[]
  cost: number
}

/** The same signs before the same city always stand in the same places. */
export function arrange(requests: readonly SignRequest[], site: ArrangingSite): Arrangement {
  const { surface, homes } = site
  const arrangement: Arrangement = new Map()
  const taken = site.reserved.map((box) => box.clone().expandByScalar(surface.gap))
  let headline: Choice | undefined

  for (const slot of PRECEDENCE) {
    const request = requests.find((wanted) => wanted.slot === slot)
    const choice = request && choose(request, site, taken, slot === 'names' ? headline : undefined)
    if (!choice) continue
    if (slot === 'headline') headline = choice
    arrangement.set(slot, { station: choice.station, size: choice.size })
    taken.push(...choice.footprint.map((part) => part.clone().expandByScalar(surface.gap)))
  }
  return arrangement.set('credit', {
    station: stationIn(surface.foot, ...homes.credit.at),
    size: 0,
  })
}

/** A sign that belongs with a `leader` stands right under or over it, if it can. */
function choose(
  { slot, sizes }: SignRequest,
  { surface, homes, costs, standing }: ArrangingSite,
  taken: readonly Box2[],
  leader?: Choice,
): Choice | undefined {
  const area = surface.area.clone().expandByScalar(SLACK * surface.gap)
  const { at: home, pull } = homes[slot]
  const before = standing?.get(slot)?.station
  const isFree = (footprint: Box2[]): boolean =>
    footprint.every(
      (part) => area.containsBox(part) && !taken.some((box) => box.intersectsBox(part)),
    )

  function costOfStation({ x, y, across, up }: SignStation): number {
    const away = pull[0] * Math.abs(across - home[0]) + pull[1] * Math.abs(up - home[1])
    const lean = surface.leanCost * Math.abs(2 * across - 1) * up ** 2
    return away + lean - (x === before?.x && y === before.y ? STANDING_BONUS : 0)
  }

  function cheapest(candidates: Candidate[], size: number): Choice | undefined {
    let found: Choice | undefined
    for (const { station, footprint } of sortedBy(candidates, (one) =>
      costOfStation(one.station),
    )) {
      const least = costOfStation(station)
      if (found && least >= found.cost) break
      const covered = footprint()
      const cost = isFree(covered) ? least + costs.under(covered) : Infinity
      if (cost < (found?.cost ?? Infinity)) found = { station, footprint: covered, size, cost }
    }
    return found
  }

  let best: Choice | undefined
  for (const [at, size] of sizes.entries()) {
    const lists = [leader ? beside(leader, size, surface) : [], everywhere(size, 1, surface)]
    for (const candidates of lists) {
      const choice = cheapest(candidates, at)
      if (choice && choice.cost < TOLERABLE_COST) return choice
      // A sign gives up its full size only for a place that is far better.
      if (choice && (!best || choice.cost < best.cost / 2)) best = choice
    }
  }
  const smallest = sizes.at(-1)
  if (best || !smallest || !ESSENTIAL.includes(slot)) return best
  for (const scale of LAST_RESORT_SCALES) {
    best ??= cheapest(everywhere(smallest, scale, surface), sizes.length - 1)
  }
  return best
}

function everywhere(size: CardSize, scale: number, surface: SignSurface): Candidate[] {
  const { area } = surface
  return SHARES.flatMap((up) => {
    let atLeft: Box2[] | undefined
    return SHARES.map((across) => ({
      station: stationIn(area, across, up, scale),
      footprint(): Box2[] {
        atLeft ??= footprintAt(surface, stationIn(area, 0, up, scale), size)
        const shift = new Vector2((area.max.x - boundsOf(atLeft).max.x) * across, 0)
        return atLeft.map((part) => part.clone().translate(shift))
      },
    }))
  })
}

function beside(leader: Choice, size: CardSize, surface: SignSurface): Candidate[] {
  const { min, max } = boundsOf(leader.footprint)
  const gap = surface.gap * (1 + 2 * SLACK)
  return [
    { ...leader.station, y: min.y - gap, up: 1, scale: 1 },
    { ...leader.station, y: max.y + gap, up: 0, scale: 1 },
  ].map((station) => ({ station, footprint: () => footprintAt(surface, station, size) }))
}
