import { expect, test as base } from './dome-fixtures'

/** Outlasts any fade, and is a whole number of the water's cycles. */
const STEP_MS = 20_000

export const test = base.extend({
  async kupol({ idleKupol }, use) {
    await use(await idleKupol.start())
  },

  /** Opens a dome whose clock stands at `startMs` until the test moves it. */
  async openStoppedDome({ openDome }, use) {
    await use(async (query, size, startMs = 0) => {
      const dome = await openDome(query, size, (page) =>
        page.addInitScript((ms) => {
          window.nowMs = ms
          performance.now = () => window.nowMs
        }, startMs),
      )
      await dome.page.getByText('Loading the city…').waitFor({ state: 'detached' })
      return dome
    })
  },
})

/** Moves the clock on, once the dome has drawn all that it has been sent, and lets it draw again. */
export function advance({ page }, byMs) {
  return page.evaluate(async (ms) => {
    for (const step of [0, ms]) {
      window.nowMs += step
      for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame)
    }
  }, byMs)
}

export async function settle(dome) {
  const settled = async () => {
    await advance(dome, STEP_MS)
    return dome.page.locator('main').getAttribute('data-settled')
  }
  await expect.poll(settled, { intervals: [0] }).toBe('true')
}
