import { join } from 'node:path'
import { sharp } from '@/lib/city/raster/sharp'
import { expect, PHONE, test } from './support/fixtures'
import { HOST_TOKEN } from './support/kupol'
import { button, choose, keepAwake } from './support/phone-steps'
import { Picture } from './support/picture'
import { readSigns, withClock } from './support/signs'

const SAMPLES = process.env.KUPOL_SAMPLES
/** Too small for the dome to compile lean shaders, which takes long without a GPU. */
const FLAT = { viewport: { width: 720, height: 405 } }
const TABLE = { viewport: { width: 800, height: 600 } }
/** Without a GPU, each page's animations take cores from the dome. */
const STILL = { reducedMotion: 'reduce' }

const writingOn = (dome) => dome.getByRole('region', { name: 'On the dome' })

const pictureOf = (page) => readSigns({ page, glimpse: () => Picture.ofDome(page) })

async function rasterOf(kupol, name) {
  const headers = { authorization: `Bearer ${HOST_TOKEN}` }
  const response = await fetch(`${kupol.loopback}/api/raster?name=${name}`, { headers })
  const image = sharp(Buffer.from(await response.arrayBuffer()))
  return Picture.decode(await image.resize(TABLE.viewport).png().toBuffer())
}

/** Of the spots where a raster is solid and even, the share that a table view shows in its colour. */
function agreement(table, raster) {
  const { width, height, data } = raster
  let [spots, agreeing] = [0, 0]
  for (let y = 2; y < height - 2; y++) {
    for (let x = 2; x < width - 2; x++) {
      const at = (dx, dy) => [(x + dx + 0.5) / width, (y + dy + 0.5) / height]
      const color = raster.at(...at(0, 0))
      const isLike = ([dx, dy]) =>
        data[((y + dy) * width + x + dx) * 4 + 3] === 255 && raster.error(...at(dx, dy), color) <= 2
      if (
        ![
          [-1, -1],
          [1, -1],
          [-1, 1],
          [1, 1],
        ].every(isLike)
      )
        continue
      spots++
      if (table.error(...at(0, 0), color) <= 6) agreeing++
    }
  }
  expect(spots).toBeGreaterThan(1000)
  return agreeing / spots
}

async function joinFrom(phone, url, name, code) {
  await keepAwake(phone)
  await phone.goto(url)
  if (code) await phone.getByLabel('Code').fill(code.toLowerCase())
  await phone.getByLabel('Name').fill(name)
  await button(phone, 'Join').click()
}

async function runShow(kupol, newDevice, credit) {
  const dome = await newDevice(FLAT)
  await withClock(dome)
  const presenter = await newDevice(STILL)
  const stillPhone = () => newDevice({ ...PHONE, ...STILL })
  const phones = [await newDevice(PHONE), await stillPhone(), await stillPhone()]
  const elsewhere = []
  for (const page of [dome, presenter, ...phones]) {
    page.on('request', (request) => {
      if (new URL(request.url()).origin !== kupol.url) elsewhere.push(request.url())
    })
  }

  await test.step('two guests scan the dome, and one types the code', async () => {
    await dome.goto(kupol.domeUrl())
    await expect(writingOn(dome)).toContainText('type the code')
    const scanned = (await pictureOf(dome)).readQr().data
    const code = scanned.slice(-4)
    expect(scanned).toBe(`${kupol.url}/j/${code}`)

    await joinFrom(phones[0], scanned, 'Ada')
    await joinFrom(phones[1], scanned, 'Björn')
    await joinFrom(phones[2], kupol.url, 'Noor', code)
    for (const shown of ['Ada', 'Björn', 'Noor', credit])
      await expect(writingOn(dome)).toContainText(shown)
    await presenter.goto(kupol.presenterUrl)
    for (const shown of [code, 'Noor']) {
      await expect(presenter.getByText(shown, { exact: true })).toBeVisible()
    }
  })

  await test.step('they vote, two to one', async () => {
    await dome.setViewportSize(TABLE.viewport)
    await dome.goto(kupol.domeUrl('view=table&quality=low'))
    await presenter
      .getByRole('navigation')
      .getByRole('button', { name: 'What the map knows' })
      .click()
    await button(presenter, 'Open question').click()
    await choose(phones[0], 'Parks and trees')
    await choose(phones[1], 'How tall it is')
    await choose(phones[2], 'How tall it is')
    await expect(dome.getByRole('list', { name: 'Votes' }).getByRole('listitem')).toHaveText([
      'Parks and trees: 1',
      'Rivers and water: 0',
      'How tall it is: 2',
    ])
  })

  await test.step('the close puts the winner on the city', async () => {
    await dome.goto(kupol.domeUrl('view=table&overlay=0'))
    await expect(presenter.getByText('Dome connected')).toBeVisible()
    const heights = await rasterOf(kupol, 'heights')
    expect(agreement(await pictureOf(dome), heights)).toBeLessThan(0.05)

    // At one against one, the dashboard would ask about the tie.
    await expect(presenter.getByText('3 of 3 answered')).toBeVisible()
    await button(presenter, 'Close question').click()
    for (const phone of phones) {
      await expect(phone.getByRole('heading', { level: 1 })).toContainText('How tall it is')
    }
    await expect.poll(async () => agreement(await pictureOf(dome), heights)).toBeGreaterThan(0.95)
  })

  expect(elsewhere.filter((url) => !url.startsWith('data:'))).toEqual([])
}

