import { resolve } from 'node:path'
import Libsql from 'libsql'
import { expect, PHONE } from './support/fixtures'
import { holdBack } from './support/hold-back'
import { expectUsable, HARBOUR, SMALL_PHONE, test } from './support/phone-fixtures'
import { button, heading, join, knock } from './support/phone-steps'

const COUNTED = 'Your vote is counted'

test('a guest types the code, votes, changes the vote and sees the result', async ({
  kupol,
  code,
  presenter,
  phone,
}) => {
  await phone.goto(kupol.url)
  expect(await phone.evaluate(() => isSecureContext)).toBe(false)
  await phone.getByLabel('Code').fill(` ${[...code.toLowerCase()].join(' ')}`)
  await phone.getByLabel('Name').fill('Ada')
  await button(phone, 'Join').click()
  await expect(heading(phone)).toHaveText('Welcome, Ada')
  await expect(phone).toHaveURL(`${kupol.url}/j/${code}`)

  await presenter.command('ask', { question: HARBOUR })
  await button(phone, 'A park').tap()
  await expect(phone.getByText(COUNTED)).toBeVisible()
  await button(phone, 'Homes').tap()
  await presenter.sees({ question: { answered: 1, tally: { park: 0, homes: 1 } } })

  await presenter.command('close')
  await expect(heading(phone)).toHaveText('Homes')
  await expect(phone.getByRole('listitem').filter({ hasText: 'Your pick' })).toHaveText(
    /Homes.*100%/,
  )
})

test('a wrong code is explained and can be mended', async ({ kupol, code, phone }) => {
  await knock(phone, kupol.url, 'AAAA')
  await expect(phone.getByText('No show has the code AAAA')).toBeVisible()

  await phone.getByLabel('Code').fill('BC')
  await button(phone, 'Join').click()
  await expect(phone.getByText('A code has 4 letters')).toBeVisible()
  await expectUsable(phone)

  await phone.getByLabel('Code').fill(code)
  await button(phone, 'Join').click()
  await expect(heading(phone)).toHaveText('Welcome, Ada')
})

test('an ended show is explained, also to a phone that was away', async ({
  kupol,
  code,
  presenter,
  phone,
  newDevice,
}) => {
  const sleeper = await newDevice(PHONE)
  await join(sleeper, kupol.url, code, 'Bo')
  await sleeper.goto('about:blank')
  await join(phone, kupol.url, code)

  await presenter.command('end')
  await expect(heading(phone)).toHaveText('The show has ended')
  await expectUsable(phone)
  await sleeper.goto(`${kupol.url}/j/${code}`)
  await expect(heading(sleeper)).toHaveText('The show has ended')

  await expect.poll(() => presenter.state.code ?? code).not.toBe(code)
  await button(phone, 'Enter a new code').click()
  await phone.getByLabel('Code').fill(presenter.state.code)
  await button(phone, 'Join').click()
  await expect(heading(phone)).toHaveText('Welcome, Ada')
})

test('a reload and a second tab are the same guest', async ({ kupol, code, presenter, phone }) => {
  await join(phone, kupol.url, code)
  await presenter.command('ask', { question: HARBOUR })
  await button(phone, 'A park').tap()
  await expect(phone.getByText(COUNTED)).toBeVisible()

  await phone.reload()
  await expect(button(phone, 'A park')).toHaveAttribute('aria-pressed', 'true')

  const second = await phone.context().newPage()
  await second.goto(kupol.url)
  await expect(heading(phone)).toHaveText('Open in another tab')
  await button(second, 'Homes').tap()
  await presenter.sees({ guests: 1, question: { answered: 1, tally: { park: 0, homes: 1 } } })

  await button(phone, 'Continue here').click()
  await expect(button(phone, 'Homes')).toHaveAttribute('aria-pressed', 'true')
  await expect(heading(second)).toHaveText('Open in another tab')
})

test('a guest can change their name', async ({ kupol, code, presenter, phone }) => {
  await join(phone, kupol.url, code)
  const { roster } = await presenter.sees({ guests: 1 })
  await button(phone, 'Change name or show').click()
  await phone.getByLabel('Name').fill('Ada L')
  await button(phone, 'Join').click()
  await presenter.sees({ guests: 1, roster: [{ user: roster[0].user, name: 'Ada L' }] })
})

test('an answer tapped on a silently dead connection is counted once', async ({
  wifi,
  code,
  presenter,
  phone,
}) => {
  await join(phone, wifi.url, code)
  await presenter.command('ask', { question: HARBOUR })
  await expect(button(phone, 'A park')).toBeVisible()

  wifi.fail()
  await button(phone, 'A park').tap()
  await expect(phone.getByText('Reconnecting')).toBeVisible()
  await expect(phone.getByText('Your answer will be sent')).toBeVisible()
  expect(presenter.state.question.answered).toBe(0)

  wifi.recover()
  await expect(phone.getByText(COUNTED)).toBeVisible()
  await presenter.sees({ guests: 1, question: { answered: 1, tally: { park: 1, homes: 0 } } })
})

