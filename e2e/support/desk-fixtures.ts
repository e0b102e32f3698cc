import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import axe from 'axe-core'
import { expect, test as base } from './fixtures'

const SHOW = {
  format: 1,
  title: 'Harbour days',
  languages: ['en', 'sv'],
  scenes: [
    { id: 'lobby', title: 'Welcome', lobby: true },
    {
      id: 'vote',
      title: 'The harbour',
      notes: 'Point at the cranes.',
      duration: 90,
      question: {
        id: 'harbour',
        kind: 'choice',
        prompt: 'What should it become?',
        options: [
          { id: 'park', label: 'A park' },
          { id: 'baths', label: 'Baths' },
          { id: 'homes', label: 'Homes', next: 'homes' },
        ],
      },
    },
    { id: 'park', title: 'Under the trees' },
    {
      id: 'homes',
      title: 'Moving in',
      question: { id: 'floors', kind: 'scale', prompt: 'How tall?', unit: 'floors', hidden: true },
    },
    { id: 'end', title: 'Good night' },
  ],
}

export const button = (scope, name) => scope.getByRole('button', { name, exact: true })
export const tab = (page, name) => page.getByRole('tab', { name })
export const questionCard = (page) => page.getByRole('region', { name: 'Question', exact: true })

export const mapOf = (page) => page.getByRole('group', { name: 'Map' })

export const pictureOf = (table) => table.heard({ type: 'ShowPicture' }).at(-1)
export const expectProjected = (table, parts) =>
  expect.poll(() => pictureOf(table)).toMatchObject(parts)
export const near = (value) => expect.closeTo(value, 1.5)

export async function pointOn(locator, u, v) {
  const { x, y, width, height } = await locator.boundingBox()
  return [x + u * width, y + v * height]
}

export async function dragTo(page, handle, u, v) {
  await button(page, handle).hover()
  await page.mouse.down()
  await page.mouse.move(...(await pointOn(mapOf(page), u, v)), { steps: 4 })
  await page.mouse.up()
}

export const expectScene = (page, title) =>
  expect(page.getByRole('heading', { level: 1 })).toHaveText(title)

/** A clicker's forward key, once the pause after the last step is over. */
export async function pressForward(desk, key = 'PageDown') {
  await expect(desk.locator('footer [aria-disabled=true]')).toHaveCount(0)
  await desk.keyboard.press(key)
}

/** Once the dashboard has seen an answer, since it would ask first if it had not. */
export async function closeQuestion(desk) {
  await expect(questionCard(desk)).toContainText(/[1-9]\d* of \d+ answered/)
  await button(desk, 'Close question').click()
  await expect(button(desk, 'Close question')).toBeHidden()
}

export async function expectAccessible(page) {
  await page.evaluate(axe.source)
  const { violations } = await page.evaluate('axe.run()')
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([])
}

export function writeShow(kupol, name, text) {
  mkdirSync(join(kupol.data, 'shows'), { recursive: true })
  writeFileSync(join(kupol.data, 'shows', `${name}.json`), text)
}

export const test = base.extend({
  async kupol({ idleKupol }, use) {
    writeShow(idleKupol, 'harbour', JSON.stringify(SHOW))
    await use(await idleKupol.start())
  },

  async dome({ kupol }, use) {
    await use(await kupol.host())
  },

  /** Another client, which has put the show above on stage. */
  async table({ kupol, dome }, use) {
    const table = await kupol.client()
    await table.sees({ code: dome.code })
    expect(await table.command('configure', { settings: { show: 'harbour' } })).toBe('')
    await use(table)
  },

  /** Opens a dashboard on a device of its own. */
  async newDesk({ kupol, table, newDevice }, use) {
    await use(async (options) => {
      const page = await newDevice({ reducedMotion: 'reduce', ...options })
      await page.goto(kupol.presenterUrl)
      await expect(page.getByText(table.state.code, { exact: true })).toBeVisible()
      return page
    })
  },

  async desk({ newDesk }, use) {
    await use(await newDesk())
  },

  /** Brings in one guest for each answer given. */
  async answer({ kupol, dome }, use) {
    await use(async (question, ...values) => {
      for (const value of values) {
        const guest = await kupol.guest(dome.code, 'Ada')
        expect((await guest.answer(question, value)).error).toBe('')
      }
    })
  },
})
