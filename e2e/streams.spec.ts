import { once } from 'node:events'
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { WebSocket } from 'ws'
import {
  BLUE,
  circle,
  color,
  expect,
  GREEN,
  RED,
  TABLE,
  test,
  YELLOW,
} from './support/dome-fixtures'
import { holdBack } from './support/hold-back'
import { addLag } from './support/lag'
import { CLIENT_TOKEN, freePort, HOST_TOKEN } from './support/kupol'
import { canIsolate, PrivateNetwork } from './support/private-network'

const RUNTIME = process.env.KUPOL_TEST_NDI
const SENDER = fileURLToPath(new URL('./support/ndi-sender.js', import.meta.url))
/** NDI's codec and JPEG each move a colour by a few levels. */
const LOSS = 12
/** Chromium's own capture moves it further. */
const CAPTURE_LOSS = 32

const stream = (name, fields = {}) => ({
  type: 'ndi',
  id: 'live',
  ndi: { stream: name },
  emission: 1,
  ...fields,
})
const mixed = (a, b) => a.map((channel, at) => (channel + b[at]) / 2)

const expectColor = (dome, u, v, wanted, loss = LOSS) =>
  expect
    .poll(async () => (await dome.glimpse()).error(u, v, wanted), { intervals: [200] })
    .toBeLessThan(loss)

const withNdi = test.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the fixtures from the pattern.
  async network({}, use) {
    const network = await PrivateNetwork.open()
    await use(network)
    network.close()
  },

  async kupol({ idleKupol, cities, network }, use) {
    cpSync(cities, join(idleKupol.data, 'cities'), { recursive: true })
    idleKupol.prefix = network.prefix
    idleKupol.port = await freePort()
    await network.expose(idleKupol.port, idleKupol.data)
    await use(await idleKupol.start('--city', 'tower', '--ndi', RUNTIME))
  },
})

withNdi.describe(() => {
  withNdi.skip(!RUNTIME || !canIsolate(), 'Needs libndi in KUPOL_TEST_NDI, unshare, ip and socat')

  withNdi(
    'an NDI source is a layer like any other, and comes back by itself',
    async ({ openDome, network }) => {
      const send = () =>
        network.run(process.execPath, SENDER, RUNTIME, 'Test card', 'quadrants', '320', '240')
      const dome = await openDome(TABLE)
      const [, missing] = await dome.layers([color(YELLOW), stream('test card')])
      expect(missing).toMatch(/No NDI source is named "test card". Start its sender/)
      expect((await dome.status()).layers).not.toContain('live')

      const sender = send()
      await expectColor(dome, 0.25, 0.25, RED)
      const picture = await dome.glimpse()
      expect(picture.error(0.75, 0.25, GREEN)).toBeLessThan(LOSS)
      expect(picture.error(0.25, 0.75, mixed(BLUE, YELLOW))).toBeLessThan(LOSS)
      expect(picture.error(0.75, 0.75, YELLOW)).toBeLessThan(LOSS)
      await expect.poll(() => dome.client.state.problems).toEqual([])

      const change = { id: 'live', opacity: 0.5, crop: circle(0.25, 0.25, 0.15) }
      expect(await dome.layers([change], false)).toEqual([''])
      await expectColor(dome, 0.25, 0.25, mixed(RED, YELLOW))
      await expectColor(dome, 0.75, 0.25, YELLOW)

      sender.kill('SIGKILL')
      await expectColor(dome, 0.25, 0.25, YELLOW)
      await expect
        .poll(() => dome.client.state.problems.join())
        .toMatch(/could not show layer "live".*NDI source/)
      send()
      await expectColor(dome, 0.25, 0.25, mixed(RED, YELLOW))
    },
  )
})

test('a tab that is shared from the dashboard stands in for NDI', async ({
  kupol,
  openDome,
  playwright,
  launchOptions,
}) => {
  const dome = await openDome(TABLE)
  const [, missing] = await dome.layers([color(YELLOW), stream('Slides')])
  expect(missing).toMatch(/Nothing is shared as "Slides". NDI is off: install/)

  const args = [...launchOptions.args, '--auto-select-tab-capture-source-by-title=Talk']
  const browser = await playwright.chromium.launch({ ...launchOptions, args })
  const laptop = await browser.newContext({ reducedMotion: 'reduce' })
  const slides = await laptop.newPage()
  const showSlide = (rgb) =>
    slides.setContent(`<title>Talk</title><body style="background: rgb(${rgb})">`)
  await showSlide(RED)
  const desk = await laptop.newPage()
  await addLag(desk)
  await desk.goto(kupol.presenterUrl.replace(kupol.url, kupol.loopback))
  const share = desk.getByRole('button', { name: 'Share a tab or window' })
  const release = await holdBack(desk, '/api/rasters')
  await desk.getByRole('button', { name: 'Add a layer' }).click()
  // A list that came later would push the button from under a finger.
  await expect(desk.getByText('Listing the layers…')).toBeVisible()
  await expect(share).toBeHidden()
  release()
  await desk.getByLabel('The stream’s name').fill('slides')
  await share.click()
  await expect(desk.getByText('Your screen is the stream “slides”.')).toBeVisible()

  await expectColor(dome, 0.4, 0.4, RED, CAPTURE_LOSS)
  await showSlide(GREEN)
  await expectColor(dome, 0.4, 0.4, GREEN, CAPTURE_LOSS)
  await desk.getByRole('button', { name: 'Stop sharing' }).click()
  await expectColor(dome, 0.4, 0.4, YELLOW)
  await browser.close()
})

test('a missing NDI runtime is named in the reply and on the dashboard', async ({ idleKupol }) => {
  const kupol = await idleKupol.start('--ndi', join(idleKupol.data, 'no-such-library'))
  const socket = new WebSocket(kupol.relay.replace('/ws/', '/live/'))
  await once(socket, 'open')
  const problems = []
  socket.on('message', (data) => problems.push(JSON.parse(String(data)).problem))
  socket.send(
    JSON.stringify({ token: HOST_TOKEN, wants: 'stream', stream: 'Map', machine: 'Attic' }),
  )
  await expect
    .poll(() => problems.join())
    .toMatch(/runtime cannot be loaded. Install the NDI runtime/)

  const headers = { authorization: `Bearer ${CLIENT_TOKEN}` }
  const { links } = await (await fetch(`${kupol.loopback}/api/links`, { headers })).json()
  expect(links).toMatchObject([{ name: 'NDI', state: 'failed' }])
  socket.terminate()
  expect(await kupol.stop()).toBe(0)
})
