import jsQR from 'jsqr'
import { sharp } from '@/lib/city/raster/sharp'
import {
  button,
  expectAccessible,
  expectScene,
  pressForward,
  questionCard,
  tab,
  test,
  writeShow,
} from './support/desk-fixtures'
import { expect } from './support/fixtures'
import { holdBack } from './support/hold-back'
import { CLIENT_TOKEN, HOST_TOKEN } from './support/kupol'
import { SLOW_RENDERING } from './support/lag'

const sceneButton = (page, name) => page.getByRole('navigation').getByRole('button', { name })
const rows = (page) => questionCard(page).getByRole('listitem')
const winnerRow = (page) => rows(page).filter({ hasText: /Winner|Won the tie/ })
/** Names in labels are wrapped in marks that isolate their direction. */
const named = (page, pattern) => page.getByRole('button', { name: new RegExp(pattern, 'u') })

test('gets its token from a link or a form, and asks again when it is of no use', async ({
  kupol,
  dome,
  newDevice,
}) => {
  const page = await newDevice()
  await page.goto(`${kupol.url}/presenter#token=wrong`)
  await expect(page.getByText('does not know that token')).toBeVisible()
  await expect(page).toHaveURL(`${kupol.url}/presenter`)

  await page.goto(`${kupol.url}/presenter#token=${HOST_TOKEN}`)
  await expect(page.getByText('not a client token')).toBeVisible()
  await dome.sync()
  expect(dome.heard({ type: 'server_disconnect' })).toEqual([])

  await page.getByLabel('Client token').fill(` ${CLIENT_TOKEN} `)
  await button(page, 'Connect').click()
  await expect(page.getByText('Dome connected')).toBeVisible()
  await page.reload()
  await expect(page.getByText('Dome connected')).toBeVisible()

  await kupol.run('service', 'rotate', 'show', '--only', 'client')
  await expect(page.getByText('That token has been replaced')).toBeVisible()
})

test('follows the dome, its frame rate, its errors and the server', async ({
  kupol,
  newDevice,
}) => {
  const page = await newDevice()
  await page.clock.install()
  await page.goto(kupol.presenterUrl)
  await expect(page.getByText('open the dome link that the server printed')).toBeVisible()
  await expect(button(page, 'Next')).toBeDisabled()

  const dome = await kupol.host()
  const qr = await page.getByRole('img', { name: 'QR code' }).screenshot()
  const { data, info } = await sharp(qr).ensureAlpha().raw().toBuffer({ resolveWithObject: true })
  expect(jsQR(data, info.width, info.height)?.data).toBe(`${kupol.url}/j/${dome.code}`)

  /** Each blackout is a round trip, which keeps the page's heartbeat content. */
  async function letPollsPass() {
    for (const blackout of [true, false, true, false]) {
      await page.clock.fastForward(2000)
      await button(page, 'Blackout').click()
      await expect(button(page, 'Blackout')).toHaveAttribute('aria-pressed', String(blackout))
    }
    await dome.sync()
  }

  await letPollsPass()
  expect(dome.heard({ type: 'StatusRequest' })).toHaveLength(3)
  await expect(page.getByText('Dome connected')).toBeVisible()

  const { user } = await dome.take({ type: 'StatusRequest' })
  const report = (fps) => dome.send({ type: 'StatusResponse', user, rasters: [], layers: [], fps })
  report(59.7)
  await expect(page.getByText('60 fps')).toBeVisible()
  report(0)
  await expect(page.getByText('still', { exact: true })).toBeVisible()

  await letPollsPass()
  await expect(page.getByText('Dome not answering')).toBeVisible()
  report(30)
  await expect(page.getByText('30 fps')).toBeVisible()

  dome.send({ type: 'LayerResponse', id: 'trams', error: 'no such file' })
  await expect(page.getByRole('alert').filter({ hasText: 'no such file' })).toBeVisible()
  await button(page, 'Put away in Setup').click()
  await expect(page.getByText('no such file')).toBeHidden()
  await tab(page, 'Setup').click()
  await expect(page.getByText('no such file')).toBeVisible()

  await dome.leave()
  await expect(page.getByText('Dome offline')).toBeVisible()
  await kupol.stop()
  await expect(page.getByText('Reconnecting')).toBeVisible()
  await expect(button(page, 'Next')).toBeDisabled()
  await kupol.start()
  await button(page, 'Next').click()
  await expect(page.getByText(/Scene 2 of/)).toBeVisible()
})

