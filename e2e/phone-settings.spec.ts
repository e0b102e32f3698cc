// What a phone's owner, its settings or its age can do to the page.
import { expect, PHONE } from './support/fixtures'
import { expectUsable, HARBOUR, test } from './support/phone-fixtures'
import { button, choose, heading, join, openPosts, receipt } from './support/phone-steps'

const HOUR_MS = 3_600_000
const back = (phone) => phone.evaluate(() => history.back())
/** A sub-screen that is closed in another way gives its entry up a moment later. */
const settled = (phone) => phone.waitForFunction(() => !history.state.subScreen)

test('Back closes a sub-screen, and leaves the show only from its main screen', async ({
  kupol,
  code,
  presenter,
  phone,
}) => {
  await phone.goto(`${kupol.url}/healthz`)
  await join(phone, kupol.url, code)

  await test.step('Ask, however often it is opened and however it is closed', async () => {
    for (const close of [back, () => button(phone, 'Back').click(), back]) {
      await openPosts(phone)
      await expect(heading(phone)).toHaveText('Ask the presenter')
      await close(phone)
      await expect(heading(phone)).toHaveText('Welcome, Ada')
    }
  })

  await test.step('the form for changing name', async () => {
    await button(phone, 'Change name or show').click()
    await phone.getByLabel('Name').fill('Bo')
    await back(phone)
    await expect(heading(phone)).toHaveText('Welcome, Ada')
  })

  await test.step('the marker, over a question that has itself closed Ask', async () => {
    await openPosts(phone)
    await presenter.command('ask', { question: HARBOUR })
    await presenter.command('steerRandom')
    await button(phone, 'You have the marker. Steer it').click()
    await expect(heading(phone)).toHaveText('You have the marker')
    await phone.waitForFunction(() => history.state.subScreen)
    await back(phone)
    await choose(phone, 'Homes')
  })

  await settled(phone)
  await expect(phone).toHaveURL(`${kupol.url}/j/${code}`)
  await phone.goBack()
  await expect(phone).toHaveURL(`${kupol.url}/healthz`)
})

const STORAGE_TROUBLES = {
  'storage refused'() {
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('Blocked', 'SecurityError')
      },
    })
  },
  'storage full'() {
    for (let size = 2 ** 22; size >= 1; size /= 2) {
      try {
        localStorage.filler = (localStorage.filler ?? '') + 'x'.repeat(size)
      } catch {
        // The next is half as long.
      }
    }
  },
  'storage and cookies refused'() {
    function get() {
      throw new DOMException('Blocked', 'SecurityError')
    }
    Object.defineProperties(window, { localStorage: { get }, sessionStorage: { get } })
    Object.defineProperty(document, 'cookie', { get: () => '', set() {} })
  },
}

for (const trouble of Object.keys(STORAGE_TROUBLES)) {
  test(`with ${trouble}, a reload is the same guest`, async ({ kupol, code, presenter, phone }) => {
    const secrets = new Set()
    phone.on('websocket', (socket) =>
      socket.once('framesent', ({ payload }) => secrets.add(JSON.parse(payload).device)),
    )
    await phone.context().addInitScript(`({ ${STORAGE_TROUBLES[trouble]} })['${trouble}']()`)
    await join(phone, kupol.url, code)
    await openPosts(phone)
    await phone.reload()
    await expect(heading(phone)).toHaveText('Welcome, Ada')
    await presenter.command('ask', { question: HARBOUR })
    await choose(phone, 'A park')

    await phone.reload()
    await expect(button(phone, 'A park')).toHaveAttribute('aria-pressed', 'true')
    await choose(phone, 'Homes')
    await presenter.sees({ guests: 1, question: { answered: 1, tally: { park: 0, homes: 1 } } })
    expect(secrets.size).toBe(1)
    expect(phone.url()).toBe(`${kupol.url}/j/${code}`)
    expect(await phone.evaluate(() => window.name)).toBe('')

    if (trouble.includes('cookies')) return
    const second = await phone.context().newPage()
    await join(second, kupol.url, code)
    await expect(button(second, 'Homes')).toHaveAttribute('aria-pressed', 'true')
  })
}

