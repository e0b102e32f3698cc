import { expect, test } from 'vitest'
import { clearOfEye, givingWay } from './vehicle-models'

const car = {
  east: 0,
  south: 0,
  y: 0,
  heading: 0,
  lengthM: 4.5,
  presence: 1,
  rangeM: 20,
  look: 0,
  role: 'madeUp',
}

test('of two that would drive through each other one is seen, but both in lanes side by side', () => {
  const presences = (other) =>
    givingWay([car, { ...car, lengthM: 12, ...other }]).map(({ presence }) => presence)
  expect(presences({ heading: 1.5, east: 3 })).toEqual([0, 1])
  expect(presences({ east: 2.9 })).toEqual([1, 1])
  expect(presences({ heading: 1.5, y: 6 })).toEqual([1, 1])
})

test('a car that heads for the camera is gone before it arrives, and one that passes it stays', () => {
  const seen = (x, y, z) => clearOfEye(car, { x, y, z })
  expect([seen(0, 2.5, -12), seen(0, 2.5, -8.25), seen(0, 2.5, -5), seen(0, 2.5, 0)]).toEqual([
    1, 0.5, 0, 0,
  ])
  expect([seen(1.5, 1.7, 0), seen(0, 6, 0)]).toEqual([1, 1])
})