test('a clicker alone runs a show, a tie and a blackout', async ({ newDesk, dome, answer }) => {
  const desk = await newDesk(SLOW_RENDERING)
  const forward = () => pressForward(desk)
  const back = () => desk.keyboard.press('PageUp')
  const lit = desk.locator('footer [aria-current=true]')

  await forward()
  await expectScene(desk, 'The harbour')
  await expect(desk.getByRole('region', { name: 'Notes' })).toHaveText('Point at the cranes.')
  await expect(desk.getByRole('timer', { name: 'this scene' })).toContainText(/0:\d\d \/ 1:30/)
  await expect(sceneButton(desk, 'The harbour')).toContainText('Homesto 4')

  await expect(button(desk, 'Open question')).toBeEnabled()
  await desk.keyboard.down('ArrowRight')
  await expect(button(desk, 'Close question')).toBeEnabled()
  await desk.keyboard.down('ArrowRight') // Held, so it repeats.
  await desk.keyboard.up('ArrowRight')
  await back()
  await expect(lit).toHaveText('Stay here')
  await forward()

  await answer('harbour', 'park', 'homes')
  await expect(desk.getByText('2 of 2 answered')).toBeVisible()
  await forward()
  await expect(desk.getByRole('group', { name: 'It is a tie' }).getByRole('button')).toHaveText([
    'A park',
    'Homes',
    'Keep voting',
  ])
  await back()
  await expect(lit).toHaveText('Homes')
  await forward()
  await expect(winnerRow(desk)).toContainText('Homes')

  await forward()
  await expectScene(desk, 'Moving in')
  await forward()
  await dome.sees({ question: { id: 'floors', open: true } })
  await answer('floors', 2, 7, 8)
  await expect(questionCard(desk)).toContainText('Median 7 floors')
  await forward()
  await expect(button(desk, 'Reveal results')).toBeVisible()
  await dome.sees({ question: { open: false, spread: null } })
  await forward()
  await dome.sees({ question: { revealed: true, spread: { median: 7 } } })
  await expect(button(desk, 'Reveal results')).toBeHidden()

  await desk.keyboard.press('.')
  await dome.sees({ blackout: true })
  await expect(desk.getByText('The dome is dark.')).toBeVisible()
  await desk.keyboard.press('b')
  await dome.sees({ blackout: false })

  await button(desk, 'Dismiss').click()
  await expect(questionCard(desk)).toContainText('Done')
  await forward()
  await expectScene(desk, 'Good night')
})

test('keys rest while typing, in a dialog, on other tabs and as a countdown ends', async ({
  desk,
  table,
}) => {
  async function pressEverything() {
    for (const key of ['PageDown', 'ArrowRight', 'b', '.']) await desk.keyboard.press(key)
  }

  await tab(desk, 'Guests').click()
  await desk.getByLabel('Find a guest').focus()
  await pressEverything()
  await expect(desk.getByLabel('Find a guest')).toHaveValue('b.')
  await button(desk, 'New audience').click()
  await pressEverything()
  await desk.keyboard.press('Escape')
  await expect(button(desk, 'New audience')).toBeFocused()
  await tab(desk, 'Results').click()
  await pressEverything()

  // A slider that was touched leaves the arrow keys to the clicker.
  await tab(desk, 'Show').click()
  await tab(desk, 'Sun').click()
  await desk.getByRole('slider', { name: 'Time' }).click()
  await pressForward(desk, 'ArrowRight')
  await table.sees({ scene: { id: 'vote' } })
  expect(table.heard({ type: 'ShowState', blackout: true })).toEqual([])
  expect(table.state.question).toBeNull()

  await desk.clock.install()
  await desk.clock.pauseAt(Date.now() + 3_600_000)
  await table.command('open')
  await table.command('timer', { seconds: 600 })
  await expect(desk.getByRole('timer', { name: 'Time left' })).toBeVisible()
  await table.sync()
  await desk.clock.fastForward(table.state.question.timer.leftMs)
  await table.command('close')
  await expect(button(desk, 'Reopen')).toBeVisible()
  await desk.keyboard.press('PageDown')
  await desk.keyboard.press('b')
  expect((await table.sees({ blackout: true })).scene.id).toBe('vote')
  await desk.clock.fastForward(2000)
  await pressForward(desk)
  await expectScene(desk, 'Under the trees')
})

