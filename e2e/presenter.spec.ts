import jsQR from 'jsqr'
import { sharp } from '@/lib/city/raster/sharp'
import { BUILT_IN_SHOW } from '@/lib/show/built-in-show'
import { expect, test as base } from './support/fixtures'
import { CLIENT_TOKEN, HOST_TOKEN } from './support/kupol'

const { scenes } = BUILT_IN_SHOW
const voteAt = scenes.findIndex((scene) => scene.question)
const { question } = scenes[voteAt]
const [first, second, third] = question.options

const test = base.extend({
  async dome({ kupol }, use) {
    await use(await kupol.host())
  },

  /** The dashboard of a show whose dome is connected. */
  async desk({ kupol, dome, newDevice }, use) {
    const page = await newDevice()
    await page.goto(kupol.presenterUrl)
    await expect(page.getByText(dome.code, { exact: true })).toBeVisible()
    await use(page)
  },

  /** Brings in one guest for each option given, who votes for it. */
  async vote({ kupol, dome }, use) {
    await use(async (...options) => {
      for (const option of options) {
        const guest = await kupol.guest(dome.code, 'Ada')
        await guest.answer(question.id, option.id)
      }
    })
  },
})

const button = (page, name) => page.getByRole('button', { name, exact: true })
const sceneButton = (page, at) => page.getByRole('navigation').getByRole('button').nth(at)
const winnerRow = (page) => page.getByRole('listitem').filter({ hasText: 'Winner' })

const expectScene = (page, at) =>
  expect(page.getByRole('heading', { level: 1 })).toHaveText(scenes[at].title)

async function openVote(page) {
  await sceneButton(page, voteAt).click()
  await button(page, 'Open vote').click()
  await expect(button(page, 'Close vote')).toBeVisible()
}

test('asks for a token, explains a wrong one and remembers the right one', async ({
  kupol,
  newDevice,
}) => {
  const page = await newDevice()
  async function enter(token) {
    await page.getByLabel('Client token').fill(token)
    await button(page, 'Connect').click()
  }

  await page.goto(`${kupol.url}/presenter`)
  await enter('not-the-token')
  await expect(page.getByText('does not know that token')).toBeVisible()
  await enter(` ${CLIENT_TOKEN} `)
  await expectScene(page, 0)
  await page.reload()
  await expectScene(page, 0)
})

test('takes a token from a link and clears it from the address', async ({ kupol, newDevice }) => {
  const page = await newDevice()
  await page.goto(`${kupol.url}/presenter#token=wrong`)
  await expect(page.getByText('does not know that token')).toBeVisible()
  await expect(page).toHaveURL(`${kupol.url}/presenter`)

  await page.goto(kupol.presenterUrl)
  await expectScene(page, 0)
  await expect(page).toHaveURL(`${kupol.url}/presenter`)
})

test('the dome’s token is turned down without disturbing the dome', async ({
  kupol,
  dome,
  newDevice,
}) => {
  const page = await newDevice()
  await page.goto(`${kupol.url}/presenter#token=${HOST_TOKEN}`)
  await expect(page.getByText('not a client token')).toBeVisible()
  await dome.sync()
  expect(dome.heard({ type: 'server_disconnect' })).toEqual([])
})

test('asks for the new token when its own is rotated', async ({ kupol, desk }) => {
  await kupol.run('service', 'rotate', 'show', '--only', 'client')
  await expect(desk.getByText('That token has been replaced')).toBeVisible()
})

test('follows the dome, the guests and the server', async ({ kupol, newDevice }) => {
  const page = await newDevice()
  await page.goto(kupol.presenterUrl)
  await expect(page.getByText('open the dome link that the server printed')).toBeVisible()
  await expect(button(page, 'Next')).toBeDisabled()

  const dome = await kupol.host()
  await expect(page.getByText('Dome connected')).toBeVisible()
  await expect(page.getByText(`/j/${dome.code}`)).toBeVisible()
  await kupol.guest(dome.code, '<b>Ada</b>')
  await expect(page.getByRole('heading', { name: '1 guest' })).toBeVisible()
  await expect(page.getByRole('list', { name: 'Latest arrivals' })).toHaveText('<b>Ada</b>')

  await dome.leave()
  await expect(page.getByText('Dome offline')).toBeVisible()

  await kupol.stop()
  await expect(page.getByText('Reconnecting')).toBeVisible()
  await expect(button(page, 'Next')).toBeDisabled()
  await kupol.start()
  await button(page, 'Next').click()
  await expectScene(page, 1)
})

