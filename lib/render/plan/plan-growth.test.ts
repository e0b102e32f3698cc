import { expect, test } from 'vitest'
import { box } from '@/lib/city/testing/features'
import { applyPlan } from '@/lib/plan/planned-city'
import { changeAt, siteWith } from '@/lib/plan/testing/sites'
import { PlanGrowth } from './plan-growth'

const site = siteWith(box([0, 0, 20, 20], { building: 'house', height: '10' }))
const [{ index: house }] = site.buildingsAt([10, 10])
const laid = (...changes) => ({ site, city: applyPlan(site, changes), proposals: [] })
const tower = (heightM) => changeAt('building', [10, 10], { id: 'tower', heightM })

function started(...changes) {
  const growth = new PlanGrowth(site.buildingCount)
  growth.follow(laid(...changes), -Infinity)
  growth.update(0)
  const sizesAt = (nowMs) => {
    growth.update(nowMs)
    const slots = [house, growth.slotOf('building', { id: 'tower' })]
    return slots.map((slot) => growth.table.sizeOf(slot, nowMs))
  }
  return { growth, sizesAt }
}

test('a plan that is there from the start stands at once', () => {
  const { growth, sizesAt } = started(tower(60))
  expect(sizesAt(0)).toEqual([0, 60])
  expect(growth.table.isMoving).toBe(false)
})

test('the old building sinks as the new one rises, and both come back when it is undone', () => {
  const { growth, sizesAt } = started()
  growth.follow(laid(tower(60)), 0)
  expect(sizesAt(0)).toEqual([10, 0])
  const [sinking, rising] = sizesAt(2300)
  expect([sinking > 0 && sinking < 10, rising > 0 && rising < 60]).toEqual([true, true])
  expect(sizesAt(10_000)).toEqual([0, 60])

  growth.follow(laid(), 10_000)
  expect(sizesAt(11_000)[1]).toBeLessThan(60)
  expect(growth.drawn.city.buildings).toHaveLength(1)
  expect(sizesAt(20_000)).toEqual([undefined, undefined])
  expect(growth.drawn.city.buildings).toEqual([])
})

test('a height follows a slider from where it stands, within a second', () => {
  const { growth, sizesAt } = started(tower(60))
  growth.follow(laid(tower(100)), 0)
  expect([sizesAt(0)[1], sizesAt(1000)[1]]).toEqual([60, 100])
})

test('slots are lent again, however many plans come and go', () => {
  const { growth } = started()
  for (let round = 0; round < 8; round++) {
    const stops = Array.from({ length: 1000 }, (_, at) => ({ id: `${round} ${at}` }))
    const plan = laid()
    growth.follow({ ...plan, city: { ...plan.city, stops } }, round * 10_000)
    growth.update(round * 10_000 + 9000)
    expect(Math.min(...stops.map((stop) => growth.slotOf('part', stop)))).toBeGreaterThan(house)
  }
})

test('what has sunk is no longer drawn once its slot is lent to a proposal', () => {
  const { growth } = started(tower(60))
  const empty = laid()
  for (let step = 0; step < 12; step++) {
    const proposals = [{ ...changeAt('stop', [step, 0]), strength: 1 }]
    growth.follow({ ...empty, proposals }, step * 500)
    growth.update(step * 500)
  }
  expect(growth.table.isMoving).toBe(true)
  expect(growth.drawn.city).toBe(empty.city)
})
