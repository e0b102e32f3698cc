import { expect } from './support/fixtures'
import { SLOW_RENDERING } from './support/lag'
import {
  centreOf,
  expectUsable,
  HARBOUR,
  SMALL_PHONE,
  test,
  touchscreenOf,
} from './support/phone-fixtures'
import {
  button,
  choose,
  cityMap,
  heading,
  join,
  place,
  rank,
  receipt,
  sendWords,
  slide,
  write,
} from './support/phone-steps'

const options = ['Trams', 'Trees', 'Baths'].map((label) => ({ id: label.toLowerCase(), label }))

async function ask(presenter, phone, question) {
  const asked = { id: question.kind, prompt: `A ${question.kind} question`, ...question }
  expect(await presenter.command('ask', { question: asked })).toBe('')
  await expect(heading(phone)).toHaveText(asked.prompt)
  await expect(heading(phone)).toBeFocused()
  await expectUsable(phone)
}

async function close(presenter, phone, headline) {
  await presenter.command('close')
  await expect(heading(phone)).toHaveText(headline)
  await expectUsable(phone)
}

test('a guest answers every kind of question, and sees each result', async ({
  kupol,
  code,
  presenter,
  newDevice,
}) => {
  const phone = await newDevice({ ...SMALL_PHONE, ...SLOW_RENDERING })
  const touch = await touchscreenOf(phone)
  await join(phone, kupol.url, code)
  await presenter.command('configure', { settings: { approval: false } })

  await test.step('a choice of two', async () => {
    await ask(presenter, phone, { kind: 'choice', max: 2, options })
    await choose(phone, 'Baths', 'Trams', 'Trees')
    await expect(phone.getByText('Untick one first')).toBeVisible()
    await choose(phone, 'Trams', 'Trees')
    await presenter.sees({ question: { tally: { trams: 0, trees: 1, baths: 1 } } })
    await close(presenter, phone, 'It’s a tie')
    await expect(phone.getByText('Your pick')).toHaveCount(2)
  })

  await test.step('a quiz', async () => {
    const quiz = {
      kind: 'quiz',
      options,
      correct: 'trees',
      explanation: 'They give shade.',
      seconds: 3600,
    }
    await ask(presenter, phone, quiz)
    await expect(phone.getByRole('timer')).toHaveText(/^5\d:\d\d$/)
    await choose(phone, 'Trees')
    await close(presenter, phone, 'That’s right!')
    await expect(phone.getByText('They give shade.')).toBeVisible()
    await expect(phone.getByRole('definition')).toHaveText([/^\+(9\d\d|1,000)$/, /\d{3}/, '1'])
    await expect(phone.getByRole('listitem').first()).toContainText('Ada You')

    await presenter.command('reset')
    await choose(phone, 'Baths')
    await presenter.command('timer', { seconds: 1 })
    await expect(heading(phone)).toHaveText('Not this time')
  })

  await test.step('a scale, which is heard while the finger is still down', async () => {
    await ask(presenter, phone, {
      kind: 'scale',
      min: 6,
      max: 18,
      step: 0.25,
      drives: { target: 'sun' },
    })
    const [x, y] = await centreOf(phone.getByRole('slider'))
    await touch('touchStart', [x, y])
    await touch('touchMove', [5, y])
    await presenter.sees({ question: { spread: { median: 6 } } })
    await touch('touchEnd')
    await slide(phone, 0.75)
    await phone.getByRole('slider').press('ArrowRight')
    await presenter.sees({ question: { spread: { median: 15.25 } } })
    await close(presenter, phone, '15:15')
  })

  await test.step('a place, by tap, pinch, pan, zoom button and keyboard', async () => {
    const near = (value) => expect.closeTo(value, 1.7)
    const expectPin = (u, v) =>
      expect.poll(() => presenter.state.question.pins).toEqual([{ u: near(u), v: near(v) }])
    /** A tap goes by the map in sight, which may be a moment behind the fingers. */
    const expectView = (zoom, top) =>
      expect(async () => {
        const frame = await cityMap(phone).boundingBox()
        const { y, height } = await cityMap(phone).locator('img').boundingBox()
        expect([height / frame.height, (frame.y - y) / height]).toEqual([near(zoom), near(top)])
      }).toPass()
    await ask(presenter, phone, { kind: 'place' })
    const { credit } = await (await fetch(`${kupol.loopback}/api/map.json`)).json()
    await expect(phone.getByText(credit)).toBeVisible()
    await place(phone, { u: 0.2, v: 0.7 })
    await expectPin(0.2, 0.7)

    const [x, y] = await centreOf(cityMap(phone))
    await touch('touchStart', [x - 30, y], [x + 30, y])
    await touch('touchMove', [x - 60, y], [x + 60, y])
    await touch('touchEnd')
    await expectView(2, 0.25)
    await place(phone, { u: 0.9, v: 0.5 })
    await expectPin(0.7, 0.5)

    const { height } = await cityMap(phone).boundingBox()
    await touch('touchStart', [x, y])
    await touch('touchMove', [x, y + height / 4])
    await touch('touchEnd')
    await expectView(2, 0.125)
    await place(phone, { u: 0.5, v: 0.5 })
    await expectPin(0.5, 0.375)

    await button(phone, 'Zoom out').click()
    await place(phone, { u: 0.3, v: 0.3 })
    await phone.getByRole('slider', { name: 'West to east' }).press('End')
    await expectPin(1, 0.3)
    await close(presenter, phone, 'Most pins are here')
  })

  await test.step('a ranking, by buttons and by dragging', async () => {
    await ask(presenter, phone, { kind: 'rank', options })
    await rank(phone, 'Baths', 'Trees')
    await presenter.sees({ question: { tally: { baths: 2, trees: 1, trams: 0 } } })
    const rows = phone.getByRole('listitem')
    await touch('touchStart', await centreOf(rows.last().getByText('Trams')))
    await touch('touchMove', await centreOf(rows.first()))
    await touch('touchEnd')
    await presenter.sees({ question: { tally: { trams: 2, baths: 1, trees: 0 } } })
    await close(presenter, phone, 'Trams')
  })

  await test.step('words', async () => {
    await ask(presenter, phone, { kind: 'words' })
    await sendWords(phone, 'fuck')
    await expect(phone.getByText('Could you put it another way?')).toBeVisible()
    await expect(receipt(phone)).toBeHidden()
    await write(phone, '<b>Green</b> 🌳')
    await close(presenter, phone, 'The audience said')
    await expect(phone.getByRole('listitem')).toHaveText('<b>Green</b> 🌳')
  })
})

