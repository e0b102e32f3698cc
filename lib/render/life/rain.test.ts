import { expect, test } from 'vitest'
import { pairs, steps } from '@/lib/geometry/lists'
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

test('boxes of drops fade into each other as the camera rises', () => {
  const shareOf = (boxes, side) => boxes.find(({ sideM }) => sideM === side)?.share ?? 0
  const changes = pairs(steps(0, 4, 0.005).map((power) => rainBoxes(10 ** power))).flatMap(
    ([low, high]) =>
      [...low, ...high].map(({ sideM }) => Math.abs(shareOf(low, sideM) - shareOf(high, sideM))),
  )
  expect(Math.max(...changes)).toBeLessThan(0.05)
  expect(rainBoxes(1.7)).toEqual([{ sideM: 16, share: 1 }])
})
