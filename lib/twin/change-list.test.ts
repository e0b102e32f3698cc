import fc from 'fast-check'
import { expect, test } from 'vitest'
import { MAX_CHANGES } from '@/lib/protocol/plan'
import { TwinRequest } from '@/lib/protocol/twin'
import { applyRequest, applyRequests, INITIAL_TWIN, replayRequests } from './state'

const plan = (fields) => TwinRequest.parse({ type: 'PlanRequest', ...fields })
const after = (...requests) =>
  applyRequests(
    INITIAL_TWIN,
    requests.map((r) => TwinRequest.parse(r)),
  )
const TOWER = { id: 'a', kind: 'building', u: 0.2, v: 0.3, heightM: 90 }
const built = after(plan({ changes: [TOWER] }))

test('a change gets its defaults, and a known id updates only the fields that it gives', () => {
  const { state } = applyRequest(built, plan({ changes: [{ id: 'a', widthM: 50, use: null }] }))
  expect(state.plan).toEqual([{ ...TOWER, widthM: 50, depthM: 20, use: 'homes' }])
})

test('a change that becomes another kind keeps only its place', () => {
  const pond = applyRequest(built, plan({ changes: [{ id: 'a', kind: 'pond' }] })).state.plan
  expect(pond).toEqual([{ id: 'a', kind: 'pond', u: 0.2, v: 0.3, radiusM: 30, depthM: 1.5 }])
})

test('a bad change fails alone, by name', () => {
  const changes = [{ ...TOWER, u: 7 }, 'park', { id: 'b', kind: 'stop', u: 0, v: 0 }]
  const { state, outcomes } = applyRequest(built, plan({ changes }))
  expect(outcomes.map(({ id, error }) => [id, error.slice(0, 2)])).toEqual([
    ['a', 'u:'],
    ['', 'A '],
    ['b', ''],
  ])
  expect(state.plan).toMatchObject([TOWER, { id: 'b' }])
})

test('a plan holds 1,000 changes, which can still be updated', () => {
  const changes = Array.from({ length: MAX_CHANGES + 1 }, (_, at) => ({ ...TOWER, id: `${at}` }))
  const { state, outcomes } = applyRequest(
    INITIAL_TWIN,
    plan({ changes: [...changes, changes[0]] }),
  )
  expect(state.plan).toHaveLength(MAX_CHANGES)
  expect(outcomes.filter(({ error }) => error).map(({ id }) => id)).toEqual(['1000'])
})

test('a reset takes the water away and leaves the plan, and a flush empties it', () => {
  const floods = [{ levelM: 2 }, { rainMm: 50 }].map((flood) => ({
    type: 'FloodRequest',
    ...flood,
  }))
  const flooded = applyRequests(built, floods)
  expect(flooded.flood).toEqual({ levelM: 2, rainMm: 50 })
  expect(applyRequests(flooded, [{ type: 'ResetRequest' }])).toEqual(built)
  expect(applyRequests(built, [plan({ flush: true })]).plan).toEqual([])
  expect(applyRequests(built, [plan({ flush: true, changes: [TOWER] })])).toBe(built)
})

test('a replay gives a fresh host the same plan, proposals and water', () => {
  const id = fc.constantFrom('a', 'b', 'c')
  const share = fc.double({ min: -0.1, max: 1, noNaN: true }).map((share) => share + 0)
  const kind = fc.constantFrom('building', 'raise', 'park', 'wall', 'stop', 'moat')
  const line = fc.array(fc.tuple(share, share), { maxLength: 3 })
  const change = fc.record(
    { id, kind, u: share, v: share, line, heightM: fc.nat(50), strength: share },
    { requiredKeys: ['id'] },
  )
  const request = fc.oneof(
    fc.record({
      type: fc.constantFrom('PlanRequest', 'ProposalRequest'),
      flush: fc.boolean(),
      changes: fc.array(change),
      remove: fc.array(id, { maxLength: 1 }),
    }),
    fc.record({ type: fc.constant('FloodRequest'), levelM: fc.nat(5) }),
    fc.record({ type: fc.constantFrom('CompareRequest', 'ResetRequest'), before: fc.boolean() }),
  )
  fc.assert(
    fc.property(fc.array(request), (requests) => {
      const state = after(...requests)
      expect(after(...replayRequests(after(...requests)))).toMatchObject(state)
    }),
    { seed: 1, numRuns: 150 },
  )
})