test('setting the clock moves neither the countdown nor the seat', async ({
  kupol,
  code,
  presenter,
  phone,
}) => {
  await phone.addInitScript(() => {
    const { now } = Date
    Date.now = () => now() + Number(sessionStorage.step ?? 0)
  })
  await join(phone, kupol.url, code)
  await presenter.command('ask', { question: { ...HARBOUR, seconds: 3000 } })
  const timer = phone.getByRole('timer')
  for (const step of [-HOUR_MS, 48 * HOUR_MS]) {
    await expect(timer).toHaveText(/^4\d:\d\d$/)
    await phone.evaluate((ms) => (sessionStorage.step = ms), step)
    await expect(timer).not.toHaveText(await timer.textContent())
    expect(await timer.textContent()).toMatch(/^4\d:\d\d$/)
  }
  await phone.reload()
  await expect(timer).toHaveText(/^4\d:\d\d$/)
  expect(await phone.evaluate(() => document.cookie)).toBe('')
})

test('a browser that cannot start the page is told why', async ({ kupol, newDevice }) => {
  async function expectTold(title, options, prepare = () => {}) {
    const phone = await newDevice({ ...PHONE, ...options })
    await prepare(phone)
    await phone.goto(kupol.url)
    await expect(heading(phone)).toHaveText(title)
    await expect(phone.getByRole('button')).toHaveCount(0)
    return phone
  }
  const beforeIos15 = (phone) => phone.addInitScript(() => (CSS.supports = () => false))
  const beforeChrome90 = (phone) =>
    phone.addInitScript(() => {
      const { addEventListener } = window
      window.addEventListener = (type, listener) => addEventListener(type, listener)
    })
  const swedish = { locale: 'sv-SE' }

  await expectUsable(await expectTold('This browser is too old', {}, beforeIos15))
  await expectTold('Webbläsaren är för gammal', swedish, beforeChrome90)
  await expectTold('JavaScript är avstängt', { ...swedish, javaScriptEnabled: false })

  const phone = await expectTold('The page did not load', {}, (page) =>
    page.route('**/turbopack-*.js', (route) => route.abort(), { times: 1 }),
  )
  await phone.getByRole('link', { name: 'Try again' }).click()
  await expect(button(phone, 'Join')).toBeEnabled()
})

test('a browser that cannot read the scripts is told that it is too old', async ({
  kupol,
  page,
}) => {
  await page.route('**/turbopack-*.js', (route) => route.fulfill({ body: 'class { of tomorrow' }))
  await page.goto(kupol.url)
  await expect(heading(page)).toHaveText('This browser is too old')
})

const TINY_PHONE = { ...PHONE, viewport: { width: 320, height: 454 }, reducedMotion: 'reduce' }
const LABELS = ['A park', 'Homes', 'A market', 'Harbour baths', 'A school', 'Offices', 'Trams']
const optionsOf = (count) => LABELS.slice(0, count).map((label, at) => ({ id: `o${at}`, label }))
const more = (phone) => phone.getByText('More', { exact: true })

/** A tap on each end of it would reach it, with no scrolling. */
const isInReach = (locator) =>
  locator.evaluate((element) => {
    const { left, top, bottom } = element.getBoundingClientRect()
    return [top + 2, bottom - 2].every((y) =>
      element.contains(document.elementFromPoint(left + 20, y)),
    )
  })

test('four options fit the smallest screen, and more are pointed to', async ({
  kupol,
  code,
  presenter,
  newDevice,
}) => {
  const phone = await newDevice(TINY_PHONE)
  await join(phone, kupol.url, code)
  await presenter.command('ask', { question: { ...HARBOUR, options: optionsOf(4) } })
  expect(await isInReach(button(phone, 'Harbour baths'))).toBe(true)
  await expect(more(phone)).toBeHidden()

  await presenter.command('ask', { question: { ...HARBOUR, id: 'long', options: optionsOf(7) } })
  expect(await isInReach(button(phone, 'Trams'))).toBe(false)
  await more(phone).tap()
  await expect.poll(() => isInReach(button(phone, 'Trams'))).toBe(true)
  await expect(more(phone)).toBeHidden()
  expect(presenter.state.question.answered).toBe(0)
})

