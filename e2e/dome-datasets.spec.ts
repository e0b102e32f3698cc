import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { spyOnWebGl } from '@/bench/renderer/gl-spy'
import { sharp } from '@/lib/city/raster/sharp'
import { addDataset, BLUE, circle, color, drawPng, expect, GREEN } from './support/dome-fixtures'
import { image, RED, TABLE, test } from './support/dome-fixtures'
import { holdBack } from './support/hold-back'

const SMALL = [160, 120]
const plain = (rgb, width = 8, height = 6) => drawPng(width, height, () => rgb)

test('datasets are preloaded in sight, reported, and read again by a recache', async ({
  kupol,
  openDome,
}) => {
  addDataset(
    kupol,
    'Maps/Heat.jpg',
    await sharp(await plain(RED))
      .jpeg()
      .toBuffer(),
  )
  addDataset(
    kupol,
    'Maps/Wide.webp',
    await sharp(await plain(BLUE, 5000, 2))
      .webp()
      .toBuffer(),
  )
  addDataset(kupol, 'Too wide.png', await plain(BLUE, 17_000, 1))
  let deliver
  const dome = await openDome('view=table', [320, 240], async (page) => {
    deliver = await holdBack(page, '/api/raster?name=Quadrants*')
  })
  const progress = dome.page.getByRole('progressbar')
  await expect(progress).toHaveText('Datasets 13 of 15')
  expect(await dome.layers([image('maps/heat')])).toEqual([''])
  deliver()
  await expect(progress).toBeHidden()

  const datasets = async () =>
    (await dome.status()).rasters.filter(({ name }) => name.includes('.'))
  expect(await datasets()).toMatchObject([
    { name: 'Broken.png', cached: false, error: expect.stringContaining('not a readable') },
    { name: 'Maps/Heat.jpg', kind: 'image', width: 8, height: 6, cached: true },
    { name: 'Maps/Wide.webp', width: 5000, height: 2, cached: true },
    { name: 'Quadrants.png', cached: true },
    { name: 'Too wide.png', cached: false, error: expect.stringContaining('limit is 16384') },
  ])

  addDataset(
    kupol,
    'Maps/Heat.jpg',
    await sharp(await plain(GREEN))
      .jpeg()
      .toBuffer(),
  )
  addDataset(kupol, 'Maps/New.png', await plain(BLUE))
  rmSync(join(kupol.data, 'datasets/Broken.png'))
  dome.client.send({ type: 'RecacheRequest', path: 'Datasets/maps' })
  for (const index of [0, 1, 2]) await dome.client.take({ type: 'RecacheResponse', index, max: 3 })
  expect((await dome.picture()).error(0.5, 0.7, GREEN)).toBeLessThanOrEqual(6)
  expect((await datasets()).map(({ name, cached }) => cached && name)).toEqual([
    'Maps/Heat.jpg',
    'Maps/New.png',
    'Maps/Wide.webp',
    'Quadrants.png',
    false,
  ])

  dome.client.send({ type: 'RecacheRequest', path: 'Nowhere' })
  await dome.client.take({ type: 'RecacheResponse', max: 0 })
})

test('nothing is compiled, uploaded, drawn or kept without need', async ({ kupol, openDome }) => {
  addDataset(kupol, 'Red.png', await plain(RED))
  const dome = await openDome(TABLE, SMALL, (page) => page.addInitScript(spyOnWebGl))
  const counts = () => dome.page.evaluate(() => window.glCounts)
  async function costOf(change) {
    const before = await counts()
    await change()
    await dome.picture()
    const after = Object.entries(await counts())
    return Object.fromEntries(after.map(([name, count]) => [name, count - before[name]]))
  }
  const NOTHING = { compiles: 0, uploads: 0, draws: 0, shadowDraws: 0, liveObjects: 0 }
  const stack = [image('Quadrants'), color(GREEN, { opacity: 0.5 })]
  await costOf(() => dome.layers(stack))

  const adjustment = [{ id: 'Quadrants', opacity: 0.4, crop: circle(0.3, 0.3, 0.2) }]
  const adjusted = await costOf(() => dome.layers(adjustment, false))
  expect(adjusted).toEqual({ ...NOTHING, draws: expect.any(Number) })
  expect(adjusted.draws).toBeGreaterThan(0)

  expect(await costOf(() => dome.page.waitForTimeout(500))).toEqual(NOTHING)
  expect(await costOf(() => dome.layers(adjustment, false))).toEqual(NOTHING)
  expect(
    (await costOf(() => dome.request('Light', { solar_time: 10 }))).shadowDraws,
  ).toBeGreaterThan(0)

  const changes = await costOf(async () => {
    for (let change = 0; change < 30; change++) {
      const name = change % 2 ? 'Quadrants' : 'Red'
      dome.client.send({ type: 'LayerRequest', layers: [image(name)] })
      await expect
        .poll(async () => (await dome.status()).layers, { intervals: [20] })
        .toEqual([name])
    }
  })
  expect(changes).toMatchObject({ compiles: 0, shadowDraws: 0, liveObjects: 0 })
})
