import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { sharp } from '@/lib/city/raster/sharp'
import { button, expectAccessible, expectProjected, tab } from './support/desk-fixtures'
import { BLUE, drawPng, expect, GREEN, quadrantsPng, RED, test } from './support/dome-fixtures'
import { Picture } from './support/picture'

const SIDE = 160
const FILM = readFileSync(new URL('fixtures/red-then-green.mp4', import.meta.url))
const COMPRESSED = 30
const { PI, sin, cos, hypot } = Math
const radians = (degrees) => (degrees * PI) / 180

function addMedia(kupol, files) {
  mkdirSync(join(kupol.data, 'media'), { recursive: true })
  for (const [name, bytes] of Object.entries(files)) {
    writeFileSync(join(kupol.data, 'media', name), bytes)
  }
}

/** Directions are right, up and ahead. */
const colorOf = (direction) => direction.map((part) => Math.round(127.5 + 127.5 * part))
const raised = ([right, up, ahead], angle) => [
  right,
  up * cos(angle) + ahead * sin(angle),
  ahead * cos(angle) - up * sin(angle),
]

/** A 360° picture in which each direction has its own colour. */
const spherePng = () =>
  drawPng(512, 256, (u, v) => {
    const [azimuth, fromPole] = [(u + 1 / 1024 - 0.5) * 2 * PI, (v + 1 / 512) * PI]
    return colorOf([sin(azimuth) * sin(fromPole), cos(fromPole), cos(azimuth) * sin(fromPole)])
  })

/** Calls `errorAt` with each pixel inside the rim, and its direction from the seats of this dome. */
function worstOnDome({ fov, tilt }, errorAt) {
  let worst = 0
  for (let pixel = 0; pixel < SIDE ** 2; pixel++) {
    const [u, v] = [pixel % SIDE, Math.floor(pixel / SIDE)].map((at) => (at + 0.5) / SIDE)
    const radius = 2 * hypot(u - 0.5, v - 0.5)
    if (radius > 0.97) continue
    const fromPole = radius * radians(fov / 2)
    const [right, ahead] = [u, v].map((at) => ((2 * at - 1) / radius) * sin(fromPole))
    worst = Math.max(worst, errorAt(u, v, raised([right, cos(fromPole), ahead], -radians(tilt))))
  }
  return worst
}

const loseContext = (page) =>
  page.locator('canvas').evaluate((canvas) => {
    const gpu = canvas.getContext('webgl2').getExtension('WEBGL_lose_context')
    canvas.addEventListener('webglcontextlost', () => setTimeout(() => gpu.restoreContext()))
    gpu.loseContext()
    return new Promise((resolve) =>
      canvas.addEventListener('webglcontextrestored', () => resolve(0)),
    )
  })

