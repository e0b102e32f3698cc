import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { sharp } from '@/lib/city/raster/sharp'
import { BLUE, expect, GREEN, hex, RED, test, YELLOW } from './support/dome-fixtures'
import { readSigns, withClock } from './support/signs'

const OPTIONS = [
  { id: 'park', label: { en: 'A park', sv: 'En park' }, color: hex(GREEN) },
  { id: 'homes', label: 'Homes', color: hex(RED) },
]
const BLACK = { type: 'color', id: 'black', color: '#000000', emission: 1 }

const writingOn = (dome) => dome.page.getByRole('region', { name: 'On the dome' })

async function seat(kupol, dome, names) {
  const { code } = await dome.client.sees({ hostConnected: true })
  return Promise.all(names.map((name) => kupol.guest(code, name)))
}

async function ask(dome, guests, question, answers) {
  const asked = { id: question.kind, prompt: 'What now?', ...question }
  expect(await dome.client.command('ask', { question: asked })).toBe('')
  await Promise.all(answers.map((answer, at) => guests[at].answer(asked.id, answer)))
}

/** The pixels that pass a test, from -1 to 1 with y down. */
function spots(picture, passes) {
  const found = []
  for (let y = 0.5; y < picture.height; y++) {
    for (let x = 0.5; x < picture.width; x++) {
      const [u, v] = [x / picture.width, y / picture.height]
      if (passes(picture.at(u, v), u, v)) found.push({ x: u * 2 - 1, y: v * 2 - 1 })
    }
  }
  return found
}

test('hidden votes become bars at the reveal, and every kind is written out', async ({
  kupol,
  openDome,
}) => {
  const dome = await openDome('', [800, 450], withClock)
  const writing = writingOn(dome)
  const guests = await seat(kupol, dome, ['Ann', 'Bo', 'Cy', 'Di'])
  const votes = ['park', 'park', 'park', 'homes']

  await ask(dome, guests, { kind: 'choice', id: 'live', options: OPTIONS }, votes)
  await expect(writing).toContainText('A park: 3Homes: 1')
  const bars = await readSigns(dome)
  const ratio = bars.find(GREEN).share / bars.find(RED).share
  expect(ratio).toBeGreaterThan(2.4)
  expect(ratio).toBeLessThan(3.6)

  await ask(dome, guests, { kind: 'choice', options: OPTIONS, hidden: true }, votes)
  await dome.client.command('close')
  await expect(writing).toContainText('The results are coming4 votes')
  expect((await readSigns(dome)).find(GREEN).share).toBe(0)
  await dome.client.command('reveal')
  await expect(writing).toContainText('You chose: A park')
  expect((await readSigns(dome)).find(GREEN).share).toBeGreaterThan(0)

  const quiz = { kind: 'quiz', options: OPTIONS, correct: 'homes', explanation: 'It is zoned.' }
  await ask(dome, guests, { ...quiz, seconds: 600 }, votes)
  await expect(writing).toContainText('A parkHomes4 answersTime limit: 600 seconds')
  await dome.client.command('close')
  await expect(writing).toContainText(/The right answer: Homes.*It is zoned\.Di: \d/)

  await ask(dome, guests, { kind: 'rank', options: OPTIONS }, [['homes', 'park']])
  await expect(writing).toContainText('HomesA park1 answer')
  const sun = { kind: 'scale', min: 6, max: 18, step: 0.5, drives: { target: 'sun' } }
  await ask(dome, guests, sun, [9, 13.5, 17])
  await expect(writing).toContainText('Median: 13:30')

  await guests[0].post('key', 'Why a tower?')
  await expect.poll(() => dome.client.state.posts).toHaveLength(1)
  await dome.client.command('feature', { post: dome.client.state.posts[0].id })
  await dome.client.command('steerRandom')
  await dome.client.command('configure', { settings: { language: 'sv' } })
  await expect(writing).toContainText(/Från publiken: Why a tower\?\w+ styr.*skriv koden/)
  await dome.client.command('lock', { on: true })
  await expect(writing).not.toContainText('skriv koden')
  await dome.client.command('rehearse', { guests: 1 })
  await expect(writing).toContainText('Repetition')
})