test('an unsent answer outlives a reload, and a late one is said not to count', async ({
  wifi,
  code,
  presenter,
  phone,
}) => {
  async function tapUnheard(label) {
    await expect(button(phone, label)).toBeVisible()
    wifi.fail()
    await button(phone, label).tap()
    await expect(button(phone, label)).toHaveAttribute('aria-pressed', 'true')
  }

  await join(phone, wifi.url, code)
  await presenter.command('ask', { question: HARBOUR })
  await tapUnheard('A park')
  wifi.recover()
  await phone.reload()
  await expect(phone.getByText(COUNTED)).toBeVisible()

  await tapUnheard('Homes')
  await presenter.command('close')
  wifi.recover()
  await phone.reload()
  await expect(phone.getByText('was not counted')).toBeVisible()
  await expect(phone.getByRole('listitem').filter({ hasText: 'Your pick' })).toHaveText(/A park/)
})

test('an answer that cannot be stored is not called counted, and is counted once it can', async ({
  kupol,
  code,
  presenter,
  phone,
  newDevice,
}) => {
  const desk = await newDevice()
  await desk.goto(kupol.presenterUrl)
  await join(phone, kupol.url, code)
  await presenter.command('ask', { question: HARBOUR })
  const blocker = new Libsql(resolve(kupol.data, 'kupol.db'))
  blocker.exec('PRAGMA busy_timeout = 30000; BEGIN IMMEDIATE')

  await button(phone, 'Homes').tap()
  await expect(desk.getByText('Answers cannot be stored')).toBeVisible()
  await expect(phone.getByText('Sending…')).toBeVisible()

  blocker.exec('ROLLBACK')
  blocker.close()
  await expect(phone.getByText(COUNTED)).toBeVisible()
  await expect(desk.getByText('Answers cannot be stored')).toBeHidden()
  await presenter.sees({ question: { answered: 1, tally: { park: 0, homes: 1 } } })
})

test('a phone waits for a seat in a full room', async ({ idleKupol, phone }) => {
  const kupol = await idleKupol.start('--max-guests', '1')
  const { code } = await kupol.host()
  const first = await kupol.guest(code, 'Bo')
  await knock(phone, kupol.url, code)
  await expect(phone.getByText('The show is busy')).toBeVisible()
  await first.leave()
  await expect(heading(phone)).toHaveText('Welcome, Ada')
})

test('after frantic tapping the last tap counts', async ({ kupol, code, presenter, phone }) => {
  const options = [...HARBOUR.options, { id: 'last', label: 'The last' }]
  await join(phone, kupol.url, code)
  await presenter.command('ask', { question: { ...HARBOUR, options } })
  await phone.getByRole('group').evaluate(async (group) => {
    for (let tap = 0; tap < 200; tap++) {
      group.children[tap % 2].click()
      await new Promise((resolve) => setTimeout(resolve))
    }
  })
  await button(phone, 'The last').tap()
  await expect(phone.getByText(COUNTED)).toBeVisible()
  await presenter.sees({ question: { answered: 1, tally: { last: 1 } } })
})

test('markup stays text, and long texts fit the smallest phone', async ({
  kupol,
  code,
  presenter,
  newDevice,
}) => {
  const phone = await newDevice(SMALL_PHONE)
  const pageWidth = () => phone.evaluate(() => document.documentElement.scrollWidth)
  const name = '<img src=x><b>ليلى</b>WWWWWWWWWWWWWWWWW'
  await join(phone, kupol.url, code, name)
  await expect(heading(phone)).toHaveText(`Welcome, ${name}`)
  expect(await pageWidth()).toBe(320)

  const labels = Array.from({ length: 12 }, (_, at) => `<i>${at}</i>${'long'.repeat(20)}`)
  const options = labels.map((label, at) => ({ id: `o${at}`, label }))
  await presenter.command('ask', { question: { ...HARBOUR, options } })
  await button(phone, labels[11]).click()
  await expect(phone.getByText(COUNTED)).toBeInViewport()
  await expect(phone.getByText('Connected', { exact: true })).toBeInViewport()
  expect(await pageWidth()).toBe(320)

  await presenter.command('close')
  await expect(heading(phone)).toHaveText(labels[11])
  expect(await pageWidth()).toBe(320)
})

test('a name typed before the scripts arrive is kept', async ({ kupol, code, phone }) => {
  const deliver = await holdBack(phone, '/*.js')
  await phone.goto(`${kupol.url}/j/${code}`, { waitUntil: 'commit' })
  await phone.getByLabel('Name').fill('Ada')
  await phone.getByLabel('Name').press('Enter')
  await expect(button(phone, 'Join')).toBeDisabled()

  deliver()
  await button(phone, 'Join').click()
  await expect(heading(phone)).toHaveText('Welcome, Ada')
})

test('a service without a show gives a waiting screen', async ({ kupol, phone }) => {
  const token = 'host-token-of-a-plain-service'
  await kupol.run('service', 'add', 'plain', '--guests', '--host-token', token)
  const { code } = await kupol.join({ token })
  await join(phone, kupol.url, code)
  await expect(phone.getByText('You are in')).toBeVisible()
})

test('an unknown address leads back to the code form', async ({ kupol, phone }) => {
  const response = await phone.goto(`${kupol.url}/nowhere`)
  expect(response.status()).toBe(404)
  await expectUsable(phone)
  await phone.getByRole('link', { name: 'Enter a code' }).click()
  await expect(phone.getByLabel('Code')).toBeVisible()
})