test('masters, spheres, slides and films are drawn by direction, and fail alone', async ({
  kupol,
  openDome,
}) => {
  const noise = await drawPng(SIDE, SIDE, (u, v) =>
    [7919, 104_729, 1_299_709].map(
      (prime) => Math.round(prime * SIDE * (u + 13 * v * u + v)) % 256,
    ),
  )
  addMedia(kupol, {
    'noise.png': noise,
    'sphere.png': await spherePng(),
    'half.png': await drawPng(64, 64, (u) => [...BLUE, u < 0.5 ? 255 : 0]),
    // As a phone stores a picture that it took upright.
    'turned.jpg': await sharp(await quadrantsPng())
      .rotate(-90)
      .resize(480, 640, { kernel: 'nearest' })
      .withMetadata({ orientation: 6 })
      .jpeg({ quality: 100 })
      .toBuffer(),
    'film.mp4': FILM,
  })
  const shape = { fov: 200, tilt: 20 }
  const dome = await openDome('view=dome&fov=200&tilt=20&overlay=0&quality=low', [SIDE, SIDE])
  await dome.request('Camera', { orbit: 0, seconds: 0 })
  const city = await dome.picture()
  async function show(fields) {
    await dome.request('Media', { fade: 0, ...fields })
    return dome.picture()
  }

  await test.step('a master comes out pixel for pixel, also after the GPU has lost it', async () => {
    const [file, master] = [await Picture.decode(noise), await show({ name: 'noise.png' })]
    expect(worstOnDome(shape, (u, v) => master.error(u, v, file.at(u, v)))).toBeLessThanOrEqual(1)
    await loseContext(dome.page)
    expect((await dome.picture()).data.equals(master.data)).toBe(true)
  })

  await test.step('a sphere has no seam or pinch, with its back and its pole in sight', async () => {
    const sphere = await show({ name: 'sphere.png', heading: 180, tilt: 30 })
    const errorAt = (u, v, [right, up, ahead]) =>
      sphere.error(u, v, colorOf(raised([-right, up, -ahead], -radians(30))))
    expect(worstOnDome(shape, errorAt)).toBeLessThanOrEqual(2)
  })

  await test.step('a slide is flat and upright from the seats, and leaves the city', async () => {
    const slide = await show({ name: 'turned.jpg', altitude: 30, size: 90 })
    const file = await Picture.decode(await quadrantsPng())
    const errorAt = (u, v, direction) => {
      const [right, up, ahead] = raised(direction, -radians(30))
      const onSlide = [right / ahead, -up / ahead / 0.75]
      const sizes = onSlide.map(Math.abs)
      if (ahead < 0 || Math.max(...sizes) > 1.1) return slide.error(u, v, city.at(u, v))
      const isNearEdge = sizes.some((size) => size < 0.1 || size > 0.9)
      return isNearEdge ? 0 : slide.error(u, v, file.at(...onSlide.map((at) => at / 2 + 0.5)))
    }
    expect(worstOnDome(shape, errorAt)).toBeLessThanOrEqual(6)
  })

  await test.step('the city shows through what is transparent', async () => {
    const half = await show({ name: 'half.png', heading: 90, opacity: 0.5 })
    const mixed = city.at(0.5, 0.8).map((value, channel) => (value + BLUE[channel]) / 2)
    expect(half.error(0.5, 0.8, mixed)).toBeLessThanOrEqual(2)
    expect(half.at(0.5, 0.2)).toEqual(city.at(0.5, 0.2))
  })

  await test.step('a film seeks, plays to its end, and is there after a reload', async () => {
    const start = await show({ name: 'film.mp4', form: 'master', end: 'hold', paused: true })
    expect(start.error(0.5, 0.2, RED)).toBeLessThan(COMPRESSED)
    const end = await show({ seek: 0.7, paused: false })
    expect(end.error(0.5, 0.2, GREEN)).toBeLessThan(COMPRESSED)
    await dome.page.reload()
    await expect.poll(async () => (await dome.picture()).at(0.5, 0.2)).toEqual(end.at(0.5, 0.2))
  })

  await test.step('a missing file brings the city back, and tells the dashboard', async () => {
    expect((await show({ name: 'gone.png' })).at(0.5, 0.8)).toEqual(city.at(0.5, 0.8))
    await expect.poll(() => dome.client.state.problems.join()).toMatch(/could not show "gone.png"/)
  })
})

test('the dashboard shows, pauses and clears a film, and the editor cues a slide', async ({
  kupol,
  newDevice,
}) => {
  addMedia(kupol, { 'film.mp4': FILM, 'slide.png': await quadrantsPng() })
  await kupol.host()
  const table = await kupol.client()
  const desk = await newDevice({ viewport: { width: 1024, height: 768 }, reducedMotion: 'reduce' })
  await desk.goto(kupol.presenterUrl)
  const pick = (name) => desk.getByRole('button', { name }).dblclick()

  await tab(desk, 'Picture').click()
  await tab(desk, 'Media').click()
  await button(desk, 'Show a picture or film').click()
  await pick(/^film\.mp4/)
  await button(desk, 'Loop').click()
  await button(desk, 'Pause').click()
  await desk.getByRole('slider', { name: 'Position' }).fill('1.5')
  await expectProjected(table, { media: { name: 'film.mp4', paused: true, seek: 1.5 } })
  await expectAccessible(desk)
  await button(desk, 'Clear').click()
  await expect(desk.getByRole('region', { name: 'On the dome' })).toBeHidden()

  await tab(desk, 'Edit').click()
  await button(desk, 'New show').click()
  await desk.getByRole('textbox', { name: 'Title', exact: true }).fill('Slides')
  await button(desk, 'Start writing').click()
  await button(desk, 'Add a picture or film').click()
  await pick(/^slide\.png/)
  await desk.getByRole('slider', { name: 'Direction' }).fill('90')
  const preview = desk.getByRole('figure').locator('canvas')
  // It hangs on the audience's right, which is the right of the master too.
  const redOnPreview = async () => (await Picture.decode(await preview.screenshot())).find(RED).u
  await expect.poll(redOnPreview).toBeGreaterThan(0.65)
  await button(desk, 'Use this').click()
  await button(desk, 'Save').click()
  await expect(button(desk, 'Saved')).toBeVisible()
  const saved = JSON.parse(readFileSync(join(kupol.data, 'shows', 'slides.json'), 'utf8'))
  expect(saved.scenes[0].cues.at(-1)).toEqual({
    type: 'MediaRequest',
    name: 'slide.png',
    heading: 90,
  })
})