test('a phone that is held sideways joins at the first tap', async ({ kupol, code, newDevice }) => {
  const phone = await newDevice({ ...TINY_PHONE, viewport: { width: 740, height: 360 } })
  await join(phone, kupol.url, code)
  await expect(heading(phone)).toHaveText('Welcome, Ada')
})

/** Runs in the page. Words that are broken across lines or stick out of the screen or their box. */
function unreadableWords() {
  const found = []
  const texts = document.createTreeWalker(document.querySelector('#__next'), NodeFilter.SHOW_TEXT)
  for (let text; (text = texts.nextNode());) {
    if (text.parentElement.closest('.sr-only, [class*=":sr-only"], textarea')) continue
    const frame = text.parentElement.closest('button, li, header, main').getBoundingClientRect()
    for (const { 0: word, index } of text.data.matchAll(/\w+/g)) {
      const range = new Range()
      range.setStart(text, index)
      range.setEnd(text, index + word.length)
      const [box, ...rest] = range.getClientRects()
      const middle = box && (box.top + box.bottom) / 2
      const isOut = box?.right > frame.right + 1 || middle > frame.bottom || middle < frame.top
      if (rest.length > 0 || isOut) found.push(word)
    }
  }
  return found
}

test('every screen can be read with text at 200%', async ({
  kupol,
  code,
  presenter,
  newDevice,
}) => {
  const phone = await newDevice(TINY_PHONE)
  await phone.addInitScript(() => {
    addEventListener('DOMContentLoaded', () => (document.documentElement.style.fontSize = '200%'))
  })
  async function expectReadable(title) {
    await expect(heading(phone)).toHaveText(title)
    expect.soft(await phone.evaluate(unreadableWords), String(title)).toEqual([])
    expect.soft(await phone.evaluate(() => document.documentElement.scrollWidth)).toBe(320)
  }

  await phone.goto(`${kupol.url}/j/${code}`)
  await expect(phone.locator('html')).toHaveCSS('font-size', '32px')
  await expectReadable('Steer the show')
  await join(phone, kupol.url, code)
  await presenter.command('configure', { settings: { approval: false } })
  await expectReadable('Welcome, Ada')
  await openPosts(phone)
  await phone.getByLabel('Your question').fill('Why is the harbour empty?')
  await button(phone, 'Send').click()
  await button(phone, 'Upvote, 0 votes').click()
  await expectReadable('Ask the presenter')

  const options = optionsOf(4)
  const press = (name) => () => button(phone, name).click()
  const write = async () => {
    await phone.getByLabel('Your answer').fill('Green')
    await button(phone, 'Send').click()
  }
  const drawLine = () => phone.getByRole('slider').first().press('ArrowLeft')
  for (const [question, answer, result] of [
    [{ kind: 'choice', options }, press('Harbour baths'), 'Harbour baths'],
    [{ kind: 'quiz', options, correct: 'o1', seconds: 3000 }, press('Homes'), 'That’s right!'],
    [{ kind: 'rank', options }, press('Move up: Homes'), 'Homes'],
    [{ kind: 'scale', max: 100, unit: 'floors' }, press('More'), /51/],
    [{ kind: 'place' }, () => phone.getByRole('img').click(), 'Most pins are here'],
    [
      { kind: 'build', pieces: [{ id: 'wall', label: 'A sea wall', change: { kind: 'wall' } }] },
      drawLine,
      'A sea wall',
    ],
    [{ kind: 'words' }, write, 'The audience said'],
  ]) {
    const prompt = `What about the ${question.kind}?`
    await presenter.command('ask', { question: { id: question.kind, prompt, ...question } })
    await expectReadable(prompt)
    await answer()
    await expect(receipt(phone)).toBeVisible()
    await expectReadable(prompt)
    await presenter.command('close')
    await expectReadable(result)
  }
})