test('on a master, words keep to the safe area and reactions rise to the zenith', async ({
  kupol,
  openDome,
}) => {
  const dome = await openDome('view=dome&quality=high', [400, 400], withClock)
  const guests = await seat(kupol, dome, ['Ann', 'Bo', 'Cy'])
  await dome.client.command('configure', { settings: { approval: false } })
  await dome.request('Camera', { orbit: 0, seconds: 0 })
  await dome.layers([BLACK])
  const lobby = await dome.picture()
  await ask(dome, guests, { kind: 'words' }, ['green', 'green', 'somewhere to swim'])
  await expect(writingOn(dome)).toContainText('green: 2somewhere to swim: 1')

  const still = await readSigns(dome)
  const commonest = spots(still, ([red, green, blue]) => red > 240 && green > 180 && blue < 125)
  expect(commonest.length).toBeGreaterThan(12)
  // The page's own notices come and go in the corners.
  const changed = spots(still, (color, u, v) => lobby.error(u, v, color) > 60).filter(
    ({ x, y }) => Math.hypot(x, y) < 0.98,
  )
  const [azimuths, altitudes] = [
    changed.map(({ x, y }) => (Math.abs(Math.atan2(x, y)) * 180) / Math.PI),
    changed.map(({ x, y }) => 90 - 90 * Math.hypot(x, y)),
  ]

  expect(changed.length).toBeGreaterThan(500)
  expect(Math.max(...azimuths)).toBeLessThan(66)
  expect(Math.min(...altitudes)).toBeGreaterThan(7)
  expect(Math.max(...altitudes)).toBeLessThan(75)

  // With the page's clock stopped, a slow machine sees the same frames as a fast one.
  await dome.page.clock.pauseAt((await dome.page.evaluate(() => Date.now())) + 60_000)
  guests[0].send({ type: 'ReactionRequest', reaction: 'heart' })
  await dome.client.take({ type: 'ShowReactions' })
  await expect(dome.page.locator('main')).toHaveAttribute('data-settled', 'false')
  async function heartAfter(ms) {
    await dome.page.clock.fastForward(ms)
    await dome.page.evaluate(() => document.fonts.ready)
    await dome.page.clock.runFor(40)
    const picture = await dome.glimpse()
    const isNew = (color, u, v) => color[0] > 180 && color[1] < 90 && still.error(u, v, color) > 60
    const heart = spots(picture, isNew)
    expect(heart.length).toBeGreaterThan(20)
    return heart.reduce((sum, { x, y }) => sum + Math.hypot(x, y), 0) / heart.length
  }
  const low = await heartAfter(600)
  expect(low).toBeGreaterThan(0.65)
  expect(await heartAfter(1800)).toBeLessThan(low - 0.25)
  await dome.page.clock.fastForward(3000)
  await dome.page.clock.runFor(40)
  expect((await dome.picture()).data.equals(still.data)).toBe(true)
})

test('options have their pictures, and one that cannot be loaded fails alone', async ({
  kupol,
  openDome,
}) => {
  mkdirSync(join(kupol.data, 'media'), { recursive: true })
  for (const [name, color] of Object.entries({ park: BLUE, homes: YELLOW })) {
    const create = { width: 90, height: 60, channels: 3, background: hex(color) }
    await sharp({ create }).toFile(join(kupol.data, 'media', `${name}.png`))
  }
  const dome = await openDome('view=table', [800, 450], withClock)
  const breakIt = (route) => route.fulfill({ body: 'not a picture' })
  await dome.page.route('**/api/media/file/**', breakIt, { times: 1 })
  const guests = await seat(kupol, dome, ['Ann'])
  const options = OPTIONS.map((option) => ({ ...option, picture: `${option.id}.png` }))
  await ask(dome, guests, { kind: 'choice', options }, ['homes'])
  await expect(writingOn(dome)).toContainText('Homes: 1')

  const read = await readSigns(dome)
  const [broken, whole] = [BLUE, YELLOW].map((color) => read.find(color, 8).share).sort()
  expect(broken).toBe(0)
  expect(whole).toBeGreaterThan(0.005)
  expect(read.find(RED).share).toBeGreaterThan(0)
})

test('a blackout hides the city too, also without an overlay', async ({ openDome }) => {
  const dome = await openDome('overlay=0', [160, 120])
  const lit = async () => spots(await dome.picture(), (color) => Math.max(...color) > 0).length
  await dome.request('Camera', { orbit: 0, seconds: 0 })
  expect(await lit()).toBeGreaterThan(10_000)
  await dome.client.command('blackout', { on: true })
  await expect.poll(lit).toBe(0)
  await dome.client.command('blackout', { on: false })
  await expect.poll(lit).toBeGreaterThan(10_000)
})

test('fonts for other scripts come from the server, when a name needs them', async ({
  kupol,
  openDome,
}) => {
  const dome = await openDome('', [960, 540])
  const loaded = () =>
    dome.page.evaluate(() => {
      const faces = [...document.fonts].filter(({ status }) => status === 'loaded')
      const families = faces.map(({ family }) => family.replace(/"|Noto Sans | Variable/g, ''))
      return [...new Set(families)].sort()
    })
  await dome.request('Camera', { orbit: 0, seconds: 0 })
  await dome.picture()
  expect(await loaded()).toEqual(['Inter', 'Outfit'])

  await seat(kupol, dome, ['李明', 'محمد', 'สมชาย', 'Ann 💚'])
  await expect(writingOn(dome).getByRole('listitem')).toHaveCount(4)
  const picture = await dome.picture()
  expect(await loaded()).toEqual(['Arabic', 'Inter', 'Kupol Emoji', 'Outfit', 'SC', 'Thai'])
  const isHeart = ([red, green, blue], u) => u < 0.45 && green > 160 && red < 140 && blue < 90
  expect(spots(picture, isHeart).length).toBeGreaterThan(30)
})
