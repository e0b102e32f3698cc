import { expect, hex, RED, test } from './support/dome-fixtures'
import { CLIENT_TOKEN } from './support/kupol'

const ALL_RED = [{ type: 'color', id: 'red', color: hex(RED), emission: 1 }]

test('a replaced dome waits for a click', async ({ kupol, openDome }) => {
  const { page } = await openDome('')
  const rival = await kupol.host()
  await expect(page.getByText('Another dome took over')).toBeVisible()
  await page.getByRole('button', { name: 'Show it here' }).click()
  await rival.take({ type: 'server_disconnect' })
  await expect(page.getByText('Another dome took over')).toBeHidden()
})

test('the city stays while the server is away, and changes if the server’s has', async ({
  kupol,
  openDome,
}) => {
  const dome = await openDome('view=table')
  await dome.layers(ALL_RED)
  await kupol.stop()
  await expect(dome.page.getByText('Reconnecting…')).toBeVisible()
  expect((await dome.picture()).error(0.5, 0.6, RED)).toBeLessThanOrEqual(4)

  // Any flag replaces --city, which leaves the built-in town.
  await kupol.start('--max-guests', '10')
  await expect(dome.page.getByRole('region', { name: 'On the dome' })).toContainText(/fictional/i)
})

test('a city that fails to load is explained, to clients too, and can be tried again', async ({
  openDome,
}) => {
  const dome = await openDome('view=table', [480, 480], (page) =>
    page.route('**/tiles.bin', (route) => route.fulfill({ body: 'not a mesh' })),
  )
  await expect(dome.page.getByText('tiles.bin is damaged')).toBeVisible()
  expect(await dome.layers(ALL_RED)).toEqual([expect.stringContaining('tiles.bin is damaged')])

  await dome.page.unrouteAll()
  await dome.page.getByRole('button', { name: 'Try again' }).click()
  await expect(dome.page.locator('main')).toHaveAttribute('data-settled', 'true')
})

test('the picture comes back after the GPU has lost it, with the browser’s help or without', async ({
  openDome,
}) => {
  const dome = await openDome('view=table&overlay=0')
  await dome.layers([{ type: 'image', id: 'quadrants', raster: 'quadrants', opacity: 0.5 }])
  const before = await dome.picture()
  await dome.page.locator('canvas').evaluate(async (canvas) => {
    const event = (name) => new Promise((resolve) => canvas.addEventListener(name, resolve))
    const gpu = canvas.getContext('webgl2').getExtension('WEBGL_lose_context')
    gpu.loseContext()
    await event('webglcontextlost')
    setTimeout(() => gpu.restoreContext())
    await event('webglcontextrestored')
  })
  expect((await dome.picture()).data.equals(before.data)).toBe(true)

  const lost = await dome.page.locator('canvas').elementHandle()
  await lost.evaluate((canvas) =>
    canvas.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext(),
  )
  await lost.waitForElementState('hidden')
  await expect.poll(async () => (await dome.picture()).data.equals(before.data)).toBe(true)
})

test('a page that cannot be the dome says why, and leaves the real one alone', async ({
  kupol,
  newDevice,
}) => {
  const host = await kupol.host()
  const page = await newDevice({ viewport: { width: 480, height: 480 } })

  await page.goto(kupol.domeUrl('view=globe'))
  await expect(page.getByText('“view” must be flat, dome, mirror, table or panorama')).toBeVisible()

  await page.goto(`${kupol.url}/dome?view=table#token=${CLIENT_TOKEN}`)
  await expect(page.getByText('That is a client token, not a host token')).toBeVisible()

  await page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null))
  await page.goto(kupol.domeUrl())
  await expect(page.getByText('The dome needs WebGL 2')).toBeVisible()

  await host.sync()
  expect(host.heard({ type: 'server_disconnect' })).toEqual([])
})
