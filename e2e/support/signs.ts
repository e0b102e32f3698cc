import { expect } from './fixtures'

/** For `openDome`, so that `readSigns` can move the page's clock. */
export const withClock = (page) => page.clock.install()

/** The picture once every sign has been read and has shrunk, without the wait. */
export async function readSigns(dome) {
  const { page } = dome
  await expect
    .poll(
      async () => {
        // In steps that are too short for the page to take its connection for dead.
        await page.clock.fastForward(2000)
        return page.locator('main').getAttribute('data-settled')
      },
      { intervals: [150] },
    )
    .toBe('true')
  return dome.glimpse()
}