test('two presses on one cue take one step, and silence is not closed unasked', async ({
  desk,
  newDesk,
  table,
  answer,
}) => {
  const other = await newDesk()
  await table.command('next')
  for (const page of [desk, other]) {
    await expect(button(page, 'Open question')).toBeEnabled()
    await page.clock.install()
    await page.clock.pauseAt(Date.now() + 3_600_000)
  }

  await desk.keyboard.press('PageDown')
  for (const page of [desk, other]) {
    await expect(button(page, 'Close question')).toBeVisible()
    await page.clock.runFor(500)
    await page.keyboard.press('PageDown')
    await page.clock.resume()
    await expect(button(page, 'Close question')).toBeEnabled()
  }

  await pressForward(desk)
  await expect(desk.getByRole('group', { name: 'Nobody has answered yet' })).toBeVisible()
  expect((await table.sees({ question: { id: 'harbour' } })).question.open).toBe(true)
  await answer('harbour', 'baths')
  await button(desk, 'Close it now').click()
  await table.sees({ question: { winner: 'baths' } })
})

test('a reset that was stuck on its way leaves the next question alone', async ({
  kupol,
  table,
  newDevice,
  answer,
}) => {
  const desk = await newDevice({ reducedMotion: 'reduce' })
  const stuck = new Promise((resolve) => {
    void desk.routeWebSocket(/\/ws\//, (page) => {
      const server = page.connectToServer()
      page.onMessage((text) => (text.includes('"reset"') ? resolve(text) : server.send(text)))
    })
  })
  await table.command('goto', { scene: 'vote' })
  await table.command('open')
  await desk.goto(kupol.presenterUrl)
  await button(desk, 'Reset').click()
  await button(desk, 'Throw the answers away').click()
  const { notAfter, ...reset } = JSON.parse(await stuck)
  expect(notAfter).toBeGreaterThan(table.state.clock)

  await table.command('goto', { scene: 'homes' })
  await table.command('open')
  await answer('floors', 3)
  expect(await table.command('reset', reset)).toBe('')
  expect((await kupol.client()).state.question).toMatchObject({ id: 'floors', answered: 1 })
})

test('one switch sets up for a class, whose names then wait', async ({ kupol, desk, dome }) => {
  await tab(desk, 'Setup').click()
  await desk.getByRole('switch', { name: 'School class' }).click()
  await expect(button(desk, 'Once approved')).toHaveAttribute('aria-pressed', 'true')
  for (const name of ['Emma', 'Emma', '1488']) await kupol.guest(dome.code, name)
  await expect(tab(desk, 'Messages')).toHaveText('Messages3 waiting')
  await tab(desk, 'Messages').click()
  await expect(desk.getByRole('img', { name: 'The word filter is unsure' })).toHaveCount(1)
  await expectAccessible(desk)
  expect(dome.transcript.join()).not.toContain('Emma')

  await button(desk, 'Approve the 2 unflagged').click()
  await named(desk, '^Reject .1488').click()
  await expect(tab(desk, 'Messages')).toHaveText('Messages')
  await dome.sees({ roster: [{ name: 'Emma' }, { name: 'Emma 2' }] })
  expect(dome.transcript.join()).not.toContain('"1488"')
})

