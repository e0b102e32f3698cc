import { expect } from './support/fixtures'
import { ENGINES } from './support/webdriver'
import { test } from './support/webdriver-phone'

const options = ['Trams', 'Trees', 'Baths'].map((label) => ({
  id: label.toLowerCase(),
  label,
  color: '#ffcc00',
}))
const near = (value) => expect.closeTo(value, 1.5)

for (const engine of Object.keys(ENGINES)) {
  test(`a guest does everything in ${engine}`, async ({ kupol, presenter, newPhoneIn }) => {
    const phone = await newPhoneIn(engine)
    const dome = await kupol.host()
    const styleOf = (selector, property) =>
      phone.browser.evaluate(
        (selector, property) => getComputedStyle(document.querySelector(selector))[property],
        selector,
        property,
      )
    async function ask(question) {
      const asked = { id: question.kind, prompt: `A ${question.kind} question`, ...question }
      expect(await presenter.command('ask', { question: asked })).toBe('')
      await phone.seesHeading(asked.prompt)
    }
    async function close(headline) {
      await presenter.command('close')
      await phone.seesHeading(headline)
    }

    await presenter.command('configure', { settings: { approval: false } })
    await phone.join(kupol.loopback, dome.code)
    await phone.seesHeading('Welcome, Ada')

    await test.step('a choice, which is styled, and is one vote after a reload', async () => {
      await ask({ kind: 'choice', options })
      expect(await styleOf('[aria-pressed]', 'backgroundColor')).toMatch(/^rgba\(255, 204, 0, 0\.1/)
      expect(await styleOf('[aria-pressed]', 'borderTopWidth')).toBe('1px')
      expect((await phone.boxOf('main')).bottom).toBe(
        await phone.browser.evaluate(() => innerHeight),
      )
      await phone.choose('Trams')
      await phone.reload()
      await phone.sees('Your vote is counted')
      await phone.choose('Trees')
      await presenter.sees({ guests: 1, question: { answered: 1, tally: { trams: 0, trees: 1 } } })
      await close('Trees')
      await phone.sees(/Your pick\s+100%/)
    })

    await test.step('a quiz', async () => {
      await ask({ kind: 'quiz', options, correct: 'baths', seconds: 3600 })
      await phone.sees(/\b59:\d\d\b/)
      await phone.choose('Baths')
      await close('That’s right!')
    })

    await test.step('a scale', async () => {
      await ask({ kind: 'scale', min: 0, max: 8, step: 1 })
      await phone.slide(0.75)
      await presenter.sees({ question: { spread: { median: 6 } } })
      await close('6')
    })

    await test.step('a place, whose pin stands where the finger was', async () => {
      await ask({ kind: 'place' })
      await phone.place({ u: 0.2, v: 0.7 })
      await expect
        .poll(() => presenter.state.question.pins)
        .toEqual([{ u: near(0.2), v: near(0.7) }])
      const pin = await phone.boxOf('[role=img] svg')
      const map = await phone.boxOf('[role=img]')
      expect(Math.min(map.width, map.height)).toBeGreaterThan(200)
      expect((pin.x + pin.width / 2 - map.x) / map.width).toEqual(near(0.2))
      expect((pin.bottom - map.y) / map.height).toEqual(near(0.7))
      await close('Most pins are here')
    })

    await test.step('a wall between two taps, which the plan then has', async () => {
      await ask({
        kind: 'build',
        pieces: [{ id: 'wall', label: 'A wall', change: { kind: 'wall' } }],
        impacts: [],
      })
      await phone.sees('Tap the map to zoom in there.')
      // With reduced motion the map zooms at once, so that no tap lands while it is on its way.
      await phone.browser.evaluate(() => {
        const match = window.matchMedia.bind(window)
        window.matchMedia = (query) => match(query.includes('reduced-motion') ? 'all' : query)
      })
      await phone.pressMap({ u: 0.5, v: 0.5 })
      await phone.sees('Tap where it starts.')
      await phone.pressMap({ u: 0.3, v: 0.5 })
      await phone.sees('Now tap where it ends.')
      await phone.place({ u: 0.7, v: 0.5 })
      const map = await phone.boxOf('[role=img]')
      // Firefox's box of a line has room for its stroke.
      const endX = await phone.browser.evaluate(() => {
        const line = document.querySelector('polyline')
        return line.points.getItem(1).matrixTransform(line.getScreenCTM()).x
      })
      expect((endX - map.x) / map.width).toEqual(near(0.7))
      await close('A wall')
      await phone.sees('Yours was built!')
    })

    await test.step('a ranking', async () => {
      await ask({ kind: 'rank', options })
      await phone.rank('Baths', 'Trees')
      await phone.press('Move up: Trams')
      await presenter.sees({ question: { tally: { baths: 2, trams: 1, trees: 0 } } })
      await close('Baths')
    })

    await test.step('words', async () => {
      await ask({ kind: 'words' })
      await phone.write('Green roofs')
      await close('The audience said')
      await phone.sees('Green roofs')
    })

    await test.step('a reaction, a question, an upvote and Back', async () => {
      await phone.press('Applause')
      await dome.take({ type: 'ShowReactions', counts: { clap: 1 } })
      await phone.post('Why so hot?')
      await phone.press('Upvote, 0 votes')
      await presenter.sees({ posts: [{ text: 'Why so hot?', votes: 1 }] })
      await phone.back()
      await phone.seesHeading('The audience said')
    })

    await test.step('the marker', async () => {
      await presenter.command('steerRandom')
      await phone.seesHeading('You have the marker')
      await phone.pressMap({ u: 0.25, v: 0.75 })
      const marker = () => presenter.heard({ type: 'ShowPicture' }).at(-1).markers[0]
      await expect.poll(marker).toMatchObject({ u: near(0.25), v: near(0.75) })
    })
  })
}
