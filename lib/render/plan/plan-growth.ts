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
  follow(plan: LaidPlan, nowMs: number): void {
    const { wanted: before, drawn = plan } = this
    if (plan === before) return
    this.wanted = plan
    this.releaseSlots()
    this.table.aim(this.goalsOf(plan, nowMs), nowMs)
    this.drawn = {
      site: plan.site,
      city: plan.city === before?.city ? drawn.city : this.withLeaving(plan.city, drawn.city),
      proposals: this.keepLeaving('proposal', plan.proposals, drawn.proposals),
    }
  }

  update(nowMs: number): GrowthChanges {
    const changed = this.table.update(nowMs)
    if (!this.table.isMoving) this.drawn = this.wanted
    return changed
  }

  private goalsOf({ site, city, proposals }: LaidPlan, nowMs: number): Map<number, GrowthGoal> {
    const goals = new Map<number, GrowthGoal>()
    for (const [index, to] of city.heights) {
      const { heightM: built } = site.building(index)
      goals.set(index, { built, to, isOld: true, delayMs: (index * 137) % CLEARING_MS })
    }
    const add = (kind: SlotKind, item: Identified, built: number, to: number): void => {
      const slot = this.slots.get(`${kind} ${item.id}`) ?? this.free.pop()
      if (slot === undefined) return
      this.slots.set(`${kind} ${item.id}`, slot)
      const isProposal = kind === 'proposal'
      const delayMs = isProposal
        ? 0
        : ((slot * 311) % RIPPLE_MS) + (city.heights.size > 0 ? CLEARING_MS : 0)
      goals.set(slot, {
        built,
        to,
        isOld: false,
        isProposal,
        delayMs: nowMs > -Infinity ? delayMs : 0,
      })
    }
    for (const building of city.buildings)
      add('building', building, building.heightM, building.heightM)
    for (const part of PARTS.flatMap((name): Identified[] => city[name])) add('part', part, 1, 1)
    for (const proposal of proposals) add('proposal', proposal, 1, shownStrength(proposal))
    return goals
  }

  private withLeaving(city: PlannedCity, old: PlannedCity): PlannedCity {
    const keep = <Part extends Identified>(now: Part[], was: Part[]): Part[] => [
      ...this.keepLeaving('part', now, was),
    ]
    return {
      // The lot of a building that is coming back stays bare until it stands again.
      heights: new Map([...old.heights, ...city.heights]),
      buildings: [...this.keepLeaving('building', city.buildings, old.buildings)],
      parks: keep(city.parks, old.parks),
      ponds: keep(city.ponds, old.ponds),
      groves: keep(city.groves, old.groves),
      trees: keep(city.trees, old.trees),
      calmed: keep(city.calmed, old.calmed),
      walls: keep(city.walls, old.walls),
      bridges: keep(city.bridges, old.bridges),
      stops: keep(city.stops, old.stops),
    }
  }

  private keepLeaving<Item extends Identified>(
    kind: SlotKind,
    now: readonly Item[],
    was: readonly Item[],
  ): readonly Item[] {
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