test('two presenters run one question in step', async ({ desk, newDesk, table, answer }) => {
  const other = await newDesk()
  await sceneButton(desk, 'The harbour').click()
  await button(desk, 'Open question').dblclick({ delay: 150 })
  await table.sees({ question: { open: true } })
  await answer('harbour', 'baths', 'baths', 'park')
  await expect(other.getByText('3 of 3 answered')).toBeVisible()

  await button(desk, 'Close in 30 s').click()
  await button(other, 'Add 30 s').click()
  await expect(desk.getByRole('timer', { name: 'Time left' })).toHaveText(/1:00|0:[3-5][1-9]/)
  await button(desk, 'Stop the countdown').click()
  await expect(other.getByRole('timer', { name: 'Time left' })).toBeHidden()

  await button(desk, 'Next').click()
  await expect(button(desk, 'Leave anyway')).toBeVisible()
  await button(other, 'Close question').click()
  await expect(button(desk, 'Leave anyway')).toBeHidden()
  await expect(winnerRow(desk)).toHaveText('BathsWinner2 votes67%')
  await expect(sceneButton(desk, 'The harbour')).toContainText('Baths')

  await button(desk, 'Reopen').click()
  await expect(button(other, 'Close question')).toBeVisible()
  await button(other, 'Reset').click()
  await expect(other.getByRole('dialog')).toContainText('3 answers')
  await button(other, 'Throw the answers away').click()
  for (const page of [desk, other]) await expect(page.getByText('0 of 3 answered')).toBeVisible()

  await sceneButton(other, 'Welcome').click()
  await button(other, 'Leave anyway').click()
  await expectScene(desk, 'Welcome')
  await table.sees({ question: null })
})

test('shows the results of questions asked on the spot', async ({ desk, table, dome, answer }) => {
  const options = ['Tram', 'Ferry', 'Bike'].map((label) => ({ id: label, label }))
  async function ask(kind, fields, ...answers) {
    const question = { id: kind, kind, prompt: `A ${kind} question`, ...fields }
    expect(await table.command('ask', { question })).toBe('')
    await answer(kind, ...answers)
    await expect(questionCard(desk)).toContainText(`${answers.length} of`)
  }

  await table.command('next')
  await ask('quiz', { options, correct: 'Ferry', seconds: 600 }, 'Tram', 'Tram', 'Ferry')
  await table.command('reveal')
  await expect(rows(desk).filter({ hasText: 'Correct' })).toHaveText('FerryCorrect1 vote33%')
  await expect(desk.getByRole('list', { name: 'Leaderboard' })).toContainText('Ada')

  await ask('rank', { options }, ['Bike', 'Tram', 'Ferry'])
  await expect(rows(desk)).toContainText(['Bike', 'Tram', 'Ferry'])
  await table.command('close')

  await ask('place', {}, { u: 0.25, v: 0.75 })
  await expect(questionCard(desk).locator('circle[cx="25%"][cy="75%"]').first()).toBeVisible()
  await table.command('close')

  await ask('words', {}, 'calm', 'calm', 'noisy')
  await expect(tab(desk, 'Messages')).toHaveText('Messages2 waiting')
  await named(desk, '^Reject .noisy').click()
  await named(desk, '^Approve .calm').click()
  await expect(desk.getByRole('list', { name: 'Word cloud' })).toHaveText('calm 2')
  await dome.sees({ question: { cloud: { length: 1, 0: { text: 'calm' } } } })

  await button(desk, 'Close question').click()
  await button(desk, 'Back to the scene').click()
  await button(desk, 'Open question').click()
  await table.sees({ question: { id: 'harbour', open: true } })
})

