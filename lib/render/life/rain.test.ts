import { expect, test } from 'vitest'
import { steps } from '@/lib/geometry/lists'
import { Rain, rainBoxes } from './rain'

const raining = (rainMm) => ({ flood: { levelM: 0, rainMm } })
const newRain = () => new Rain({ meshes: { uniforms: {} } })

test('rain is heavier with more millimetres, and is there at once on a page that joins in it', () => {
  const [dry, drizzle, cloudburst, most] = [0, 5, 80, 1000].map((mm) =>
    newRain().strengthAt(raining(mm), 0),
  )
  expect([dry, drizzle > 0.1, cloudburst > 4 * drizzle, most < 1]).toEqual([0, true, true, true])
})

test('rain fades in and out', () => {
  const rain = newRain()
  const strengths = [
    [0, 0],
    [25, 1000],
    [25, 2500],
    [25, 4000],
    [0, 5000],
    [0, 6500],
    [0, 8000],
  ].map(([mm, ms]) => rain.strengthAt(raining(mm), ms))
  expect(strengths).toEqual([0, 0, 0.25, 0.5, 0.5, 0.25, 0])
  expect(rain.isMoving(8000)).toBe(false)
})

test('a box of drops changes its size only while it cannot be seen', () => {
  let before = rainBoxes(0)
  for (const power of steps(0, 4, 0.002)) {
    const boxes = rainBoxes(10 ** power)
    expect(boxes[1] + boxes[3]).toBeCloseTo(1)
    for (const at of [0, 2])
      if (boxes[at] !== before[at]) expect(boxes[at + 1] + before[at + 1]).toBeLessThan(0.001)
    before = boxes
  }
})
