import { MathUtils, Vector3 } from 'three'
import { expect, test } from 'vitest'
import { toMaster } from './dome-view'

function seen(azimuth, altitude) {
  const [turn, lift] = [azimuth, altitude].map(MathUtils.degToRad)
  return new Vector3(
    Math.sin(turn) * Math.cos(lift),
    Math.sin(lift),
    -Math.cos(turn) * Math.cos(lift),
  )
}

test.each([
  ['the zenith is the centre', [0, 90], 180, 0, [0, 0]],
  ['the front is the bottom edge', [0, 0], 180, 0, [0, -1]],
  ['the audience’s right is on the right', [90, 0], 180, 0, [1, 0]],
  ['equal angles are equally far apart', [180, 60], 180, 0, [0, 1 / 3]],
  ['a wider lens reaches below the horizon', [-90, -20], 220, 0, [-1, 0]],
  ['a tilted dome’s front rim is below the horizon', [0, -25], 180, 25, [0, -1]],
])('%s', (_, [azimuth, altitude], fov, tilt, [x, y]) => {
  const point = toMaster(seen(azimuth, altitude), { fov, tilt })
  expect(point.x).toBeCloseTo(x)
  expect(point.y).toBeCloseTo(y)
})
