import type { PlannedCity } from '@/lib/plan/planned-city'
import type { Proposal } from '@/lib/protocol/plan'
import { GrowthTable, type GrowthChanges, type GrowthGoal } from './growth'
import type { LaidPlan } from './plan-source'

/** Room for a whole plan and its proposals, and for as many again that are on their way out. */
const PLAN_SLOTS = 4096
/** What is built together starts one after another, within this time. */
const RIPPLE_MS = 1200
/** A new building waits for the old ones to get out of its way. */
const CLEARING_MS = 700

const PARTS = ['parks', 'ponds', 'groves', 'calmed', 'walls', 'bridges', 'stops'] as const
type Identified = { id: string }
type SlotKind = 'building' | 'part' | 'proposal'

/** Follows a plan from one state to the next, and keeps what has left it for as long as that sinks. */
export class PlanGrowth {
  /** What to make meshes of: the plan, and what is still leaving. */
  drawn?: LaidPlan
  readonly table: GrowthTable
  private wanted?: LaidPlan
  private readonly slots = new Map<string, number>()
  private free: number[] = []

  /** The city's own buildings have the first slots. */
  constructor(private readonly ownBuildings: number) {
    this.table = new GrowthTable(ownBuildings + PLAN_SLOTS)
    this.releaseSlots()
  }

  slotOf(kind: SlotKind, { id }: Identified): number {
    return this.slots.get(`${kind} ${id}`) ?? -1
  }

  /** `nowMs` of −∞ gets there at once. */
  follow(plan: LaidPlan, nowMs: number, waitMs = 0): void {
    const { drawn = plan } = this
    if (plan === this.wanted) return
    this.wanted = plan
    this.releaseSlots()
    this.table.aim(this.goalsOf(plan, waitMs), nowMs)
    this.drawn = {
      site: plan.site,
      city: this.withLeaving(plan.city, drawn.city),
      proposals: this.keepLeaving('proposal', plan.proposals, drawn.proposals),
    }
  }

  update(nowMs: number): GrowthChanges {
    const changed = this.table.update(nowMs)
    if (!this.table.isMoving) this.drawn = this.wanted
    return changed
  }

  private goalsOf({ site, city, proposals }: LaidPlan, waitMs: number): Map<number, GrowthGoal> {
    const goals = new Map<number, GrowthGoal>()
    for (const [index, to] of city.heights) {
      const { heightM: built } = site.building(index)
      goals.set(index, { built, to, isOld: true, delayMs: waitMs + ((index * 137) % CLEARING_MS) })
    }
    const add = (kind: SlotKind, item: Identified, built: number, to: number): void => {
      const slot = this.slots.get(`${kind} ${item.id}`) ?? this.free.pop()
      if (slot === undefined) return
      this.slots.set(`${kind} ${item.id}`, slot)
      const isProposal = kind === 'proposal'
      const delayMs = isProposal
        ? 0
        : waitMs + ((slot * 311) % RIPPLE_MS) + (city.heights.size > 0 ? CLEARING_MS : 0)
      goals.set(slot, {
        built,
        to,
        isOld: false,
        isProposal,
        delayMs,
      })
    }
    for (const building of city.buildings)
      add('building', building, building.heightM, building.heightM)
    for (const part of PARTS.flatMap((name): Identified[] => city[name])) add('part', part, 1, 1)
    for (const proposal of proposals) add('proposal', proposal, 1, shownStrength(proposal))
    return goals
  }

  /** With nothing leaving it is the city itself, whose meshes then need not be made again. */
  private withLeaving(city: PlannedCity, old: PlannedCity): PlannedCity {
    // The lot of a building that is coming back stays bare until it stands again.
    const returning = [...old.heights].filter(([at]) => !city.heights.has(at) && this.table.has(at))
    const kept: PlannedCity = {
      heights: returning.length > 0 ? new Map([...returning, ...city.heights]) : city.heights,
      buildings: this.keepLeaving('building', city.buildings, old.buildings),
      parks: this.keepLeaving('part', city.parks, old.parks),
      ponds: this.keepLeaving('part', city.ponds, old.ponds),
      groves: this.keepLeaving('part', city.groves, old.groves),
      trees: this.keepLeaving('part', city.trees, old.trees),
      calmed: this.keepLeaving('part', city.calmed, old.calmed),
      walls: this.keepLeaving('part', city.walls, old.walls),
      bridges: this.keepLeaving('part', city.bridges, old.bridges),
      stops: this.keepLeaving('part', city.stops, old.stops),
    }
    const names = Object.keys(kept) as (keyof PlannedCity)[]
    return names.every((name) => kept[name] === city[name]) ? city : kept
  }

  private keepLeaving<Items extends readonly Identified[]>(
    kind: SlotKind,
    now: Items,
    was: Items,
  ): Items | Items[number][] {
    const staying = new Set(now.map(({ id }) => id))
    const leaving = was.filter((item) => !staying.has(item.id) && this.slotOf(kind, item) >= 0)
    return leaving.length > 0 ? [...now, ...leaving] : now
  }

  private releaseSlots(): void {
    for (const [key, slot] of this.slots) if (!this.table.has(slot)) this.slots.delete(key)
    const lent = new Set(this.slots.values())
    const all = Array.from(
      { length: PLAN_SLOTS },
      (_, at) => this.ownBuildings + PLAN_SLOTS - 1 - at,
    )
    this.free = all.filter((slot) => !lent.has(slot))
  }
}

/** A rival with no votes is still faintly there, so that the room sees what it could choose. */
const shownStrength = ({ strength }: Proposal): number => 0.25 + 0.75 * strength
