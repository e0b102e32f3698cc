// Guards the looks of the built-in town. After a change that is meant, renew e2e/pictures with
// `npm test -- e2e dome-pictures --update-snapshots`, and look at them before committing.
import { expect, GREEN, hex, RED } from './support/dome-fixtures'
import { Picture } from './support/picture'
import { advance, settle, test } from './support/stopped-dome'

/** A pixel differs when it is about 5 of 255 levels off, and 1 pixel in 500 may. */
const TOLERANCE = { threshold: 0.02, maxDiffPixelRatio: 0.002 }

const SKYLINE = { u: 0.5, v: 0.5, span: 0.2, heading: 250, pitch: 12, orbit: 0, seconds: 0 }
const RIVER = { ...SKYLINE, u: 0.45, v: 0.69, span: 0.12, heading: 265, pitch: 25 }
const STREET = { u: 0.5, v: 0.5, eye: 1.7, heading: 250, seconds: 0 }
/** Where a master has its question. On the whole picture, a wrong bar would be too few pixels. */
const CARD = { x: 122, y: 185, width: 140, height: 70 }

async function expectPicture(dome, name, clip = undefined) {
  await settle(dome)
  expect.soft(await Picture.pngOfDome(dome.page, clip)).toMatchSnapshot(`${name}.png`, TOLERANCE)
}

async function setScene(dome, solar_time, camera) {
  dome.client.send({ type: 'CameraRequest', ...camera })
  await dome.request('Light', { solar_time })
}

test('the town keeps its looks by day, at dusk, at night, on the water and in the street', async ({
  openStoppedDome,
}) => {
  const dome = await openStoppedDome('overlay=0', [320, 180])
  await dome.request('Reset')
  for (const [name, hour, camera] of [
    ['day', 13, SKYLINE],
    ['dusk', 17.8, SKYLINE],
    ['night', 23, SKYLINE],
    ['water', 16, RIVER],
    ['street', 15, STREET],
  ]) {
    await setScene(dome, hour, camera)
    await expectPicture(dome, name)
  }
})

test('a plan, its proposals and a storm surge keep their looks', async ({ openStoppedDome }) => {
  const dome = await openStoppedDome('overlay=0', [320, 180])
  await dome.request('Reset')
  const changes = [
    { id: 'tower', kind: 'building', u: 0.6, v: 0.7, heightM: 70 },
    { id: 'park', kind: 'park', u: 0.55, v: 0.76 },
    { id: 'stop', kind: 'stop', u: 0.63, v: 0.75 },
    {
      id: 'bridge',
      kind: 'bridge',
      line: [
        [0.58, 0.66],
        [0.565, 0.58],
      ],
    },
  ]
  dome.client.send({ type: 'PlanRequest', changes })
  dome.client.send({ type: 'ProposalRequest', changes: [{ ...changes[0], u: 0.66, v: 0.72 }] })
  dome.client.send({ type: 'FloodRequest', levelM: 2 })
  await setScene(dome, 15, { ...SKYLINE, u: 0.61, v: 0.72, heading: 340, pitch: 35 })
  await expectPicture(dome, 'plan')
})

test('a master keeps its looks, alone and with a vote', async ({ kupol, openStoppedDome }) => {
  const dome = await openStoppedDome('view=dome', [384, 384])
  const { code } = await dome.client.sees({ hostConnected: true })
  const guests = []
  for (const name of ['Ann', 'Bo', 'Cy']) guests.push(await kupol.guest(code, name))
  // A locked room shows no join code, which differs in every run.
  await dome.client.command('lock', { on: true })
  await dome.request('Reset')
  await setScene(dome, 16.9, { ...SKYLINE, span: 0.6, pitch: 30 })
  await expect(dome.page.getByRole('region', { name: 'On the dome' })).not.toContainText(code)
  await expectPicture(dome, 'master')

  const options = [
    { id: 'park', label: 'A park', color: hex(GREEN) },
    { id: 'homes', label: 'Homes', color: hex(RED) },
  ]
  const question = { kind: 'choice', id: 'quay', prompt: 'What should the quay become?', options }
  await dome.client.command('ask', { question })
  await Promise.all(guests.map((guest, at) => guest.answer('quay', at ? 'park' : 'homes')))
  await expect(dome.page.getByRole('list', { name: 'Votes' })).toHaveText('A park: 2Homes: 1')
  await expectPicture(dome, 'vote', CARD)
})

test('two pages give the same picture of the same state at the same time', async ({
  openStoppedDome,
}) => {
  const open = (startMs) => openStoppedDome('overlay=0&quality=low', [160, 90], startMs)
  const layers = [{ type: 'flow', id: 'flow', raster: 'flow', flow: { texture: 'ripples' } }]
  async function loaded(dome) {
    // Traffic that was on before the city came starts over, and no reply says when it is back.
    await dome.request('LiveTraffic', { active: false })
    dome.client.forget({ type: 'LiveTrafficResponse' })
    dome.client.send({ type: 'LiveTrafficRequest', active: true })
    await dome.client.take({ type: 'LiveTrafficResponse', simulated: true })
    await expect.poll(async () => (await dome.status()).layers).toEqual(['flow'])
  }

  // One page sees the state come about, over frames of uneven length.
  const first = await open(0)
  first.client.send({ type: 'ResetRequest' })
  first.client.send({ type: 'LayerRequest', flush: true, layers })
  await setScene(first, 17.8, { ...RIVER, seconds: 5 })
  await loaded(first)
  for (const ms of [17, 433, 2050, 58_000]) await advance(first, ms)
  const earlier = await first.glimpse()
  await advance(first, 800)
  const expected = await first.glimpse()
  expect(expected.data.equals(earlier.data)).toBe(false)
  await first.page.close()
  await first.client.sees({ hostConnected: false })

  // The other opens much later, is told the state, and reaches that time in one frame.
  const second = await open(50_000)
  await loaded(second)
  await advance(second, 11_300)
  const { data } = await second.glimpse()
  const gaps = [...data].map((value, at) => Math.abs(value - expected.data[at])).filter(Boolean)
  // A few of the 57,600 values may round the other way.
  expect(gaps.length).toBeLessThan(60)
  expect(gaps.filter((gap) => gap > 1)).toEqual([])
})
