import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { cityOf } from '@/lib/city/impacts/testing/cities'
import { sharp } from '@/lib/city/raster/sharp'
import { box, line } from '@/lib/city/testing/features'
import { CITY_FILES } from '@/lib/protocol/city'
import { testImpacts } from '@/lib/server/impacts/testing/test-impacts'
import { startHub, temporaryFolder } from '@/lib/server/testing/test-hub'
import { mapRoutes } from './map-routes'

const MODEL = cityOf([
  box([-400, 200, -200, 300], { natural: 'water' }),
  box([-400, -300, -300, -200], { leisure: 'park' }),
  box([100, 100, 120, 110], { building: 'house' }),
  line(
    [
      [50, 50],
      [150, 50],
    ],
    { highway: 'residential', width: '6' },
  ),
])

const greys = (width, height, greyAt) => {
  const values = Uint8Array.from({ length: width * height }, (_, at) =>
    greyAt(at % width, Math.floor(at / width)),
  )
  return sharp(values, { raw: { width, height, channels: 1 } })
}

/** 800 by 600 m. The basemap is brighter in the south, and its west is in the shade of a hill. */
async function startVenue({ hasModel = true, width = 320 } = {}) {
  const folder = temporaryFolder()
  const height = (width * 3) / 4
  const basemap = greys(width, height, (_, y) => (y < height / 2 ? 40 : 80))
  writeFileSync(join(folder, 'basemap.png'), await basemap.ensureAlpha().png().toBuffer())
  const shading = greys(40, 30, (x) => (x < 20 ? 64 : 128)).toColourspace('b-w')
  mkdirSync(join(folder, 'terrain'))
  writeFileSync(join(folder, CITY_FILES.hillShading), await shading.png().toBuffer())
  const layers = [{ name: 'basemap', file: 'basemap.png', width, height }]
  const shown = { city: { folder, manifest: { ...MODEL.frame, layers, terrain: {} } } }
  const impacts = testImpacts(hasModel ? MODEL : undefined)
  const { origin } = await startHub({ routes: () => mapRoutes(() => shown.city, impacts) })
  return { impacts, shown, ask: (path, headers) => fetch(`${origin}/api/map${path}`, { headers }) }
}

async function pictureOf(asked) {
  const image = sharp(Buffer.from(await (await asked).arrayBuffer())).ensureAlpha()
  const { data, info } = await image.raw().toBuffer({ resolveWithObject: true })
  const at = (u, v) => 4 * (Math.floor(v * info.height) * info.width + Math.floor(u * info.width))
  return { ...info, red: (u, v) => data[at(u, v)], alpha: (u, v) => data[at(u, v) + 3] }
}

test('a tile is its part of the map, hill shading included', async () => {
  const { ask } = await startVenue()
  const whole = await pictureOf(ask(''))
  for (const [column, row, grey] of [
    [0, 0, 31],
    [7, 0, 62],
    [0, 7, 62],
    [7, 7, 124],
  ]) {
    const tile = await pictureOf(ask(`/tile/${column}-${row}`))
    expect([tile.width, tile.height]).toEqual([40, 30])
    expect(tile.red(0.5, 0.5)).toBeCloseTo(grey, -1)
    expect(whole.red((column + 0.5) / 8, (row + 0.5) / 8)).toBeCloseTo(grey, -1)
  }
})

test('outlines have the buildings of their tile, and its ways where the picture is coarse', async () => {
  const { ask } = await startVenue()
  const { buildings, ways } = await (await ask('/outlines/1-1')).json()
  expect(buildings).toMatch(/^M5[02]00 4[01]00l(-?(0|100|200) ?){6}z$/)
  expect(ways).toEqual([{ widthM: 6, path: 'M4500 3500l1000 0' }])
  const plain = await ask('/outlines/1-0', { 'accept-encoding': 'identity' })
  expect(await plain.json()).toEqual({ buildings: '', ways: [] })

  const fine = await startVenue({ width: 800 })
  expect(await (await fine.ask('/outlines/1-1')).json()).toEqual({ buildings, ways: [] })
})

test('the need is where a park is over 300 m away, but not on water', async () => {
  const { alpha } = await pictureOf((await startVenue()).ask('/need/green'))
  const eastOfPark = (metres) => alpha((100 + metres) / 800, 0.1)
  expect([50, 280, 320, 650].map(eastOfPark)).toEqual([0, 0, 255, 255])
  expect([alpha(0.1, 0.95), alpha(0.4, 0.95)]).toEqual([0, 255])
})

test('a city with no model has no outlines and no need', async () => {
  const { ask } = await startVenue({ hasModel: false })
  expect(await (await ask('/outlines/1-1')).json()).toEqual({ buildings: '', ways: [] })
  expect((await pictureOf(ask('/need/walk'))).alpha(0.5, 0.5)).toBe(0)
})

test('a file is made once for a crowd, and again for another city', async () => {
  const { ask, impacts, shown } = await startVenue()
  const made = vi.spyOn(impacts, 'siteReady')
  const [first] = await Promise.all([1, 2, 3].map((phone) => ask(`/outlines/1-1?${phone}`)))
  const again = await ask('/outlines/1-1', { 'if-none-match': first.headers.get('etag') })
  expect([again.status, made.mock.calls.length]).toEqual([304, 1])
  shown.city = { ...shown.city }
  await ask('/outlines/1-1')
  expect(made).toHaveBeenCalledTimes(2)
})

test('what is not on the map is not found', async () => {
  const { ask } = await startVenue()
  const tiles = ['8-0', '0-8', '00-0', '0-0-0', '-1-0', '0.5-0', 'a-b', ''].map(
    (name) => `/tile/${name}`,
  )
  for (const path of [...tiles, '/outlines/2-0', '/need/sun']) {
    expect((await ask(path)).status, path).toBe(404)
  }
})
