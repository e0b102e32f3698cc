import { isDeepStrictEqual } from 'node:util'
import type { Change } from '@/lib/protocol/plan'
import type { TwinRequest } from '@/lib/protocol/twin'
import type { TwinState } from '@/lib/twin/state'

/** The requests that only a host that knows plans can take. */
const PLAN_TYPES = ['PlanRequest', 'ProposalRequest', 'FloodRequest', 'CompareRequest'] as const
export type PlanningRequest = Extract<TwinRequest, { type: (typeof PLAN_TYPES)[number] }>

export const isPlanningType = (type: unknown): boolean => PLAN_TYPES.some((known) => known === type)
export const isPlanning = (request: { type: string }): request is PlanningRequest =>
  isPlanningType(request.type)

export const byId = <Item extends Change>(items: readonly Item[]): Map<string, Item> =>
  new Map(items.map((item) => [item.id, item]))

export const isSameChange = (a: Change | undefined, b: Change): boolean =>
  a === b || isDeepStrictEqual(a, b)

/** The request that turns one list into the other, if they differ, without what both have. */
export function listRequests(
  type: 'PlanRequest' | 'ProposalRequest',
  from: readonly Change[],
  to: readonly Change[],
): TwinRequest[] {
  const [old, wanted] = [byId(from), byId(to)]
  const changes = to.filter((change) => !isSameChange(old.get(change.id), change))
  // An update can give a field, but only a new change can be without one.
  const staysAs = (change: Change, next?: Change): boolean =>
    next !== undefined && Object.keys(change).every((field) => field in next)
  const remove = from
    .filter((change) => !staysAs(change, wanted.get(change.id)))
    .map(({ id }) => id)
  return changes.length + remove.length > 0 ? [{ type, flush: false, changes, remove }] : []
}

/** The fewest requests that give one picture the other's plan, proposals and flood. */
export function planDifferences(from: TwinState, to: TwinState): TwinRequest[] {
  const requests = [
    ...listRequests('PlanRequest', from.plan, to.plan),
    ...listRequests('ProposalRequest', from.proposals, to.proposals),
  ]
  if (!isDeepStrictEqual(from.flood, to.flood)) requests.push({ type: 'FloodRequest', ...to.flood })
  if (from.before !== to.before) requests.push({ type: 'CompareRequest', before: to.before })
  return requests
}
