import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'jsonc-parser'
import {
  button,
  expectAccessible,
  expectProjected,
  mapOf,
  near,
  pictureOf,
  pointOn,
  tab,
  test,
} from './support/desk-fixtures'
import { expect } from './support/fixtures'

const TABLET = { viewport: { width: 820, height: 1180 }, hasTouch: true }

test('a finger takes the room into the street and back up, and draws a scene’s path', async ({
  kupol,
  dome,
  table,
  newDesk,
}) => {
  const tablet = await newDesk(TABLET)
  const touch = async (map, u, v) => tablet.touchscreen.tap(...(await pointOn(map, u, v)))

  await test.step('on the dashboard', async () => {
    await tab(tablet, 'Camera').tap()
    await button(tablet, 'Stand there').tap()
    await button(tablet, 'Where the camera looks').tap()
    await expectProjected(table, { camera: { eye: 1.7 } })
    await touch(mapOf(tablet), 0.2, 0.3)
    await expectProjected(table, { camera: { u: near(0.2), v: near(0.3), eye: 1.7 } })
    await tablet.getByRole('slider', { name: 'Look up' }).fill('30')
    await expectProjected(table, { camera: { eye: 1.7, lookUp: 30 } })
    await expectAccessible(tablet)

    await button(tablet, 'Walk there').tap()
    const screen = await tablet.context().newCDPSession(tablet)
    for (const [type, u] of [
      ['touchStart', 0.6],
      ['touchMove', 0.7],
      ['touchMove', 0.8],
    ] as const) {
      const [x, y] = await pointOn(mapOf(tablet), u, 0.3)
      await screen.send('Input.dispatchTouchEvent', { type, touchPoints: [{ x, y }] })
    }
    await screen.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] })
    await expectProjected(table, { camera: { u: near(0.8), along: 'streets' } })
    // It ends facing along its street, away from where it came.
    expect(pictureOf(table).camera.heading).toBeLessThanOrEqual(180)
    // The walk starts only when the finger lifts.
    expect(dome.heard({ type: 'CameraRequest', along: 'streets' })).toHaveLength(1)

    await button(tablet, 'Back up').tap()
    await expectProjected(table, { camera: { u: near(0.8), pitch: 40 } })
    expect(pictureOf(table).camera).not.toHaveProperty('eye')
  })

  await test.step('in the editor', async () => {
    await tab(tablet, 'Edit').tap()
    await button(tablet, 'New show').tap()
    await tablet.getByRole('textbox', { name: 'Title', exact: true }).fill('Walk')
    await button(tablet, 'Start writing').tap()
    await button(tablet, 'Camera and path').tap()
    const fields = tablet.getByRole('dialog', { name: 'Camera and path' })
    await fields.getByLabel('It ends').selectOption('On the ground')
    await mapOf(fields).scrollIntoViewIfNeeded()
    await touch(mapOf(fields), 0.8, 0.7)
    await button(fields, 'Add a place on the way').tap()
    await touch(mapOf(fields), 0.3, 0.2)
    await fields.getByLabel('Height at place 1').fill('120')
    await button(fields, 'Done').tap()
    await tablet.getByLabel('Then the camera goes to').selectOption('The river or the harbour')
    await button(tablet, 'Save').tap()
    await expect(button(tablet, 'Saved')).toBeVisible()

    const [scene] = parse(readFileSync(join(kupol.data, 'shows', 'walk.json'), 'utf8')).scenes
    expect(scene.look).toEqual({ at: 'plan', sight: 'river' })
    expect(scene.cues.findLast(({ type }) => type === 'CameraRequest')).toMatchObject({
      ...{ u: near(0.8), v: near(0.7), eye: 1.7 },
      via: [{ u: near(0.3), v: near(0.2), eye: 120 }],
    })
  })
})
