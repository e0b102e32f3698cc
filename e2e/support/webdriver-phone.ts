// A guest's phone in another engine than Playwright's. Its steps are those of phone-steps.ts, in
// English, and each answering step returns once the phone says that the answer is counted.
import { writeFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { test as base } from './phone-fixtures'
import { ENGINES, WebDriver } from './webdriver'

const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf'
const SHIFT = '\uE008'
const QUICKLY = { intervals: [50] }
const MAP = '[aria-label="Map of the city"]'

export const test = base.extend({
  /** `newPhoneIn('WebKit')` or `newPhoneIn('Firefox 91')`. Skips the test if that is not installed. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the fixtures from the pattern.
  async newPhoneIn({}, use) {
    const browsers = []
    await use(async (engine) => {
      const missing = ENGINES[engine].missing()
      if (missing) console.log(`Skipped: ${missing}`)
      test.skip(Boolean(missing), missing)
      const browser = new WebDriver()
      browsers.push(browser)
      await browser.start(engine)
      await browser.send('POST', '/window/rect', { width: 390, height: 800 })
      return new WebDriverPhone(browser)
    })
    for (const browser of browsers) await browser.quit()
  },
})

/** Runs in the page. Without a `name`, any element will do. */
function findInPage(selector, name) {
  const nameOf = (element) =>
    element.getAttribute('aria-label') ?? (element.labels?.[0] ?? element).textContent
  const found = [...document.querySelectorAll(selector)].find(
    (element) => !element.disabled && (name === null || nameOf(element) === name),
  )
  if (!found) return null
  // Where it is matters, so what carries it into place is brought to its end.
  for (const animation of document.getAnimations()) {
    if (animation.effect.getTiming().iterations === 1) animation.finish()
  }
  found.scrollIntoView({ block: 'center' })
  return found
}

class WebDriverPhone {
  browser

  constructor(browser) {
    this.browser = browser
  }

  /** `origin` is on 127.0.0.1, as `kupol.loopback` is. */
  async join(origin, code, name = 'Ada') {
    await this.browser.send('POST', '/url', { url: `${origin}/j/${code}` })
    await this.fill('Name', name)
    await this.press('Join')
    await this.sees(/\bConnected\b/)
  }

  reload() {
    return this.browser.send('POST', '/refresh')
  }

  /** The browser's own Back button. */
  back() {
    return this.browser.evaluate(() => history.back())
  }

  /** Waits until the screen has this text, or matches this pattern. */
  sees(text) {
    const screen = () => this.browser.evaluate(() => document.querySelector('#__next').innerText)
    return expect.poll(screen, QUICKLY).toMatch(text)
  }

  seesHeading(text) {
    const heading = () => this.browser.evaluate(() => document.querySelector('h1').textContent)
    return expect.poll(heading, QUICKLY).toBe(text)
  }

  async press(name) {
    const button = await this.#find('button', name)
    await this.browser.send('POST', `/element/${button[ELEMENT]}/click`)
  }

  /** Types after what is already in the field. */
  async fill(label, text) {
    const field = await this.#find('input, textarea', label)
    await this.browser.send('POST', `/element/${field[ELEMENT]}/value`, { text })
  }

  /** For a `choice` or a `quiz`. */
  async choose(...labels) {
    for (const label of labels) await this.press(label)
    await this.#counted()
  }

  /** Drags the slider from its middle to `share` of the way along, from 0 to 1. */
  async slide(share) {
    const { x, y, width, height } = await this.boxOf('input[type=range]')
    const at = (along) => [x + height / 2 + along * (width - height), y + height / 2]
    await this.#drag(at(0.5), at(share))
    await this.#counted()
  }

  /** Presses the map, to place a pin or to steer the marker. */
  async pressMap({ u, v }) {
    const { x, y, width, height } = await this.boxOf(MAP)
    await this.#drag([x + u * width, y + v * height])
  }

  async place(point) {
    await this.pressMap(point)
    await this.#counted()
  }

  /** Drags these labels to the top, in this order. */
  async rank(...labels) {
    await this.press('Send this order')
    for (const label of labels.toReversed()) {
      const row = await this.boxOf('li [dir=auto]', label)
      const top = await this.browser.evaluate(
        () => document.querySelector('li').getBoundingClientRect().top,
      )
      // By the grip, which is just before the label.
      await this.#drag([row.x - 20, row.y + row.height / 2], [row.x - 20, top + 5])
      await this.sees(new RegExp(`^1\\s+${label.replace(/\W/g, '\\$&')}$`, 'm'))
    }
    await this.#counted()
  }

  async write(text) {
    await this.fill('Your answer', text)
    await this.press('Send')
    await this.#counted()
  }

  /** Opens the Ask screen and sends a question, without waiting for the verdict. */
  async post(text) {
    await this.press('Ask')
    await this.fill('Your question', text)
    await this.press('Send')
  }

  /** Waits for the element and brings it into sight. */
  async boxOf(selector, name = null) {
    const element = await this.#find(selector, name)
    return this.browser.evaluate((found) => found.getBoundingClientRect().toJSON(), element)
  }

  async screenshot(path) {
    writeFileSync(path, await this.browser.send('GET', '/screenshot'), 'base64')
  }

  #counted() {
    return this.sees(/is counted/)
  }

  /** A key wakes the phone if it has dimmed, and keeps it from dimming under the next step. */
  async #find(selector, name) {
    let element
    const find = async () => (element = await this.browser.evaluate(findInPage, selector, name))
    await expect.poll(find, { ...QUICKLY, message: `${selector} ${name ?? ''}` }).toBeTruthy()
    const actions = ['keyDown', 'keyUp'].map((type) => ({ type, value: SHIFT }))
    await this.browser.send('POST', '/actions', { actions: [{ type: 'key', id: 'keys', actions }] })
    return element
  }

  #drag(...points) {
    const [start, ...moves] = points.map(([x, y]) => ({
      type: 'pointerMove',
      duration: 0,
      x: Math.round(x),
      y: Math.round(y),
    }))
    const [down, up] = ['pointerDown', 'pointerUp'].map((type) => ({ type, button: 0 }))
    const actions = [start, down, ...moves, up]
    return this.browser.send('POST', '/actions', {
      actions: [{ type: 'pointer', id: 'finger', actions }],
    })
  }
}
