import {
  BLUE,
  color,
  expect,
  GREEN,
  hex,
  image,
  quadrantsPng,
  RED,
  TABLE,
  test,
  YELLOW,
} from './support/dome-fixtures'
import { holdBack } from './support/hold-back'

/** Counts the pixels of a smooth edge that are mostly inside it. */
const HALF_BLENDED = 70

test('emission decides whether a layer takes light, keeps its colour or glows', async ({
  openDome,
}) => {
  const dome = await openDome(TABLE)
  expect(await dome.layers([color(GREEN)])).toEqual([''])
  expect((await dome.picture()).find(GREEN).share).toBeGreaterThan(0.99)

  await dome.request('Light', { solar_time: 23 })
  expect((await dome.picture()).find(GREEN).share).toBeGreaterThan(0.99)

  await dome.layers([{ id: hex(GREEN), emission: 0 }], false)
  const lit = await dome.picture()
  expect(lit.at(0.5, 0.5)[1]).toBeLessThan(70)
  expect(lit.at(0.5, 0.5)[1]).toBeGreaterThan(lit.at(0.5, 0.5)[0] + 15)

  await dome.layers([{ id: hex(GREEN), emission: 5 }], false)
  expect((await dome.picture()).at(0.5, 0.5)[1]).toBeGreaterThan(220)
})

test('images land north up on ground and roof, where geometry puts them', async ({ openDome }) => {
  const dome = await openDome(TABLE)
  await dome.layers([image('quadrants')])
  const whole = await dome.picture()
  for (const reach of [0.03, 0.4]) {
    const [near, far] = [0.5 - reach, 0.5 + reach]
    expect(whole.error(near, near, RED)).toBeLessThanOrEqual(4)
    expect(whole.error(far, near, GREEN)).toBeLessThanOrEqual(4)
    expect(whole.error(near, far, BLUE)).toBeLessThanOrEqual(4)
    expect(whole.error(far, far, YELLOW)).toBeLessThanOrEqual(4)
  }

  const base64 = `data:image/png;base64,${(await quadrantsPng()).toString('base64')}`
  const geometry = { x: 0.7, y: 0.3, scale: 0.4 }
  await dome.layers([{ type: 'base64', id: 'drawing', base64, emission: 1, geometry }])
  const red = (await dome.picture()).find(RED, HALF_BLENDED)
  expect(red.share).toBeCloseTo(0.04, 2)
  expect(red.u).toBeCloseTo(0.6, 2)
  expect(red.v).toBeCloseTo(0.2, 2)
})

test('crops land where their numbers say, and opacity blends in order', async ({ openDome }) => {
  const dome = await openDome(TABLE)
  const slice = { type: 'slice', slice: { min_u: 0.1, max_u: 0.5, min_v: 0.4 } }
  const circle = { type: 'circle', circle: { u: 0.75, v: 0.3, radius: 0.15 } }
  await dome.layers([color(BLUE), color(RED, { crop: slice }), color(GREEN, { crop: circle })])

  const cropped = await dome.picture()
  // The slice's east edge crosses the tower's roof.
  expect([cropped.error(0.49, 0.5, RED), cropped.error(0.51, 0.5, BLUE)]).toEqual([0, 0])
  const near = (value) => expect.closeTo(value, 2)
  expect(cropped.find(RED, HALF_BLENDED)).toEqual({ share: near(0.24), u: near(0.3), v: near(0.7) })
  const roundShare = (Math.PI * 0.15 ** 2) / 0.75
  expect(cropped.find(GREEN, HALF_BLENDED)).toEqual({
    share: near(roundShare),
    u: near(0.75),
    v: near(0.3),
  })

  await dome.layers([{ id: hex(GREEN), crop: null, opacity: 0.5 }], false)
  expect((await dome.picture()).error(0.9, 0.9, [15, 115, 158])).toBeLessThanOrEqual(4)
})

