import { expect, test, vi } from 'vitest'
import { pairs, steps } from '@/lib/geometry/lists'
import { frameAt, surroundings } from '@/lib/render/life/testing/street-scene'
import { VehicleMarks } from './vehicle-marks'

test('a vehicle that comes near turns from a mark into a model by degrees, and is always one of them in full', () => {
  const marks = new VehicleMarks({ uniforms: {}, add: () => ({}) })
  const added = vi.spyOn(marks.copies, 'add').mockReturnValue()
  const around = surroundings({})
  const looks = steps(10, 400, 1).map((east) => {
    added.mockClear()
    const pose = { east, south: 0, heading: 0, lengthM: 4.5, color: 0, presence: 1 }
    const [{ size, glow } = { size: 0, glow: 1 }] = marks.add([pose], around, frameAt(0))
    return [added.mock.calls[0]?.[6] ?? 0, size, glow]
  })
  expect([looks[0], looks.at(-1)]).toEqual([
    [0, 1, 0],
    [1, 0, 1],
  ])
  expect(looks.every(([mark, model]) => mark === 1 || model === 1)).toBe(true)
  const changes = pairs(looks).flatMap(([a, b]) => a.map((value, at) => Math.abs(value - b[at])))
  expect(Math.max(...changes)).toBeLessThan(0.06)
})
