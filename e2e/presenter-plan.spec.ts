import { readFileSync } from 'node:fs'
import {
  button,
  closeQuestion,
  dragTo,
  expectAccessible,
  expectProjected,
  mapOf,
  near,
  pictureOf,
  pointOn,
  questionCard,
  tab,
  test,
} from './support/desk-fixtures'
import { expect } from './support/fixtures'

const shapes = (scope, which) => scope.locator(`[data-shapes=${which}] > *`)

test('builds on the map, moves, and undoes only its own edits', async ({
  desk,
  table,

  answer,
}) => {
  const touch = async (u, v) => desk.mouse.click(...(await pointOn(mapOf(desk), u, v)))
  const expectPlan = (...plan) => expectProjected(table, { plan })
  const figure = (title) => desk.getByRole('row', { name: title })

  await test.step('a building by touch, and a wall by two', async () => {
    await tab(desk, 'Plan').click()
    await expect(desk.getByText('Nothing has been built yet')).toBeVisible()
    await button(desk, 'Building').click()
    await touch(0.3, 0.3)
    await expectPlan({ kind: 'building', u: near(0.3), v: near(0.3), heightM: 20 })
    await desk.getByRole('slider', { name: 'Height' }).fill('90')
    await dragTo(desk, 'Move Building', 0.2, 0.2)
    await expectPlan({ u: near(0.2), v: near(0.2), heightM: 90 })
    await button(desk, 'Look at it').click()
    await expectProjected(table, { camera: { u: near(0.2), v: near(0.2) } })

    await button(desk, 'Wall').click()
    await touch(0.6, 0.2)
    await touch(0.8, 0.3)
    const line = [
      [near(0.6), near(0.2)],
      [near(0.8), near(0.3)],
    ]
    await expectPlan({}, { kind: 'wall', line })
    await expectAccessible(desk)
  })

  await test.step('the audience builds meanwhile', async () => {
    await button(desk, 'Ask a question').click()
    const dialog = desk.getByRole('dialog')
    await button(dialog, 'Build').click()
    await dialog.getByLabel('What do you ask?').fill('Where should people live?')
    await button(dialog, 'Building').click()
    await button(dialog, 'Ask now').click()
    const { id, pieces } = (await table.sees({ question: { kind: 'build' } })).question
    const placed = { piece: pieces[0].id, u: 0.25, v: 0.7 }
    await answer(id, placed, placed)
    await expect(shapes(questionCard(desk), 'proposals')).toHaveCount(2)
    await expect(shapes(mapOf(desk), 'proposals')).not.toHaveCount(0)
    await closeQuestion(desk)
    await expect(desk.getByRole('list', { name: 'Built' })).toHaveText('1A new building2 guests')
    await expect(desk.getByRole('region', { name: 'What it changed' })).toContainText('a home here')
    await expect(shapes(mapOf(desk), 'plan')).toHaveCount(3)
  })

  await test.step('the water, the figures and the city before', async () => {
    await tab(desk, 'Impacts').click()
    await expect(figure('Homes')).toContainText(/[+−]\d/)
    await desk.getByRole('slider', { name: 'Rain' }).fill('50')
    await expectProjected(table, { flood: { levelM: 0, rainMm: 50 } })
    await expect(mapOf(desk).locator('[data-raster="impact/flood"]')).toBeVisible()
    await desk.getByRole('switch', { name: 'before the plan' }).click()
    await expectProjected(table, { before: true })
    await desk.getByRole('switch', { name: 'before the plan', checked: true }).click()
    await expectProjected(table, { before: false })
  })

  await test.step('keys move and remove, and undo leaves what others did', async () => {
    const [tower, wall, theirs] = pictureOf(table).plan
    await tab(desk, 'Plan').click()
    await desk.getByRole('button', { name: /^Building.*90/ }).click()
    await expect(button(desk, 'Move Building')).toBeFocused()
    await desk.keyboard.press('Shift+ArrowRight')
    await expectPlan({ u: expect.closeTo(tower.u + 0.04, 3) }, wall, theirs)
    await desk.keyboard.press('Delete')
    await expectPlan(wall, theirs)
    await desk.keyboard.press('ControlOrMeta+z')
    await expectPlan({ id: tower.id }, wall, theirs)
    await button(desk, 'Undo move').click()
    await expectPlan(tower, wall, theirs)
    await button(desk, 'Undo build').click()
    await expectPlan(tower, theirs)

    table.send({ type: 'PlanRequest', changes: [{ id: tower.id, heightM: 150 }] })
    await expect(desk.getByRole('button', { name: /^Building.*150/ })).toBeVisible()
    await button(desk, 'Undo move').click()
    await expectPlan({ u: near(0.3), v: near(0.3), heightM: 150 }, theirs)
    await button(desk, 'Undo build').click()
    await expectPlan(theirs)
    await expect(button(desk, 'Undo')).toBeDisabled()
  })

  await test.step('the results have the plan', async () => {
    await tab(desk, 'Results').click()
    const plan = desk.getByRole('region', { name: 'The plan' })
    await expect(shapes(plan, 'plan')).toHaveCount(1)
    const saving = desk.waitForEvent('download')
    await button(desk, 'The plan (GeoJSON)').click()
    const { features } = JSON.parse(readFileSync(await (await saving).path(), 'utf8'))
    expect(features).toHaveLength(1)
  })
})
