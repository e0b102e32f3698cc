import { expect, test } from 'vitest'
import { CityFlags } from './city-flags'
import { parseFlags } from './flags'

const parse = (given) =>
  parseFlags(CityFlags, { data: '.', overpass: 'http://127.0.0.1:9', ...given })

test.each([
  [{ centre: '18.07,59.33' }, { centre: [18.07, 59.33] }],
  [
    { center: '41.88, -87.62', width: '2.5km' },
    { centre: [-87.62, 41.88], width: 2500 },
  ],
  [
    { centre: '33.92° S, 18.42° E', width: '800 m' },
    { centre: [18.42, -33.92], width: 800 },
  ],
  [
    { bbox: '-87.64, 41.87, -87.6, 41.89' },
    { bbox: { minX: -87.64, minZ: 41.87, maxX: -87.6, maxZ: 41.89 } },
  ],
])('reads %j', (given, wanted) => {
  expect(parse(given)).toMatchObject(wanted)
})

test.each([
  [{ bbox: '1,2,3' }, '--bbox: expected west,south,east,north'],
  [{ bbox: '674000,6580000,675000,6581000' }, 'in degrees'],
  [{ bbox: '3,2,1,4' }, 'west must be less than east'],
  [{ centre: '18,07 59,33' }, '--centre: expected longitude,latitude'],
  [{ width: '2000' }, '--width: needs --centre'],
  [{ centre: '1,2', width: '2' }, '--width: expected 100 to 60000 metres'],
])('refuses %j', (given, cause) => {
  expect(() => parse(given)).toThrow(cause)
})
