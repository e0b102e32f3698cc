import fc from 'fast-check'
import { expect, it } from 'vitest'
import { Change } from '@/lib/protocol/plan'
import '@/lib/protocol/testing/seed'
import { TwinRequest } from '@/lib/protocol/twin'
import { applyRequest, INITIAL_TWIN } from '@/lib/twin/state'
import { PlanHistory } from './plan-history'

const change = (id, kind = 'building') => Change.parse({ id, kind, u: 0.5, v: 0.5 })

function setUp(...plan) {
  const history = new PlanHistory()
  const desk = {
    history,
    plan,
    send(patch) {
      const request = TwinRequest.parse(
        JSON.parse(JSON.stringify({ type: 'PlanRequest', ...patch })),
      )
      desk.plan = applyRequest({ ...INITIAL_TWIN, plan: desk.plan }, request).state.plan
    },
    find: (id) => desk.plan.find((each) => each.id === id),
    add(added) {
      history.added(added)
      desk.send({ changes: [added] })
    },
    update(id, fields) {
      history.updated(desk.find(id), fields)
      desk.send({ changes: [{ id, ...fields }] })
    },
    remove(id) {
      history.removed(desk.find(id), desk.plan)
      desk.send({ remove: [id] })
    },
    undo() {
      const undone = history.undo(desk.plan)
      if (undone) desk.send(undone.patch)
      return undone
    },
  }
  return desk
}

it('undoes a whole drag as one step', () => {
  const desk = setUp(change('a'))
  for (const u of [0.6, 0.7, 0.8]) desk.update('a', { u })
  desk.history.endStep()
  desk.update('a', { u: 0.9 })
  desk.undo()
  expect(desk.find('a').u).toBe(0.8)
  desk.undo()
  expect(desk.plan).toEqual([change('a')])
  expect(desk.undo()).toBeUndefined()
})

it('leaves what others have built, set and removed meanwhile', () => {
  const desk = setUp(change('tower'), change('gone'))
  desk.add(change('mine', 'park'))
  desk.update('tower', { u: 0.1, heightM: 50 })
  desk.update('gone', { u: 0.2 })
  desk.send({ changes: [change('theirs'), { id: 'tower', heightM: 120 }], remove: ['gone'] })

  expect(desk.undo().id).toBe('tower')
  expect(desk.undo().id).toBe('mine')
  expect(desk.plan).toEqual([{ ...change('tower'), heightM: 120 }, change('theirs')])
})

it('comes back to the very plan that it started from, in its order', () => {
  const edit = fc.tuple(fc.constantFrom('add', 'move', 'turn', 'remove'), fc.nat(9), fc.boolean())
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 12 }), (edits) => {
      const start = ['a', 'b', 'c'].map((id) => change(id))
      const desk = setUp(...start)
      for (const [count, [action, number, ends]] of edits.entries()) {
        const id = desk.plan[number % desk.plan.length]?.id
        if (action === 'add' || !id) desk.add(change(`new-${count}`))
        else if (action === 'remove') desk.remove(id)
        else desk.update(id, action === 'move' ? { u: number / 10 } : { heading: number })
        if (ends) desk.history.endStep()
      }
      while (desk.undo());
      expect(desk.plan).toEqual(start)
    }),
  )
})
