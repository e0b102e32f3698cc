import { copyFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { color, expect, GREEN, image, RED, test } from './support/dome-fixtures'

const LOOKING_DOWN = { u: 0.5, v: 0.5, heading: 0, pitch: 80, distance: 250, seconds: 0 }

/** The master mirrored left to right, at half strength, with the screen's top left cell dark. */
const FLIPPING_MESH = [-1, 0, 1]
  .flatMap((y) =>
    [-1, 0, 1].map((x) => [x, y, (1 - x) / 2, (y + 1) / 2, x < 0 && y > 0 ? -1 : 0.5]),
  )
  .reduce((text, node) => `${text}${node.join('\t')}\r\n`, '2\r\n3 3\r\n')

test('a mirror shows the master through its mesh, and says where a mesh is wrong', async ({
  kupol,
  openDome,
}) => {
  const mesh = join(kupol.data, 'Flip.data')
  writeFileSync(mesh, FLIPPING_MESH.replace('0\t0\t0.5', '0\tzero\t0.5'))
  const dome = await openDome('view=mirror&mesh=Flip.data&overlay=0', [400, 400])
  await expect(dome.page.getByText('Flip.data, line 5: value 4 is not a number')).toBeVisible()

  writeFileSync(mesh, FLIPPING_MESH)
  // Connecting tries again too, and may just have found the mended file.
  await dome.page
    .getByRole('button', { name: 'Try again' })
    .evaluateAll(([found]) => found?.click())
  await expect(dome.page.getByText('no warp mesh')).toBeHidden()
  await dome.request('Camera', LOOKING_DOWN)
  await dome.layers([image('Quadrants')])
  await expect(dome.page.getByRole('complementary')).toBeHidden()
  const warped = await dome.picture()
  const [northWest, northEast] = [RED, GREEN].map((rgb) =>
    warped.find(rgb.map((value) => value / 2)),
  )
  expect(northWest.u).toBeGreaterThan(0.55)
  expect(northEast.u).toBeLessThan(0.45)
  expect(warped.at(0.4, 0.4)).toEqual([0, 0, 0])
  expect(warped.brightness(0.6, 0.4)).toBeGreaterThan(0)
})

test('the standard 16:9 mesh puts the front of the dome at the bottom', async ({
  kupol,
  openDome,
}) => {
  const samples = process.env.KUPOL_SAMPLES
  test.skip(!samples, 'Set KUPOL_SAMPLES to a folder that has warp/standard_16x9.data.')
  copyFileSync(join(samples, 'warp/standard_16x9.data'), join(kupol.data, 'standard_16x9.data'))
  const dome = await openDome('view=mirror&overlay=0', [320, 180])
  await dome.request('Camera', LOOKING_DOWN)
  await dome.layers([color(GREEN)])
  const city = (await dome.picture()).find(GREEN, 60)
  expect(city.share).toBeGreaterThan(0.08)
  expect(city.u).toBeCloseTo(0.5, 1)
  expect(city.v).toBeGreaterThan(0.6)
})

test('the panel hides, changes the view without losing the show, and is remembered', async ({
  openDome,
}) => {
  const dome = await openDome('view=table&quality=low&overlay=0', [560, 600])
  const { page } = dome
  const panel = page.getByRole('complementary', { name: 'Dome settings' })
  await dome.request('Camera', LOOKING_DOWN)
  await dome.layers([color(GREEN)])
  await expect(panel).toBeHidden()

  await dome.pointAtPanel()
  await panel.getByRole('radio', { name: 'dome' }).check()
  await panel.getByRole('slider', { name: 'Tilt' }).fill('20')
  await panel.getByRole('switch', { name: 'Alignment grid' }).click()
  await panel.getByRole('button', { name: 'Full screen' }).click()
  await expect.poll(() => page.evaluate(() => document.fullscreenElement !== null)).toBe(true)
  await page.mouse.move(550, 590)
  await expect(panel).toBeHidden()

  const master = await dome.picture()
  expect(master.at(0.02, 0.1)).toEqual([0, 0, 0])
  expect(master.brightness(0.5, 0.5)).toBeGreaterThan(230)
  expect(
    master.find(
      GREEN.map((value) => value * 0.56),
      8,
    ).share,
  ).toBeGreaterThan(0.1)
  expect(dome.client.heard({ type: 'server_leave' })).toEqual([])

  await page.reload()
  await dome.pointAtPanel()
  await expect(panel.getByRole('radio', { name: 'dome' })).toBeChecked()
  await expect(panel.getByRole('slider', { name: 'Tilt' })).toHaveValue('20')
})