test('looks after guests and what they write', async ({ kupol, desk, dome }) => {
  const { code } = dome
  const guests = desk.getByRole('list', { name: 'Guests' }).getByRole('listitem')
  const ada = await kupol.guest(code, '<b>Ada</b>')
  const laila = await kupol.guest(code, 'ليلى 🌙', 'a-device-of-her-own')

  await expect(desk.getByRole('list', { name: 'Latest arrivals' })).toContainText('<b>Ada</b>')
  await tab(desk, 'Guests').click()
  await expect(guests).toHaveText(['ليلى 🌙', '<b>Ada</b>'])
  await desk.getByLabel('Find a guest').fill('ada')
  await expect(guests).toHaveCount(1)
  await named(desk, '^Rename or remove').click()
  await desk.getByLabel('Name', { exact: true }).fill('Åsa')
  await button(desk, 'Rename').click()
  await ada.take({ type: 'GuestState', name: 'Åsa' })
  await expect(desk.getByRole('dialog')).toBeHidden()
  await desk.getByLabel('Find a guest').clear()

  await named(desk, '^Hand .ليلى').click()
  await laila.take({ type: 'GuestState', steering: true })
  await button(desk, 'Take it back').click()
  await named(desk, '^Rename or remove .ليلى').click()
  await button(desk, 'Remove from the show').click()
  await laila.take({ type: 'server_disconnect' })
  await button(desk, 'Marker to a random guest').click()
  await expect(desk.getByText('Åsa has the marker')).toBeVisible()
  await expectAccessible(desk)
  await named(desk, '^Readmit').click()
  await expect(named(desk, '^Readmit')).toBeHidden()
  await kupol.guest(code, 'ليلى 🌙', 'a-device-of-her-own')
  await desk.getByRole('switch', { name: 'Lock the room' }).click()
  await dome.sees({ locked: true, guests: 2 })

  ada.send({ type: 'PostRequest', key: '1', text: 'How deep is the harbour?' })
  await expect(tab(desk, 'Messages')).toHaveText('Messages1 waiting')
  await tab(desk, 'Messages').click()
  await button(desk, 'Approve').click()
  await ada.sees({ posts: [{ text: 'How deep is the harbour?' }] })
  await button(desk, 'Put on the dome').click()
  await dome.sees({ featured: { text: 'How deep is the harbour?' } })
  await button(desk, 'Reject').click()
  await dome.sees({ featured: null })

  await tab(desk, 'Guests').click()
  await button(desk, 'New audience').click()
  await button(desk, 'Send everyone away').click()
  await ada.take({ type: 'server_disconnect' })
  await expect(desk.getByText(code, { exact: true })).toBeHidden()
})

test('sets up the house, and rehearses', async ({ kupol, desk, table, dome }) => {
  writeShow(kupol, 'broken', '{"format": 1, "title": "Half done", "scenes": 3}')
  await expect(async () => {
    await tab(desk, 'Guests').click()
    await tab(desk, 'Setup').click()
    await desk.getByText('Cannot run').click({ timeout: 2000 })
  }).toPass()
  await expect(desk.getByRole('listitem').getByRole('listitem')).toContainText([
    /^Scenes: .*broken\.json/,
  ])
  await expect(named(desk, 'Half done broken.json')).toBeDisabled()

  for (const lateList of ['/api/cities', '/api/links']) {
    await tab(desk, 'Guests').click()
    const release = await holdBack(desk, lateList)
    await tab(desk, 'Setup').click()
    await expect(desk.getByText('Cannot run')).toBeAttached()
    await expect(desk.getByText('House rules')).toBeHidden()
    release()
    await expect(desk.getByText('House rules')).toBeVisible()
  }

  await button(desk, 'Swedish').click()
  await dome.sees({ language: 'sv' })
  for (const name of ['Approve text first', 'Guests’ questions', 'Reactions']) {
    await desk.getByRole('switch', { name }).click()
  }
  await table.sees({ settings: { approval: false, posts: false, reactions: false } })

  await button(desk, '10').click()
  await button(desk, 'Rehearse').click()
  await expect(desk.getByText('Simulated guests are taking part')).toBeVisible()
  await button(desk, 'Next').click()
  await button(desk, 'Open question').click()
  await expect(questionCard(desk)).toContainText(/[1-9]\d* of \d+ answered/)
  await expectAccessible(desk)
  await button(desk, 'End rehearsal').click()
  await expectScene(desk, 'Welcome')

  await button(desk, 'Next').click()
  await expectScene(desk, 'The harbour')
  await named(desk, '^The city is yours').click()
  await button(desk, 'Change show').click()
  await table.sees({ settings: { show: 'built-in' }, scene: { lobby: true } })

  await desk.getByRole('switch', { name: 'Exhibit mode' }).click()
  await table.sees({ settings: { exhibit: true } })
  await button(desk, 'Take over').click()
  await table.sees({ settings: { exhibit: false } })
})