test('markers are round, glide, come by the thousand and go with a reset', async ({ openDome }) => {
  const dome = await openDome(TABLE)
  const set = (fields) =>
    dome.client.send({ type: 'SetMapMarkerRequest', color: hex(RED), density: 1, ...fields })
  const near = (value) => expect.closeTo(value, 2)

  set({ id: 'finger', u: 0.2, v: 0.3, radius: 0.1 })
  set({ id: 'finger', u: 0.52, v: 0.5, radius: 0.1 })
  set({ id: 2, u: 0.85, v: 0.8, radius: 0.1, color: hex(GREEN), density: 0 })
  await dome.client.take({ type: 'MapMarkerResponse', ids: ['finger', 2] })
  const two = await dome.picture()
  const share = near((Math.PI * 0.1 ** 2) / 0.75)
  expect(two.find(RED, HALF_BLENDED)).toEqual({ share, u: near(0.52), v: near(0.5) })
  expect(two.error(0.85 + 0.093, 0.8, GREEN)).toBeLessThanOrEqual(4)
  expect(two.error(0.85 + 0.05, 0.8, GREEN)).toBeGreaterThan(50)

  await dome.request('Reset')
  expect((await dome.picture()).find(RED, HALF_BLENDED).share).toBe(0)
  for (let id = 0; id < 1000; id++) {
    set({ id, u: ((id % 40) + 0.5) / 40, v: (Math.floor(id / 40) + 0.5) / 25, radius: 0.025 })
  }
  await dome.request('Ping')
  expect((await dome.picture()).find(RED).share).toBeGreaterThan(0.99)
})

test('a bad layer fails alone and says why', async ({ openDome }) => {
  const dome = await openDome(TABLE)
  const movie = { type: 'movie', id: 'movie', raster: 'Quadrants' }
  const garbled = { type: 'base64', id: 'garbled', base64: '%%%' }
  const ndi = { type: 'ndi', id: 'live', ndi: { stream: 'Buses' } }
  expect(
    await dome.layers([color(RED), image('Nowhere'), image('Broken'), movie, garbled, ndi]),
  ).toEqual([
    '',
    expect.stringContaining('Nowhere'),
    expect.stringMatching(/Broken.*not a readable/),
    expect.stringMatching(/^raster: .*an image, not a movie/),
    expect.stringMatching(/^base64: /),
    expect.stringMatching(/^ndi: .*install the NDI runtime/),
  ])
  expect((await dome.picture()).find(RED).share).toBeGreaterThan(0.99)
})

test('shadows fall away from the sun', async ({ openDome }) => {
  const dome = await openDome(TABLE)
  const [west, east] = [
    [0.41, 0.43],
    [0.59, 0.43],
  ]

  await dome.request('Light', { month: 3, day: 21, solar_time: 9 })
  const morning = await dome.picture()
  expect(morning.brightness(...west)).toBeLessThan(morning.brightness(...east) * 0.8)

  await dome.request('Light', { solar_time: 15 })
  const afternoon = await dome.picture()
  expect(afternoon.brightness(...east)).toBeLessThan(afternoon.brightness(...west) * 0.8)
})

test('requests that come before the city are kept', async ({ openDome }) => {
  let deliver
  const dome = await openDome(TABLE, undefined, async (page) => {
    deliver = await holdBack(page, '/tiles.bin')
  })
  const errors = dome.layers([color(RED)])
  await dome.request('Ping')
  await expect(dome.page.locator('main')).toHaveAttribute('data-settled', 'false')
  expect(dome.client.heard({ type: 'LayerResponse', id: hex(RED) })).toEqual([])

  deliver()
  expect(await errors).toEqual([''])
  expect((await dome.picture()).find(RED).share).toBeGreaterThan(0.99)
})

test('a tab in the background still answers', async ({ openDome }) => {
  const dome = await openDome(TABLE)
  await dome.picture()
  await dome.page.evaluate(() => {
    Object.defineProperty(document, 'hidden', { value: true })
    // With no frames and no timers, only an answer that waits for neither can arrive.
    Object.assign(window, { requestAnimationFrame: () => 0, setTimeout: () => 0 })
  })
  expect(await dome.layers([image('quadrants')])).toEqual([''])
})
