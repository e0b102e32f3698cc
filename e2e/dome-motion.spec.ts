import { readFileSync } from 'node:fs'
import { addDataset, BLUE, circle, color, drawPng, expect, GREEN } from './support/dome-fixtures'
import { image, RED, TABLE, test } from './support/dome-fixtures'
import { Picture } from './support/picture'

const SMALL = [160, 120]
/** Two seconds: red and then green above, and blue below. */
const MOVIE = readFileSync(new URL('fixtures/red-then-green.mp4', import.meta.url))
const COMPRESSED = 30

/** Stops the page's clock, so that each moment of an animation can be looked at in peace. */
async function freezeClock({ page }) {
  await page.evaluate(() => {
    const stopped = performance.now()
    performance.now = () => stopped + (window.laterMs ?? 0)
  })
  return async (laterMs) => {
    await page.evaluate(async (ms) => {
      window.laterMs = ms
      for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame)
    }, laterMs)
    return Picture.decode(await page.screenshot())
  }
}

test('a movie plays, loops and stops, the right way up and within its crop', async ({
  kupol,
  openDome,
}) => {
  addDataset(kupol, 'Movies/Idle.mp4', MOVIE)
  addDataset(kupol, 'Movies/Cut.mp4', MOVIE.subarray(0, 200))
  const dome = await openDome(TABLE, SMALL)
  const crop = { type: 'slice', slice: { max_u: 0.7 } }
  const movie = image('Movies/Idle', { type: 'movie', movie: { speed: 0.7 }, crop })
  const others = ['Movies/Cut', 'rain'].map((name) => image(name, { type: 'movie', opacity: 0 }))
  expect(await dome.layers([movie, ...others])).toEqual([
    '',
    expect.stringMatching(/^raster: "Movies\/Cut.mp4" is not an MP4 or WebM/),
    '',
  ])

  for (const expected of [GREEN, RED, GREEN]) {
    const error = async () => (await dome.glimpse()).error(0.2, 0.2, expected)
    await expect.poll(error, { intervals: [50] }).toBeLessThan(COMPRESSED)
  }
  await dome.layers([{ id: movie.id, movie: { speed: 0 } }], false)
  const stopped = await dome.picture()
  expect(stopped.error(0.2, 0.8, BLUE)).toBeLessThan(COMPRESSED)
  expect(stopped.error(0.8, 0.8, BLUE)).toBeGreaterThan(100)
})

test('a flow drifts where its raster says, with no jump', async ({ kupol, openDome }) => {
  // In bands from the north: eastwards, southwards, still, and masked out.
  const bands = [
    [255, 128, 0],
    [128, 255, 0],
    [128, 128, 0],
    [255, 255, 0, 0],
  ]
  const speckle = (u, v) => Array(3).fill((Math.sin(u * 977 + v * 3121) * 43_758) & 255)
  addDataset(kupol, 'Flow/Bands.png', await drawPng(64, 64, (u, v) => bands[Math.floor(v * 4)]))
  addDataset(kupol, 'Flow/Speckles.png', await drawPng(16, 16, speckle))
  const dome = await openDome(TABLE, SMALL)
  // A tile is 40 pixels, so this is two pixels in a quarter of a second.
  const flow = { texture: 'Flow/Speckles', scale: 200, speed: 0.2 }
  expect(await dome.layers([color(BLUE), image('Flow/Bands', { type: 'flow', flow })])).toEqual([
    '',
    '',
  ])

  /** The shift in pixels that best turns a band of one picture into the next, and what is left. */
  function drift(before, after, band) {
    const shifts = [-2, 0, 2].flatMap((east) =>
      [-2, 0, 2].map((south) => ({ east, south, rest: 0 })),
    )
    for (const shift of shifts) {
      for (let y = band * 30 + 5.5; y < band * 30 + 25; y++) {
        for (let x = 5.5; x < 155; x++) {
          const moved = after.at((x + shift.east) / 160, (y + shift.south) / 120)
          shift.rest += before.error(x / 160, y / 120, moved) / 3000
        }
      }
    }
    return shifts.sort((a, b) => a.rest - b.rest)[0]
  }

  const pictureAt = await freezeClock(dome)
  let before = await pictureAt(0)
  expect(before.error(0.5, 0.9, BLUE)).toBeLessThanOrEqual(4)
  // A whole turn of the animation, so that a reset would fall within it.
  for (let ms = 250; ms <= 4000; ms += 250) {
    const after = await pictureAt(ms)
    const drifts = [0, 1, 2].map((band) => drift(before, after, band))
    expect(drifts).toMatchObject([
      { east: 2, south: 0 },
      { east: 0, south: 2 },
      { east: 0, south: 0, rest: 0 },
    ])
    expect(Math.max(...drifts.map(({ rest }) => rest))).toBeLessThan(15)
    before = after
  }
})

test('one scene fades into the next, and is never dark between them', async ({ openDome }) => {
  const dome = await openDome(TABLE, SMALL)
  await dome.layers([color(GREEN)])
  await dome.picture()
  const pictureAt = await freezeClock(dome)
  const loaded = dome.layers([image('Quadrants')])
  await expect.poll(async () => (await dome.status()).layers).toEqual(['Quadrants'])

  for (const [ms, share] of [
    [0, 0],
    [250, 0.1],
    [500, 0.5],
    [1001, 1],
  ]) {
    const mixed = GREEN.map((from, channel) => from + (RED[channel] - from) * share)
    expect((await pictureAt(ms)).error(0.2, 0.2, mixed)).toBeLessThanOrEqual(4)
  }
  expect(await loaded).toEqual([''])
})

test('every kind of layer stacks, takes its defaults and is cropped', async ({
  kupol,
  openDome,
}) => {
  addDataset(kupol, 'River.png', await drawPng(4, 4, () => [200, 128, 0]))
  addDataset(kupol, 'Water.png', await drawPng(4, 4, () => BLUE))
  addDataset(kupol, 'Idle.mp4', MOVIE)
  const dome = await openDome(TABLE, SMALL)
  const base64 = (await drawPng(4, 4, () => RED)).toString('base64')
  const layers = [
    color([0, 0, 0]),
    image('River', {
      type: 'flow',
      flow: { texture: 'Water' },
      crop: { type: 'circle', circle: {} },
    }),
    {
      type: 'base64',
      id: 'drawing',
      base64,
      emission: 1,
      opacity: 0.5,
      crop: circle(0.9, 0.1, 0.08),
    },
    image('Idle', { type: 'movie', geometry: { x: 0.1, y: 0.85, scale: 0.2 }, opacity: 0.5 }),
    color(GREEN, { crop: { type: 'slice', slice: { min_u: 0.48, max_u: 0.52 } } }),
  ]
  expect(await dome.layers(layers)).toEqual(['', '', '', '', ''])

  const picture = await dome.glimpse()
  expect(picture.error(0.2, 0.5, BLUE)).toBeLessThanOrEqual(4)
  expect(picture.error(0.5, 0.5, GREEN)).toBeLessThanOrEqual(4)
  expect(picture.error(0.02, 0.02, [0, 0, 0])).toBeLessThanOrEqual(4)
  expect(
    picture.error(
      0.92,
      0.06,
      RED.map((value) => value / 2),
    ),
  ).toBeLessThanOrEqual(4)
  expect(
    picture.error(
      0.03,
      0.92,
      BLUE.map((value) => value / 2),
    ),
  ).toBeLessThan(COMPRESSED)
  await expect.poll(async () => (await dome.status()).fps).toBeGreaterThan(0)
})
