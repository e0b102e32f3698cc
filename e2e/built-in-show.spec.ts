import { closeQuestion } from './support/desk-fixtures'
import { expect, test } from './support/dome-fixtures'
import { PHONE } from './support/fixtures'
import * as guest from './support/phone-steps'

const { button, heading } = guest

test('three phones and a presenter play the built-in show through, on a real dome', async ({
  kupol,
  openDome,
  newDevice,
}) => {
  const dome = await openDome('view=table&quality=low')
  const writing = dome.page.getByRole('region', { name: 'On the dome' })
  const desk = await newDevice({ reducedMotion: 'reduce' })
  await desk.goto(kupol.presenterUrl)
  const phones = []
  for (const [name, locale] of [
    ['Ada', 'en-GB'],
    ['Noor', 'en-US'],
    ['Björn', 'sv-SE'],
  ]) {
    phones.push(await newDevice({ ...PHONE, locale, reducedMotion: 'reduce' }))
    await guest.join(phones.at(-1), kupol.url, dome.client.state.code, name)
  }
  const [ada, noor, bjorn] = phones
  await expect(writing).toContainText('3 guests here')

  const press = (name) => button(desk, name).click()
  const expectLayers = (layers) =>
    expect.poll(async () => (await dome.status()).layers).toEqual(layers)
  async function goOnTo(title) {
    await press('Next')
    await expect(heading(desk)).toHaveText(title)
  }
  async function open(title) {
    await goOnTo(title)
    await press('Open question')
    const { question } = await dome.client.sees({ question: { open: true } })
    // So that a slow machine does not run out of time.
    if (question.timer) expect(await dome.client.command('timer', { seconds: null })).toBe('')
  }
  async function close() {
    await closeQuestion(desk)
    return (await dome.client.sees({ question: { open: false } })).question
  }

  await test.step('the scene’s words reach each phone in its language', async () => {
    await goOnTo('Dawn over your city')
    await expect(heading(ada)).toHaveText('Dawn over your city')
    await expect(heading(bjorn)).toHaveText('Gryning över er stad')
    await expectLayers(['compass'])
  })

  await test.step('layers fade in with the vote', async () => {
    await open('What the map knows')
    await guest.choose(ada, 'How tall it is')
    await guest.choose(bjorn, 'Husens höjd')
    await expectLayers(expect.arrayContaining([expect.stringMatching(/fade.*heights/)]))
    await close()
    await expectLayers(['heights'])
  })

  await test.step('a quiz gives its answer and points', async () => {
    await open('Rush hour')
    await guest.choose(ada, '3 decibels')
    await guest.choose(noor, '30 decibels')
    expect((await close()).leaders[0].name).toBe('Ada')
    await expect(noor.getByText('You would barely notice')).toBeVisible()
    await expect(writing).toContainText('Ada')
  })

  // The tower's plain has no terrain, streets or parks, so the scenes about those are passed over.
  const figures = writing.getByRole('list', { name: 'Estimate' })

  await test.step('the room’s tower is built where the phones put it, and sliders make it taller', async () => {
    await open('Moving in')
    for (const [at, phone] of phones.entries()) {
      await button(phone, phone === bjorn ? 'Ett höghus' : 'A tower').click()
      await guest.place(phone, { u: 0.68, v: 0.65 })
      await dome.client.sees({ question: { answered: at + 1 } })
    }
    const [{ u, v, support }] = (await close()).built
    expect(support).toBe(3)
    const warmth = async () => {
      const [red, , blue] = (await dome.picture()).at(u, v)
      return red - blue
    }
    await expect.poll(warmth).toBeGreaterThan(45)
    await expect(figures).toContainText('more people now have a home here')
    await expect(bjorn.getByText(/fler har nu ett hem här/).first()).toBeVisible()
    const homes = dome.client.state.impacts.homes.now

    await open('Homes or sunlight')
    await guest.slide(ada, 1)
    await expect.poll(() => dome.client.state.impacts.homes.now).toBeGreaterThan(homes + 500)
    await close()
  })

  await test.step('sliders move the sun', async () => {
    await open('Move the sun')
    const brightness = async () => (await dome.picture()).brightness(0.5, 0.52)
    await guest.slide(ada, 0.44)
    await expect.poll(brightness).toBeGreaterThan(130)
    for (const phone of [noor, bjorn]) await guest.slide(phone, 1)
    await expect.poll(brightness).toBeLessThan(70)
    await close()
  })

  await test.step('words wait for approval', async () => {
    await open('A wish at sunset')
    await guest.write(bjorn, 'grönare')
    await expect(writing).toContainText('1 answer')
    await expect(writing).not.toContainText('grönare')
    await desk.getByRole('button', { name: /^Approve .grönare/u }).click()
    await expect(writing).toContainText('grönare')
    await close()
  })

  await goOnTo('The city you were given')
  await expect(writing).toContainText('Before your changes')
  await goOnTo('The city you made')
  await expect(heading(bjorn)).toHaveText('Staden som ni skapade')
  await expect(figures).toContainText('more people now have a home here')
  await expectLayers(['lights'])
  expect(dome.client.state.problems).toEqual([])
})
