import { cpSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { sharp } from '@/lib/city/raster/sharp'
import { expect, test as base } from './fixtures'
import { Kupol } from './kupol'
import { Picture } from './picture'

export { expect }

export const [RED, GREEN, BLUE, YELLOW] = [
  [220, 40, 30],
  [0, 170, 85],
  [30, 60, 230],
  [240, 200, 20],
]

export const hex = (color) => `#${Buffer.from(color).toString('hex')}`

export const TABLE = 'view=table&overlay=0'

/** Layers that keep their exact colours. */
export const color = (rgb, fields = {}) => ({
  type: 'color',
  id: hex(rgb),
  color: hex(rgb),
  emission: 1,
  ...fields,
})
export const image = (raster, fields = {}) => ({
  type: 'image',
  id: raster,
  raster,
  emission: 1,
  ...fields,
})

export const circle = (u, v, radius) => ({ type: 'circle', circle: { u, v, radius } })

/** A PNG whose pixels `colorAt(u, v)` gives, as red, green, blue and perhaps alpha. */
export function drawPng(width, height, colorAt) {
  const pixels = Buffer.alloc(width * height * 4, 255)
  for (let at = 0; at < width * height; at++) {
    pixels.set(colorAt((at % width) / width, Math.floor(at / width) / height), at * 4)
  }
  return sharp(pixels, { raw: { width, height, channels: 4 } })
    .png()
    .toBuffer()
}

/** Red and green along the top, blue and yellow below. */
export function quadrantsPng() {
  return drawPng(64, 48, (u, v) => [RED, GREEN, BLUE, YELLOW][Math.round(u) + 2 * Math.round(v)])
}

/** An 800 by 600 m plain at 45° north, with a tower 80 m wide and high in its middle. */
export function towerCity() {
  function building(east, north, half, height) {
    const corners = [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
      [-1, -1],
    ]
    const ring = corners.map(([x, y]) => [
      (east + x * half) / 78_847,
      45 + (north + y * half) / 111_132,
    ])
    const geometry = { type: 'Polygon', coordinates: [ring] }
    return { type: 'Feature', properties: { building: 'yes', height }, geometry }
  }
  const features = [
    building(0, 0, 40, '80'),
    building(-395, -295, 5, '4'),
    building(395, 295, 5, '4'),
  ]
  return JSON.stringify({ type: 'FeatureCollection', features })
}

/** A dome page, and a client that commands it. */
class Dome {
  constructor(
    readonly page,
    readonly client,
  ) {}

  /** Returns each layer's error. */
  async layers(layers, flush = true) {
    this.client.send({ type: 'LayerRequest', flush, layers })
    const errors = []
    for (const { id } of layers)
      errors.push((await this.client.take({ type: 'LayerResponse', id })).error)
    return errors
  }

  /** Sends a request such as `Light`, and waits until the dome has taken it. */
  async request(name, fields = {}) {
    this.client.send({ type: `${name}Request`, ...fields })
    await this.client.take({ type: `${name}Response` })
    // Clients hear the responses to the director's cues too, so that one may not have been ours.
    if (name !== 'Ping') await this.request('Ping')
  }

  async picture() {
    await expect(this.page.locator('main')).toHaveAttribute('data-settled', 'true')
    return this.glimpse()
  }

  /** The picture as it is now, moving or not. */
  async glimpse() {
    return Picture.ofDome(this.page)
  }

  /** A mouse that rests on the operator's panel keeps it open. */
  async pointAtPanel() {
    const { mouse } = this.page
    const panel = this.page.getByRole('complementary', { name: 'Dome settings' })
    await expect(async () => {
      await mouse.move(60, 40, { steps: 3 })
      await mouse.move(70, 40)
      await expect(panel).toBeVisible({ timeout: 500 })
    }).toPass()
    await mouse.move(80, 40)
  }

  async status() {
    // A dashboard asks too, and every client hears its answers.
    this.client.forget({ type: 'StatusResponse' })
    this.client.send({ type: 'StatusRequest' })
    return this.client.take({ type: 'StatusResponse' })
  }
}

export function addDataset(kupol, name, bytes) {
  const path = join(kupol.data, 'datasets', name)
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, bytes)
}

export const test = base.extend({
  /** The folder of cities that has the tower, imported once for all tests. */
  cities: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads the fixtures from the pattern.
    async ({}, use) => {
      const importer = new Kupol()
      const source = join(importer.data, 'buildings.geojson')
      writeFileSync(source, towerCity())
      expect(await importer.run('city', 'add', 'tower', source)).toMatchObject({ code: 0 })
      await use(join(importer.data, 'cities'))
      await importer.dispose()
    },
    { scope: 'worker' },
  ],

  /** A running server with the tower for its city, and `Quadrants.png` among its datasets. */
  async kupol({ idleKupol, cities }, use) {
    cpSync(cities, join(idleKupol.data, 'cities'), { recursive: true })
    addDataset(idleKupol, 'Quadrants.png', await quadrantsPng())
    addDataset(idleKupol, 'Broken.png', 'not a picture')
    await use(await idleKupol.start('--city', 'tower'))
  },

  /** `prepare` gets the page before it loads. */
  async openDome({ kupol, newDevice }, use) {
    await use(async (query, [width, height] = [320, 240], prepare = undefined) => {
      const page = await newDevice({ viewport: { width, height } })
      await prepare?.(page)
      const client = await kupol.client()
      // With `auto`, the pixels of a moving picture would depend on the machine's speed.
      await page.goto(kupol.domeUrl(query.includes('quality=') ? query : `${query}&quality=high`))
      await client.sees({ hostConnected: true })
      return new Dome(page, client)
    })
  },
})
