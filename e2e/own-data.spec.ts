import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { Importer } from '@/lib/server/imports/importer'
import { expect, test } from './support/dome-fixtures'
import { PHONE } from './support/fixtures'
import * as guest from './support/phone-steps'

const { button } = guest
const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url))
const VILLAGE = inRepository('lib/city/testing/fixtures/village.osm.pbf')

/** A quarter of the map to the north-west of the tower, and to the south-east, in UTM zone 31. */
const TREES = 'Träd 2026;;\r\nX;Y;Höjd\r\n263360;4987487;2,5\r\n263748;4987172;20,0\r\n'

async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([Uint8Array.from(bytes)], name))
      return transfer
    },
    [name, [...bytes]],
  )
  await page.dispatchEvent('main', 'dragenter', { dataTransfer })
  await expect(page.getByText('up to 1 GB')).toBeVisible()
  await page.dispatchEvent('main', 'drop', { dataTransfer })
}

test('a venue drops its data on the dashboard, and changes to its own city', async ({
  kupol,
  openDome,
  newDevice,
}) => {
  const dome = await openDome('view=table&quality=low&overlay=0', [640, 480])
  const desk = await newDevice({ reducedMotion: 'reduce' })
  await desk.goto(kupol.presenterUrl)
  await expect(button(desk, 'Next')).toBeVisible()
  const phone = await newDevice({ ...PHONE, reducedMotion: 'reduce' })
  await guest.join(phone, kupol.url, dome.client.state.code)
  const askForPlace = () =>
    dome.client.command('ask', { question: { id: 'where', kind: 'place', prompt: 'Where?' } })

  await test.step('a table from Excel lands by its coordinates, with a legend on the phones', async () => {
    await dome.client.command('goto', { scene: 'first-look' })
    await drop(desk, 'Träd.csv', Buffer.from(TREES, 'latin1'))
    await expect(
      desk.getByRole('alert').filter({ hasText: 'declares no coordinate system' }),
    ).toBeVisible()
    await desk.getByLabel('Coordinate system').fill('32631')
    await button(desk, 'Place it').click()
    await button(desk, 'Heat').click()
    await button(desk, 'Show on the dome').click()
    await expect(phone.getByRole('heading', { name: 'Höjd' })).toBeVisible()

    await dome.layers([{ id: 'trees', type: 'image', raster: 'träd', emission: 1 }])
    const { u, v } = (await dome.picture()).find([255, 233, 138], 12)
    expect([u, v]).toEqual([expect.closeTo(0.75, 2), expect.closeTo(0.75, 2)])
  })

  await test.step('the command adds to a running server, or says where the data is', async () => {
    const [near, far] = [join(kupol.data, 'near.csv'), join(kupol.data, 'far.csv')]
    writeFileSync(near, 'lat,lon\n45.001,0.001')
    writeFileSync(far, 'lat,lon\n45,1')
    const { code, stdout, stderr } = await kupol.run('dataset', 'add', far, near)
    expect([code, stderr]).toEqual([1, expect.stringContaining('79 km east of Tower')])
    expect(stdout).toContain('Added near.png')
    expect(await dome.layers([{ id: 'near', type: 'image', raster: 'near' }])).toEqual([''])
  })

  await test.step('a city is cut from an extract, and a failed import leaves it whole', async () => {
    const { stdout } = await kupol.run(
      'city',
      'add',
      'village',
      VILLAGE,
      '--centre',
      '0,0',
      '--width',
      '400',
    )
    expect(stdout).toMatch(
      /Reading[^]*\nRead\n[^]*\nSkipped\n[^]*2 buildings on 400 × 300 m[^]*preview\.png/,
    )
    const failed = await kupol.run('city', 'add', 'village', VILLAGE, '--centre', '10,10')
    expect([failed.code, failed.stderr]).toEqual([1, expect.stringContaining('has nothing from')])
    expect(readdirSync(join(kupol.data, 'cities')).sort()).toEqual(['tower', 'village'])
  })

  await test.step('the dome and the phones follow the dashboard to it, without a reload', async () => {
    await askForPlace()
    await expect(guest.cityMap(phone)).toBeVisible()
    await desk.getByRole('tab', { name: 'Setup' }).click()
    await expect(button(desk, /^Village/)).toBeDisabled()
    await dome.client.command('close')
    await dome.layers([{ id: 'water', type: 'image', raster: 'water', emission: 1 }])
    await dome.page.evaluate(() => (window.isSamePage = true))

    await button(desk, /^Village/).click()
    await button(desk, 'Change city').click()
    await expect(button(desk, /^Village/)).toHaveAttribute('aria-pressed', 'true')
    const seaward = async () => {
      const [red, , blue] = (await dome.glimpse()).at(0.95, 0.5)
      return blue - red
    }
    await expect.poll(seaward).toBeGreaterThan(100)
    expect(await dome.page.evaluate(() => window.isSamePage)).toBe(true)
    await askForPlace()
    await expect(phone.getByText('OpenStreetMap contributors')).toBeVisible()
  })
})

test('an import that outgrows its memory is refused, and leaves nothing behind', async ({
  idleKupol: { data },
}) => {
  const path = join(data, 'dense.geojson')
  writeFileSync(path, `{"type":"FeatureCollection","features":[${'[],'.repeat(5e6)}[]]}`)
  const cache = join(data, 'cache')
  const before = readdirSync(cache)
  const importer = new Importer({ packageRoot: inRepository(''), cache, heapMb: 64 })
  const order = { paths: [path], folder: join(data, 'dense'), options: { title: 'Dense' } }
  await expect(importer.run('city', order)).rejects.toThrow('more than the 64 MB of memory')
  expect(readdirSync(cache)).toEqual(before)
})
