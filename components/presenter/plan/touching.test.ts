import { expect, it } from 'vitest'
import { changeAt, siteWith } from '@/lib/plan/testing/sites'
import { changeNear, shifted } from './touching'

const site = siteWith()

it('picks a small change before the wide one around it, and nothing out of reach', () => {
  const plan = [changeAt('building', [0, 0]), changeAt('calm', [0, 0])]
  const touched = (x) => changeNear(plan, site, site.toMap([x, 0]), 40)?.kind
  expect([0, 25, 100, 180, 200].map(touched)).toEqual([
    'building',
    'building',
    'calm',
    'calm',
    undefined,
  ])
})

it('keeps the length of a line that is dragged to the edge', () => {
  const wall = changeAt('wall', [
    [0, 0],
    [80, 60],
  ])
  expect(shifted(wall, 0.9, -0.1).line).toEqual([
    [0.9, 0.4],
    [1, 0.5],
  ])
})
