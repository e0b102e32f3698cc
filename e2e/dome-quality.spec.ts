import { expectAccessible } from './support/desk-fixtures'
import { circle, color, expect, GREEN, RED, test as onTower } from './support/dome-fixtures'
import { advance, settle, test } from './support/stopped-dome'

const STILL = { u: 0.5, v: 0.5, heading: 0, orbit: 0, seconds: 0 }
/** It moves, but too slowly for any pixel to. */
const CREEPING = { orbit: 1e-6 }

test('a large moving picture, with lean shaders and baked ground, looks like the exact one', async ({
  openStoppedDome,
}) => {
  const dome = await openStoppedDome('overlay=0', [640, 480])
  await dome.request('Reset')
  await dome.layers([color(RED, { opacity: 0.5, emission: 0.3, crop: circle(0.6, 0.7, 0.05) })])
  await dome.request('Camera', { ...STILL, u: 0.6, v: 0.7, span: 0.7, heading: 300, pitch: 22 })
  await settle(dome)
  const exact = await dome.glimpse()

  await dome.request('Camera', { ...CREEPING, seconds: 0 })
  // The second step ends on the water's cycle, like those that settled it.
  for (const ms of [2000, 2000]) await advance(dome, ms)
  const { mean, worst } = (await dome.glimpse()).differenceFrom(exact)
  expect(mean).toBeGreaterThan(0.05)
  expect(mean).toBeLessThan(1.2)
  expect(worst).toBeLessThan(14)
})

test('auto gives a late picture fewer pixels, and a still one all of them', async ({
  openStoppedDome,
}) => {
  const dome = await openStoppedDome('overlay=0&quality=auto&fps=60', [160, 90])
  await dome.request('Reset')
  await dome.request('Camera', { ...STILL, span: 0.3, pitch: 30 })
  await settle(dome)
  const still = await dome.glimpse()

  // `advance` would also draw frames that take no time, which no computer is late with.
  const frames = (count, ms) =>
    dome.page.evaluate(
      async ([times, gapMs]) => {
        for (let frame = 0; frame < times; frame++) {
          window.nowMs += gapMs
          await new Promise(requestAnimationFrame)
        }
      },
      [count, ms],
    )
  await dome.request('Camera', { ...CREEPING, seconds: 0 })
  await frames(8, 500)
  expect((await dome.glimpse()).differenceFrom(still).mean).toBeGreaterThan(3)

  await dome.request('Camera', { orbit: 0, seconds: 0 })
  await settle(dome)
  expect((await dome.glimpse()).differenceFrom(still).mean).toBeLessThan(0.1)
})

onTower(
  'a layer keeps a sharp edge near the camera, and the panel tests the computer',
  async ({ openDome }) => {
    const dome = await openDome('overlay=0', [320, 240])
    const { page } = dome
    const spot = { u: 0.75, v: 0.5 }
    await dome.request('Camera', { ...STILL, ...spot, distance: 60, pitch: 90 })
    await dome.layers([color(GREEN), color(RED, { crop: circle(spot.u, spot.v, 0.02) })])
    const picture = await dome.picture()
    // A texel of the whole map is 6 pixels here.
    const blurred = Array.from({ length: 160 }, (_, x) => (160.5 + x) / 320).filter(
      (u) => picture.error(u, 0.5, RED) > 20 && picture.error(u, 0.5, GREEN) > 20,
    )
    expect(picture.error(0.5, 0.5, RED)).toBeLessThan(3)
    expect(picture.error(0.95, 0.5, GREEN)).toBeLessThan(3)
    expect(blurred.length).toBeLessThanOrEqual(3)

    await dome.pointAtPanel()
    await page.getByRole('button', { name: 'Test this computer' }).click()
    const report = page.getByRole('region', { name: 'Test of this computer' })
    await expect(report).toContainText('Graphics card: SwiftShader')
    await expect(report).toContainText('drawing in software')
    await expect(report.getByRole('row', { name: /^512 [\d.]+ fps$/ })).toBeVisible()
    await expectAccessible(page)
    await report.getByRole('button', { name: /Stop the test|Close/ }).click()
    await page.mouse.move(319, 239)
    await dome.request('Ping')
    await expect.poll(async () => (await dome.picture()).error(0.995, 0.5, GREEN)).toBeLessThan(3)
  },
)