test('a Swedish phone follows a hidden question as it is reopened and reset', async ({
  kupol,
  code,
  presenter,
  newDevice,
}) => {
  const phone = await newDevice({ ...SMALL_PHONE, locale: 'sv-SE' })
  await join(phone, kupol.url, code, 'Åsa')
  await expect(phone.locator('html')).toHaveAttribute('lang', 'sv')
  await expect(heading(phone)).toHaveText('Välkommen, Åsa')
  await expectUsable(phone)

  await presenter.command('ask', { question: { ...HARBOUR, hidden: true } })
  await choose(phone, 'En park')
  await close(presenter, phone, 'Snart kommer resultatet')
  await expect(receipt(phone)).toBeVisible()

  await presenter.command('open')
  await expect(phone.getByText('Öppen igen')).toBeVisible()
  await expect(button(phone, 'En park')).toHaveAttribute('aria-pressed', 'true')

  await presenter.command('reset')
  await expect(phone.getByText('Frågan har börjat om')).toBeVisible()
  await expect(button(phone, 'En park')).toHaveAttribute('aria-pressed', 'false')
  await presenter.command('reveal')
  await expect(heading(phone)).toHaveText('Ingen röstade den här gången')
})

test('a slider that is dragged wildly stays within the rate limit', async ({
  kupol,
  code,
  presenter,
  phone,
}) => {
  const heard = []
  phone.on('websocket', (socket) =>
    socket.on('framereceived', ({ payload }) => heard.push(payload)),
  )
  await join(phone, kupol.url, code)
  await ask(presenter, phone, { kind: 'scale', max: 1000 })
  await phone.getByRole('slider').locator('..').hover()
  const [x, y] = await centreOf(phone.getByRole('slider'))
  await phone.mouse.down()
  await phone.mouse.move(2 * x - 1, y, { steps: 150 })
  await phone.mouse.up()
  await presenter.sees({ question: { spread: { median: 1000 } } })
  expect(heard.filter((message) => message.includes('AnswerResponse')).length).toBeGreaterThan(2)
  expect(heard.filter((message) => message.includes('Too many messages'))).toEqual([])
})
