import { button } from './support/desk-fixtures'
import { BLUE, color, expect, image, RED, TABLE, test, YELLOW } from './support/dome-fixtures'
import { Picture } from './support/picture'

const TINY = [96, 72]

test('a display goes on without the host, and the dashboard lists it and shows the picture', async ({
  kupol,
  newDevice,
  openDome,
}) => {
  const dome = await openDome(`${TABLE}&quality=low`, TINY)
  await dome.layers([image('Quadrants.png')])
  const display = await openDome(`${TABLE}&quality=low&display=1&name=<i>Foyer</i>`, TINY)
  const desk = await newDevice({ reducedMotion: 'reduce', viewport: { width: 640, height: 600 } })
  await desk.goto(kupol.presenterUrl)

  const liveView = desk.getByRole('img', { name: 'What the dome shows' })
  async function liveError(u, v, rgb) {
    const jpeg = Buffer.from((await liveView.getAttribute('src')).split(',')[1], 'base64')
    return (await Picture.decode(jpeg)).error(u, v, rgb)
  }
  await expect.poll(() => liveError(0.25, 0.25, RED)).toBeLessThan(20)
  expect(await liveError(0.75, 0.75, YELLOW)).toBeLessThan(20)
  await expect(dome.page.locator('main')).toHaveAttribute('data-settled', 'true')

  await button(desk, '1 display').click()
  await expect(desk.getByRole('region', { name: 'Displays' }).getByRole('listitem')).toHaveText(
    /^<i>Foyer<\/i>Drawingtable · 96 × 72 · /,
  )
  expect((await display.picture()).error(0.25, 0.25, RED)).toBeLessThan(5)

  await dome.page.close()
  await display.client.sees({ hostConnected: false })
  display.client.send({ type: 'LayerRequest', layers: [color(BLUE)] })
  await expect.poll(async () => (await display.glimpse()).error(0.25, 0.25, BLUE)).toBeLessThan(5)
  await expect.poll(() => liveError(0.25, 0.25, BLUE)).toBeLessThan(20)

  await button(desk, 'Switch the live view off').click()
  await expect(liveView).toBeHidden()
  expect(await desk.evaluate(() => localStorage['kupol.live-view'])).toBe('off')
})
