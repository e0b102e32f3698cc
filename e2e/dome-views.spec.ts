import {
  BLUE,
  circle,
  color,
  expect,
  GREEN,
  hex,
  RED,
  TABLE,
  test,
  YELLOW,
} from './support/dome-fixtures'
import { showHills } from './support/hills'
import { readSigns, withClock } from './support/signs'

const QUADRANTS = { type: 'image', id: 'quadrants', raster: 'quadrants', emission: 1 }
const LOOKING_NORTH = { u: 0.5, v: 0.5, heading: 0, pitch: 50, distance: 400, seconds: 0 }

/** Seen upright and unmirrored, a code's top left corner is the one above and to the left. */
function expectUpright({ location }) {
  const { topLeftCorner, topRightCorner, bottomLeftCorner } = location
  const side = topRightCorner.x - topLeftCorner.x
  expect(side).toBeGreaterThan(0)
  expect(Math.abs(topRightCorner.y - topLeftCorner.y) / side).toBeLessThan(0.1)
  expect((bottomLeftCorner.y - topLeftCorner.y) / side).toBeCloseTo(1, 1)
}

test('a dome master is black outside its circle, and unmirrored with the front at the bottom', async ({
  openDome,
}) => {
  const dome = await openDome('view=dome&overlay=0&size=256', [256, 256])
  await dome.request('Camera', LOOKING_NORTH)
  await dome.layers([QUADRANTS])
  const master = await dome.picture()

  for (const [u, v] of [
    [0.02, 0.02],
    [0.13, 0.87],
    [0.87, 0.87],
    [0.99, 0.3],
  ]) {
    expect(master.at(u, v)).toEqual([0, 0, 0])
  }
  const [northWest, northEast, southWest, southEast] = [RED, GREEN, BLUE, YELLOW].map((color) =>
    master.find(color),
  )
  expect(Math.max(northWest.u, southWest.u)).toBeLessThan(0.5)
  expect(Math.min(northEast.u, southEast.u)).toBeGreaterThan(0.5)
  expect(northWest.v).toBeGreaterThan(0.5)
  expect(southWest.v).toBeGreaterThan(northWest.v)
})

test('hills cast shadows, also from off the map, and move nothing on the table', async ({
  kupol,
  openDome,
}) => {
  await showHills(kupol)
  const dome = await openDome(TABLE)
  const onSlope = color(RED, { crop: circle(0.15, 0.5, 0.04) })
  await dome.layers([color([255, 255, 255], { emission: 0 }), onSlope])
  const lightAt = async (solar_time) => {
    await dome.request('Light', { month: 3, day: 21, solar_time })
    const picture = await dome.picture()
    expect(picture.find(RED)).toMatchObject({
      u: expect.closeTo(0.15, 2),
      v: expect.closeTo(0.5, 2),
    })
    return (x, z) => picture.brightness(0.5 + x / 800, 0.5 + z / 600)
  }

  // All these spots are level. The sun is 10° up, a little south of east and then of west.
  const [belowMountain, belowHill, inTheOpen] = [
    [330, -110],
    [-55, -75],
    [-20, 270],
  ]
  const morning = await lightAt(7)
  expect(morning(...belowMountain)).toBeLessThan(morning(...inTheOpen) * 0.8)
  const evening = await lightAt(17)
  expect(evening(...belowHill)).toBeLessThan(evening(...inTheOpen) * 0.8)
  expect(evening(330, -250)).toBeGreaterThan(evening(...inTheOpen) * 0.95)
})

test('size fixes a master’s pixels in a window of any size', async ({ openDome }) => {
  const dome = await openDome('view=dome&size=333')
  await dome.picture()
  const canvas = dome.page.locator('canvas')
  expect(await canvas.evaluate(({ width, height }) => [width, height])).toEqual([333, 333])
  expect(await canvas.boundingBox()).toEqual({ x: 40, y: 0, width: 240, height: 240 })
})

test('the flat lobby shows a QR code that joins, and guests as they come', async ({
  kupol,
  openDome,
}) => {
  const dome = await openDome('', [800, 450])
  const { code, joinUrl } = dome.client.state
  await kupol.guest(code, '<b>Åsa</b> 李')
  await expect(dome.page.getByRole('list', { name: 'Guests' })).toHaveText('<b>Åsa</b> 李')
  expect((await dome.picture()).readQr()?.data).toBe(joinUrl)
})

test('from a seat, the QR codes on a 1024² master are upright and decode', async ({ openDome }) => {
  const dome = await openDome('view=dome', [1024, 1024], withClock)
  const { joinUrl } = dome.client.state
  await expect(dome.page.getByText('Be the first to join')).toBeAttached()
  /** What a phone sees that is aimed at the code's paper, or as high in the front. */
  async function aimedAtCode(fov, isAhead = false) {
    const master = await dome.glimpse()
    const { u, v } = master.find([213, 219, 232], 1)
    const azimuth = isAhead ? 0 : (Math.atan2(u - 0.5, v - 0.5) * 180) / Math.PI
    return master.fromSeat({ azimuth, altitude: 90 - 180 * Math.hypot(u - 0.5, v - 0.5), fov })
  }
  await dome.picture()
  const lobby = await aimedAtCode(64, true)
  expect(lobby.readQr()?.data).toBe(joinUrl)
  expectUpright(lobby.readQr())

  const options = [
    { id: 'a', label: 'A' },
    { id: 'b', label: 'B' },
  ]
  await dome.client.command('ask', {
    question: { id: 'q', kind: 'choice', prompt: 'Which?', options },
  })
  await expect(dome.page.getByText('Which?')).toBeAttached()
  await readSigns(dome)
  expect((await aimedAtCode(40)).readQr()?.data).toBe(joinUrl)
})

test('bars grow in their option’s colour, and give way to the winner and its legend', async ({
  kupol,
  openDome,
}) => {
  const dome = await openDome('view=table', [640, 480], withClock)
  const cues = [{ type: 'LayerRequest', layers: [{ type: 'image', id: 'n', raster: 'noise' }] }]
  const options = [
    { id: 'red', label: 'Red', color: hex(RED), cues },
    { id: 'blue', label: 'Blue', color: hex(BLUE) },
  ]
  await dome.client.command('ask', {
    question: { id: 'q', kind: 'choice', prompt: 'Which?', options },
  })
  for (const [name, value] of [
    ['Ada', 'red'],
    ['Bo', 'red'],
    ['Cy', 'blue'],
  ]) {
    await (await kupol.guest(dome.client.state.code, name)).answer('q', value)
  }
  await expect(dome.page.getByText('3 votes')).toBeAttached()
  const open = await readSigns(dome)
  expect(open.find(RED).share / open.find(BLUE).share).toBeCloseTo(2, 0)

  await dome.client.command('close')
  await expect(dome.page.getByText('You chose: Red')).toBeAttached()
  await expect(dome.page.getByRole('region', { name: 'Legend' })).toContainText(/estimate/i)
  expect((await readSigns(dome)).find(BLUE).share).toBe(0)
})
