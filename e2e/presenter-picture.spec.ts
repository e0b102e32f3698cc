import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { sharp } from '@/lib/city/raster/sharp'
import {
  button,
  dragTo,
  expectAccessible,
  expectProjected,
  mapOf,
  near,
  pointOn,
  tab,
  test,
} from './support/desk-fixtures'
import { expect } from './support/fixtures'
import { SLOW_RENDERING } from './support/lag'
import { Picture } from './support/picture'

const RED = [255, 0, 0]
const GREEN = [0, 255, 0]
const BLUE = [0, 0, 255]

const slider = (page, name) => page.getByRole('slider', { name })
const stackOf = (page) => page.getByRole('list', { name: 'Layers' }).getByRole('listitem')

async function expectColors(page, ...spots) {
  await expect(async () => {
    const picture = await Picture.decode(await mapOf(page).screenshot())
    expect(spots.map(([u, v]) => picture.at(u, v))).toEqual(spots.map(([, , color]) => color))
  }).toPass()
}

test('the map shows the layers, which can be added, cropped, reordered and removed', async ({
  kupol,
  newDesk,
  table,
}) => {
  const desk = await newDesk(SLOW_RENDERING)
  mkdirSync(join(kupol.data, 'datasets', 'Plans'), { recursive: true })
  await sharp({ create: { width: 2000, height: 1500, channels: 3, background: '#ff0000' } }).toFile(
    join(kupol.data, 'datasets', 'Plans', 'Röd zon.png'),
  )
  const corner = { x: 0.875, y: 0.125, scale: 0.25 }
  const layers = [
    { type: 'image', id: 'Red', raster: 'Plans/Röd zon' },
    { type: 'color', id: 'Blue', color: '#0000ff', geometry: corner },
  ]
  table.send({ type: 'LayerRequest', layers })
  await expectColors(desk, [0.2, 0.8, RED], [0.9, 0.1, BLUE], [0.7, 0.1, RED])

  await button(desk, 'Add a layer').click()
  await button(desk, 'A colour').click()
  await desk.getByLabel('Another colour').fill('#00ff00')
  await slider(desk, 'Opacity').fill('1')
  await expectColors(desk, [0.2, 0.8, GREEN], [0.9, 0.1, GREEN])
  await button(desk, 'Move down').click()
  await expect(stackOf(desk)).toContainText(['Blue', 'Colour', 'Röd zon'])

  await button(desk, 'Slice').click()
  await dragTo(desk, 'East edge of the crop', 0.3, 0.5)
  await expectColors(desk, [0.2, 0.8, GREEN], [0.4, 0.8, RED], [0.9, 0.1, BLUE])
  await desk.keyboard.press('Tab')
  await expect(button(desk, 'North edge of the crop')).toBeFocused()
  await desk.keyboard.press('Shift+ArrowDown')
  await desk.keyboard.press('ArrowDown')
  const slice = { min_u: 0, max_u: near(0.3), min_v: 0.11, max_v: 1 }
  await expectProjected(table, { layers: [{}, { crop: { slice } }, {}] })

  await button(desk, 'Circle').click()
  await desk.mouse.click(...(await pointOn(mapOf(desk), 0.25, 0.7)))
  await dragTo(desk, 'Rim of the crop', 0.4, 0.7)
  const circle = { u: near(0.25), v: near(0.7), radius: near(0.15) }
  await expectProjected(table, { layers: [{}, { crop: { circle } }, {}] })
  // Round on the ground: on a 4:3 map it reaches 0.2 of the height.
  await expectColors(desk, [0.25, 0.87, GREEN], [0.25, 0.93, RED], [0.07, 0.7, RED])

  await expectAccessible(desk)

  await button(desk, 'Whole').click()
  await slider(desk, 'Opacity').fill('0.2')
  await slider(desk, 'Emission').fill('2')
  await expectProjected(table, { layers: [{}, { opacity: 0.2, emission: 2 }, {}] })
  await expectColors(desk, [0.2, 0.8, [204, 51, 0]])
  await button(desk, 'Remove layer').click()
  await expectProjected(table, { layers: [{ id: 'Red' }, { id: 'Blue' }], markers: [] })

  await button(desk, 'Add a layer').click()
  await desk.getByLabel('Find a layer').fill('RÖD')
  await desk.getByRole('region', { name: 'Add a layer' }).getByRole('listitem').click()
  await expectProjected(table, { layers: [{}, {}, { type: 'image', raster: 'Plans/Röd zon.png' }] })
  await expectColors(desk, [0.9, 0.1, RED])

  await button(desk, 'Add a layer').click()
  await button(desk, 'rain').click()
  await expectProjected(table, { layers: [{}, {}, {}, { type: 'movie', raster: 'rain' }] })
  await expect(stackOf(desk).first().locator('img')).toBeVisible()
})

test('markers, the sun and the camera follow a finger, and the other presenter', async ({
  desk,
  newDesk,
  table,
  dome,
}) => {
  const tablet = await newDesk({ viewport: { width: 820, height: 1180 }, hasTouch: true })
  await tablet.touchscreen.tap(...(await pointOn(mapOf(tablet), 0.2, 0.3)))
  await dome.take({ type: 'SetMapMarkerRequest' })
  await expectProjected(table, { markers: [{ u: near(0.2), v: near(0.3) }] })
  await dragTo(desk, 'Move Marker', 0.7, 0.8)
  await expectColors(tablet, [0.7, 0.8, [255, 196, 107]])
  await desk.keyboard.press('Delete')
  await expect(button(tablet, 'Move Marker')).toBeHidden()

  for (const page of [desk, tablet]) await tab(page, 'Sun').click()
  await desk.mouse.move(...(await pointOn(slider(desk, 'Time'), 0.3, 0.5)))
  await desk.mouse.down()
  await desk.mouse.move(...(await pointOn(slider(desk, 'Time'), 1.1, 0.5)), { steps: 10 })
  await expect(slider(tablet, 'Time')).toHaveValue('24')
  // The slider stays under the finger, whatever others do, and gives in once it is let go.
  await slider(tablet, 'Time').fill('6')
  await button(tablet, '21 Jun').click()
  await expect(slider(desk, 'Date')).toHaveAttribute('aria-valuetext', '21 Jun')
  await expect(slider(desk, 'Time')).toHaveValue('24')
  await desk.mouse.up()
  await expect(slider(desk, 'Time')).toHaveValue('6')

  await tab(tablet, 'Camera').click()
  await tablet.touchscreen.tap(...(await pointOn(mapOf(tablet), 0.8, 0.2)))
  await slider(tablet, 'Heading').fill('270')
  await expectProjected(table, {
    camera: { u: near(0.8), v: near(0.2), heading: 270 },
    light: { month: 6, day: 21, solar_time: 6 },
    markers: [],
  })
})
