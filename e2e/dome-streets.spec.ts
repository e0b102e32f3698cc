import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { box, collection, line } from '@/lib/city/testing/features'
import { times } from '@/lib/geometry/lists'
import { sum } from '@/lib/geometry/numbers'
import { color, expect, RED, test } from './support/dome-fixtures'

/** 12 km wide, so that a pixel of its basemap is 3 m. A road runs north, and a tower stands across a lake. */
const CITY = collection([
  box([-6000, -4500, -5990, -4490], { building: 'shed' }),
  box([5990, 4490, 6000, 4500], { building: 'shed' }),
  // prettier-ignore
  line([[0, 300], [0, -300]], { highway: 'tertiary', width: '8' }),
  box([500, -100, 700, 100], { natural: 'water' }),
  box([580, -140, 620, -105], { building: 'yes', height: '80' }),
])
const [WIDTH, HEIGHT] = [320, 240]

test('streets are sharp in a 12 km city and lie under layers, and water mirrors a tower', async ({
  kupol,
  openDome,
}) => {
  writeFileSync(join(kupol.data, 'wide.geojson'), CITY)
  const added = await kupol.run('city', 'add', 'wide', join(kupol.data, 'wide.geojson'))
  expect(added).toMatchObject({ code: 0 })
  await kupol.stop()
  await kupol.start('--city', 'wide')
  const dome = await openDome('overlay=0&quality=high', [WIDTH, HEIGHT])
  await dome.request('Light', { solar_time: 12, seconds: 0 })
  await dome.request('Camera', { u: 0.5, v: 0.5, heading: 0, pitch: 85, distance: 40, seconds: 0 })

  // Going east from the middle of a lane, asphalt turns into kerb within two pixels, which is 30 cm.
  const street = await dome.picture()
  const row = times(50, (step) => street.brightness((WIDTH / 2 + 8 + step) / WIDTH, 0.5))
  const rises = row.slice(2).map((brightness, step) => brightness - row[step])
  expect(Math.max(...rises)).toBeGreaterThan(40)

  await dome.layers([color(RED)])
  expect((await dome.picture()).find(RED).share).toBeGreaterThan(0.95)

  // From the shore, the tower takes the sky's blue out of the water in front of it, and not beside it.
  await dome.layers([])
  await dome.request('Camera', { u: 0.55, v: 0.5113, eye: 3, heading: 0, lookUp: 0, seconds: 0 })
  const lake = await dome.picture()
  const blueAt = (u) => sum(times(8, (step) => lake.at(u, 0.7 + step / 100)[2]))
  for (const beside of [0.3, 0.7]) expect(blueAt(0.5)).toBeLessThan(blueAt(beside) * 0.85)
})
