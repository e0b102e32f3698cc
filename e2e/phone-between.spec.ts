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
