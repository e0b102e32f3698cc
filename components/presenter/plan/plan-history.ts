// One presenter's own edits of the plan. Others change it too, so an edit is undone against the plan
// as it is by then, and never by putting back an old copy.
import { isSameJson } from '@/lib/authoring/values'
import type { JsonObject } from '@/lib/protocol/json'
import { Listeners } from '@/lib/protocol/listeners'
import type { Change } from '@/lib/protocol/plan'

const MOST_STEPS = 200

export interface PlanStep {
  id: string
  /** Only the fields that the presenter set, or all of a change that was added or removed. */
  was: JsonObject | 'absent'
  became: JsonObject | 'absent'
  /** The ids that came after a removed change. Order counts: a park takes away an earlier house. */
  followers?: string[]
}

export interface PlanPatch {
  changes?: JsonObject[]
  remove?: string[]
}

export class PlanHistory {
  private steps: readonly PlanStep[] = []
  private isOpen = false
  private readonly listeners = new Listeners()

  readonly subscribe = this.listeners.add
  readonly snapshot = (): readonly PlanStep[] => this.steps

  added(change: Change): void {
    this.push({ id: change.id, was: 'absent', became: change })
  }

  removed(change: Change, plan: readonly Change[]): void {
    const followers = plan.slice(plan.indexOf(change) + 1).map(({ id }) => id)
    this.push({ id: change.id, was: change, became: 'absent', followers })
    this.endStep()
  }

  updated(change: Change, fields: JsonObject): void {
    const old: JsonObject = change
    const was = Object.fromEntries(Object.keys(fields).map((field) => [field, old[field]]))
    const last = this.steps.at(-1)
    if (!this.isOpen || last?.id !== change.id || last.became === 'absent') {
      return this.push({ id: change.id, was, became: fields })
    }
    this.steps = this.steps.slice(0, -1)
    this.push({
      id: change.id,
      was: last.was === 'absent' ? 'absent' : { ...was, ...last.was },
      became: { ...last.became, ...fields },
    })
  }

  /** Until then, updates of one change are one step, as those of a drag must be. */
  endStep(): void {
    this.isOpen = false
  }

  /** Takes off the latest step that still has something to undo, and says how. */
  undo(plan: readonly Change[]): { id: string; patch: PlanPatch } | undefined {
    const step = undoableStep(this.steps, plan)
    const patch = step && undoing(step, plan)
    if (!step || !patch) return undefined
    this.steps = this.steps.slice(0, this.steps.indexOf(step))
    this.endStep()
    this.listeners.tell()
    return { id: step.id, patch }
  }

  /** For a new audience or another city. */
  clear(): void {
    this.steps = []
    this.listeners.tell()
  }

  private push(step: PlanStep): void {
    this.steps = [...this.steps, step].slice(-MOST_STEPS)
    this.isOpen = true
    this.listeners.tell()
  }
}

export function undoableStep(
  steps: readonly PlanStep[],
  plan: readonly Change[],
): PlanStep | undefined {
  return steps.findLast((step) => undoing(step, plan))
}

function undoing(step: PlanStep, plan: readonly Change[]): PlanPatch | undefined {
  const { id, was, became, followers = [] } = step
  const at = plan.findIndex((change) => change.id === id)
  const now: JsonObject | undefined = plan[at]
  if (was === 'absent') return now && { remove: [id] }
  if (became === 'absent') {
    const later = new Set(followers)
    const from = plan.findIndex((change) => later.has(change.id))
    return now ? undefined : putBefore(was, from < 0 ? [] : plan.slice(from))
  }

  // A field that somebody else has set since is theirs now.
  const own = Object.entries(was).filter(
    ([field, value]) =>
      now && isSameJson(now[field], became[field]) && !isSameJson(now[field], value),
  )
  if (own.length === 0) return undefined
  const fields = Object.fromEntries(own)
  if (own.every(([, value]) => value !== undefined)) return { changes: [{ id, ...fields }] }
  // An update can give a field, but only a new change can be without one.
  const { changes, remove } = putBefore({ ...now, ...fields }, plan.slice(at + 1))
  return { changes, remove: [id, ...remove] }
}

function putBefore(change: JsonObject, later: readonly Change[]): Required<PlanPatch> {
  return { changes: [change, ...later], remove: later.map(({ id }) => id) }
}