test('the lobby’s QR code leads to the join page', async ({ kupol, dome, desk }) => {
  const picture = await desk.getByRole('img', { name: 'QR code' }).screenshot()
  const { data, info } = await sharp(picture)
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true })
  expect(jsQR(data, info.width, info.height)?.data).toBe(`${kupol.url}/j/${dome.code}`)
})

test('two presenters run one vote in step', async ({ kupol, desk, vote, newDevice }) => {
  const other = await newDevice()
  await other.goto(kupol.presenterUrl)
  await openVote(desk)
  await vote(second, second, first)
  await expect(other.getByText('3 of 3 answered')).toBeVisible()

  await button(desk, 'Next').click()
  await expect(desk.getByRole('dialog')).toBeVisible()
  await button(other, 'Close vote').click()
  await expect(desk.getByRole('dialog')).toBeHidden()
  await expect(winnerRow(desk)).toContainText(second.label)
  await expect(winnerRow(desk)).toContainText('2 votes')
  await expect(sceneButton(desk, voteAt)).toContainText(second.label)

  await button(desk, 'Reopen vote').click()
  await expect(button(other, 'Close vote')).toBeVisible()
  await expect(winnerRow(other)).toBeHidden()
})

test('the presenter breaks a tie among the leaders', async ({ desk, dome, vote }) => {
  await openVote(desk)
  await vote(first, third)
  await expect(desk.getByText('2 of 2 answered')).toBeVisible()
  await button(desk, 'Close vote').click()

  const choices = desk.getByRole('dialog').getByRole('button')
  await expect(choices).toHaveText([first.label, third.label, 'Keep voting'])
  await choices.nth(1).click()
  await expect(winnerRow(desk)).toContainText(third.label)
  await dome.sees({ question: { open: false, winner: third.id } })
})

test('a clicker’s forward key moves on, opens and closes', async ({ desk, vote }) => {
  for (let at = 1; at <= voteAt; at++) {
    await desk.keyboard.press('PageDown')
    await expectScene(desk, at)
  }

  await desk.keyboard.down('ArrowRight')
  await expect(button(desk, 'Close vote')).toBeVisible()
  await desk.keyboard.down('ArrowRight') // Held, so it repeats.
  await desk.keyboard.up('ArrowRight')
  await vote(first)
  await expect(desk.getByText('1 of 1 answered')).toBeVisible()

  await desk.keyboard.press('PageDown')
  await expect(winnerRow(desk)).toContainText(first.label)
  await desk.keyboard.press('PageDown')
  await expectScene(desk, voteAt + 1)
  await desk.keyboard.press('PageUp')
  await expectScene(desk, voteAt)
})

test('an open vote is not left by accident', async ({ desk, vote }) => {
  await sceneButton(desk, voteAt).click()
  await button(desk, 'Open vote').dblclick({ delay: 150 })
  await expect(button(desk, 'Close vote')).toBeVisible()

  await desk.keyboard.press('ArrowLeft')
  await expect(desk.getByRole('dialog', { name: 'The vote is still open' })).toBeVisible()
  await desk.keyboard.press('PageDown')
  await desk.keyboard.press('Enter')
  await expect(desk.getByRole('dialog')).toBeHidden()
  await vote(first)
  await expect(desk.getByText('1 of 1 answered')).toBeVisible()

  await sceneButton(desk, 0).click()
  await button(desk, 'Leave anyway').click()
  await expectScene(desk, 0)
})

test('a question from another client does not cost the scene its own', async ({ kupol, desk }) => {
  await sceneButton(desk, voteAt).click()
  await expectScene(desk, voteAt)
  const table = await kupol.client()
  const options = [{ id: 'yes', label: 'Yes' }]
  await table.command('ask', { question: { id: 'x', kind: 'choice', prompt: 'Warm?', options } })
  await expect(desk.getByRole('heading', { name: 'Warm?' })).toBeVisible()

  await button(desk, 'Close vote').click()
  await expect(desk.getByText('Closed with no answers')).toBeVisible()
  await button(desk, 'Back to the scene').click()
  await button(desk, 'Open vote').click()
  await table.sees({ question: { id: question.id, open: true } })
})

test('ending the show takes a confirmation', async ({ kupol, dome, desk }) => {
  const { code } = dome
  const guest = await kupol.guest(code, 'Ada')
  await button(desk, 'End show').click()
  await desk.keyboard.press('Escape')
  await expect(button(desk, 'End show')).toBeFocused()
  await button(desk, 'Next').click()
  await guest.sees({ scene: { id: scenes[1].id } })

  await button(desk, 'End show').click()
  await button(desk, 'End for everyone').click()
  await guest.take({ type: 'server_disconnect' })
  await expectScene(desk, 0)
  await expect(desk.getByText(code, { exact: true })).toBeHidden()
})
