import { test as base } from '@playwright/test'
import { Kupol } from './kupol'
import { addLag } from './lag'

export { expect } from '@playwright/test'

export const PHONE = { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true }

export const test = base.extend({
  /** A data folder and the command, with no server started yet. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the fixtures from the pattern.
  async idleKupol({}, use) {
    const kupol = new Kupol()
    await use(kupol)
    await kupol.dispose()
  },

  /** A running server with the built-in town. */
  async kupol({ idleKupol }, use) {
    await use(await idleKupol.start())
  },

  /** Opens a page on a device of its own: `newDevice(PHONE)`. Uncaught errors fail the test. */
  async newDevice({ browser }, use) {
    const contexts = []
    const errors = []
    await use(async ({ lag, ...options } = {}) => {
      const context = await browser.newContext(options)
      contexts.push(context)
      await addLag(context, lag)
      context.on('weberror', (event) => errors.push(event.error().message))
      return context.newPage()
    })
    for (const context of contexts) await context.close()
    base.expect(errors).toEqual([])
  },
})