test('three phones vote, and the winning layer is on the built-in town', async ({
  kupol,
  newDevice,
}) => {
  await runShow(kupol, newDevice, 'fictional')
})

test('the same show runs on the Chicago Loop', async ({ idleKupol: kupol, newDevice }) => {
  test.skip(!SAMPLES, 'Set KUPOL_SAMPLES to run this on real data')
  const added = await kupol.run('city', 'add', 'chicago', join(SAMPLES, 'chicago-loop'), '--json')
  const summary = JSON.parse(added.stdout)
  expect(summary.buildings).toBeGreaterThan(1200)
  expect(summary.widthM / summary.heightM).toBeCloseTo(4 / 3)
  await runShow(await kupol.start('--city', 'chicago'), newDevice, 'OpenStreetMap contributors')
})

test('in mid-vote, the dome is reloaded, replaced, and outlives a killed server', async ({
  kupol,
  newDevice,
}) => {
  const size = { viewport: { width: 480, height: 270 } }
  const [dome, spare, phone] = [
    await newDevice(size),
    await newDevice(size),
    await newDevice({ ...PHONE, ...STILL }),
  ]
  for (const page of [dome, spare]) await withClock(page)
  const presenter = await kupol.client()
  await dome.goto(kupol.domeUrl())
  const { code } = await presenter.sees({ hostConnected: true })
  await joinFrom(phone, `${kupol.url}/j/${code}`, 'Ada')

  await presenter.command('goto', { scene: 'moving-in' })
  // As a touch table would, so that the picture is more than the scene's own cues.
  const layers = [
    // The water's ripples start anew in each page, so they are covered.
    { type: 'image', id: 'w', raster: 'water', emission: 1 },
    { type: 'image', id: 'n', raster: 'noise', emission: 1, crop: { type: 'circle' } },
  ]
  presenter.send({ type: 'LayerRequest', layers })
  await presenter.take({ type: 'LayerResponse', id: 'n', error: '' })
  const options = [
    { id: 'quiet', label: 'A quiet street' },
    { id: 'nature', label: 'Nature close by' },
  ]
  await presenter.command('ask', {
    question: { id: 'q', kind: 'choice', prompt: 'Which?', options },
  })
  await choose(phone, 'A quiet street')

  async function settledPicture(page) {
    await expect(writingOn(page)).toContainText('A quiet street: 1')
    await expect(writingOn(page)).toContainText('Road noise')
    await expect(writingOn(page)).toContainText(code)
    return (await pictureOf(page)).data
  }
  const before = await settledPicture(dome)
  async function expectSamePicture(page) {
    const after = await settledPicture(page)
    const changed = after.filter((value, at) => Math.abs(value - before[at]) > 4)
    expect(changed.length / before.length).toBeLessThan(0.001)
  }

  await dome.reload()
  await expectSamePicture(dome)

  await spare.goto(kupol.domeUrl())
  await expect(dome.getByText('Another dome took over')).toBeVisible()
  await expectSamePicture(spare)

  await kupol.stop('SIGKILL')
  await expect(spare.getByText('Reconnecting')).toBeVisible()
  await expect(phone.getByText('Reconnecting')).toBeVisible()
  await kupol.start()
  await expect(spare.getByText('Reconnecting')).toBeHidden()
  await expectSamePicture(spare)

  await choose(phone, 'Nature close by')
  const tally = { quiet: 0, nature: 1 }
  await (await kupol.client()).sees({ code, guests: 1, question: { open: true, tally } })
})
