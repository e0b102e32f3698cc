import { writeShow } from './support/desk-fixtures'
import { expect } from './support/fixtures'
import { centreOf, expectUsable, HARBOUR, test } from './support/phone-fixtures'
import {
  button,
  heading,
  join,
  knock,
  openPosts,
  pressMap,
  sendPost,
  veil,
} from './support/phone-steps'

const legend = {
  title: 'Heat',
  kind: 'ramp',
  stops: [
    { color: '#2244aa', label: 'Cool' },
    { color: '#ff5522', label: 'Hot' },
  ],
  note: 'An estimate',
}
const SHOW = {
  format: 1,
  title: 'Summer',
  scenes: [{ id: 'heat', title: 'A hot day', text: 'Find the shade.', legend }],
}

test('between questions a guest reads, reacts, asks, upvotes and steers', async ({
  kupol,
  wifi,
  presenter,
  phone,
}) => {
  const dome = await kupol.host()
  writeShow(kupol, 'summer', JSON.stringify(SHOW))
  await expect.poll(() => presenter.command('configure', { settings: { show: 'summer' } })).toBe('')
  await join(phone, wifi.url, dome.code)
  await expect(phone.getByRole('main')).toContainText(
    /A hot day.*Find the shade.*Cool.*Hot.*An estimate/,
  )
  await expectUsable(phone)
  await button(phone, 'Applause').click()
  await dome.take({ type: 'ShowReactions', counts: { clap: 1 } })

  await openPosts(phone)
  await sendPost(phone, 'What the fuck')
  await expect(phone.getByText('Could you put it another way?')).toBeVisible()
  await expect(phone.getByLabel('Your question')).toHaveValue('What the fuck')

  await test.step('a post and a draft outlive a dead connection and a reload', async () => {
    wifi.fail()
    await sendPost(phone, 'Why so hot?')
    await phone.getByLabel('Your question').fill('And another')
    wifi.recover()
    await phone.reload()
    await openPosts(phone)
    await expect(phone.getByRole('listitem')).toHaveText('Why so hot?Waiting for approval')
    await expect(phone.getByLabel('Your question')).toHaveValue('And another')
  })

  const { posts } = await presenter.sees({ posts: { length: 1 } })
  await presenter.command('moderatePost', { post: posts[0].id, approval: 'approved' })
  await button(phone, 'Upvote, 0 votes').click()
  await expect(button(phone, 'Upvote, 1 vote')).toHaveAttribute('aria-pressed', 'true')
  await expectUsable(phone)

  await presenter.command('steerRandom')
  await pressMap(phone, { u: 0.25, v: 0.75 })
  const near = (value) => expect.closeTo(value, 1.7)
  const marker = () => presenter.heard({ type: 'ShowPicture' }).at(-1).markers[0]
  await expect.poll(marker).toMatchObject({ u: near(0.25), v: near(0.75) })
  await expectUsable(phone)
  await presenter.command('steer', { user: null })
  await expect(heading(phone)).toHaveText('A hot day')
})

test('an idle phone dims, and the touch that wakes it presses nothing', async ({
  kupol,
  code,
  presenter,
  phone,
}) => {
  async function idle() {
    await phone.clock.fastForward(20_000)
    await expect(phone.getByText('Connected', { exact: true })).toBeVisible()
  }
  await phone.clock.install()
  await knock(phone, kupol.url, code)
  const ask = await centreOf(button(phone, 'Ask'))
  await idle()
  await expect(veil(phone)).toBeVisible()
  await phone.touchscreen.tap(...ask)
  await expect(veil(phone)).toBeHidden()
  await expect(heading(phone)).toHaveText('Welcome, Ada')

  await phone.touchscreen.tap(...ask)
  await phone.getByLabel('Your question').fill('Still typ')
  await idle()
  expect(await veil(phone).count()).toBe(0)

  await button(phone, 'Back').tap()
  await idle()
  await expect(veil(phone)).toBeVisible()
  await presenter.command('ask', { question: HARBOUR })
  await expect(veil(phone)).toBeHidden()
  await idle()
  expect(await veil(phone).count()).toBe(0)
})

test('a locked room, a new name, a rehearsal and a removal are put in plain words', async ({
  kupol,
  code,
  presenter,
  phone,
}) => {
  await presenter.command('lock', { on: true })
  await knock(phone, kupol.url, code)
  await expect(heading(phone)).toHaveText('The room is locked')
  await expectUsable(phone)
  await presenter.command('lock', { on: false })
  await button(phone, 'Try again').click()
  const { user } = (await presenter.sees({ guests: 1 })).roster[0]

  await presenter.command('rename', { user, name: 'Bo' })
  await expect(phone.getByText(/you are called .Bo/)).toBeVisible()
  await presenter.command('rehearse', { guests: 1 })
  await expect(phone.getByText('Rehearsal: answers are not kept')).toBeVisible()
  await expectUsable(phone)
  await presenter.command('rehearse', { guests: 0 })

  await presenter.command('remove', { user })
  await expect(heading(phone)).toHaveText('You have been removed')
  await phone.reload()
  await expect(heading(phone)).toHaveText('You have been removed')
  await presenter.command('readmit', { user })
  await button(phone, 'Try again').click()
  await expect(heading(phone)).toHaveText('Welcome, Bo')
})

test('a guest is told why they go by another name, and gets their own once it may be shown', async ({
  kupol,
  code,
  presenter,
  phone,
}) => {
  const names = (policy) => presenter.command('configure', { settings: { names: policy } })
  const sent = []
  phone.on('websocket', (socket) =>
    socket.once('framesent', ({ payload }) => sent.push(JSON.parse(payload).name)),
  )
  async function changeName(name) {
    await button(phone, 'Change name or show').click()
    await phone.getByLabel('Name').fill(name)
    await button(phone, 'Join').click()
  }
  const isolated = (name) => `\u2068${name}\u2069`
  const note = (text) => phone.getByRole('status').filter({ hasText: text })

  await names('approved')
  await join(phone, kupol.url, code)
  const [{ user, name: madeUp }] = (await presenter.sees({ guests: 1 })).roster
  const pending = note(`You are ${isolated(madeUp)} until the presenter approves your name.`)
  await expect(pending).toBeVisible()
  await expect(heading(phone)).toHaveText(`Welcome, ${madeUp}`)
  await expectUsable(phone)
  await phone.reload()
  await expect(pending).toBeVisible()
  expect(sent).toEqual(['Ada', 'Ada'])
  await button(phone, 'Dismiss').click()
  await expect(pending).toBeHidden()

  await presenter.command('moderateName', { user, name: 'Ada', approval: 'rejected' })
  await expect(note(`That name can’t be shown, so you are ${isolated(madeUp)}.`)).toBeVisible()
  await presenter.command('moderateName', { user, name: 'Ada', approval: 'approved' })
  await expect(heading(phone)).toHaveText('Welcome, Ada')
  await expect(button(phone, 'Dismiss')).toBeHidden()

  await presenter.command('lock', { on: true })
  await changeName('Bo')
  await expect(note(`Names can’t be changed now. You are ${isolated('Ada')}.`)).toBeVisible()

  await names('generated')
  await expect(note('Everyone gets a made-up name here. You are')).toBeVisible()
})
