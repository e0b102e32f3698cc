import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test as base } from './fixtures'
import { Installation } from './installation'
import { Kupol } from './kupol'

export { expect }

/** An install from git downloads the build tools and builds, on top of the rest. */
const INSTALL_TIMEOUT_MS = 900_000

/** A code block of the manual whose first line names its file. */
const EXAMPLE = /^```js\n(\/\/ (\S+)\n[^]*?)^```/gm

export const test = base.extend({
  /** From the tarball, or with `KUPOL_TEST_INSTALL=git` from this repository. */
  installed: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads the fixtures from the pattern.
    async ({}, use) => {
      const installation = new Installation()
      try {
        await installation.install(process.env.KUPOL_TEST_INSTALL)
        await use(installation)
      } finally {
        installation.remove()
      }
    },
    { scope: 'worker', timeout: INSTALL_TIMEOUT_MS },
  ],

  /** The installed command. The test fails if it writes into Kupol or any package beside it. */
  async idleKupol({ installed }, use) {
    const before = installed.writeTimes()
    const kupol = new Kupol({ command: installed.command })
    await use(kupol)
    await kupol.stop()
    await kupol.dispose()
    const written = [...installed.writeTimes()].filter(([path, time]) => before.get(path) !== time)
    expect(written).toEqual([])
  },

  /** The paths of the manual's examples by their names, saved beside the installed package. */
  async examples({ installed }, use) {
    const paths = {}
    for (const [, code, name] of installed.read('docs/protocol.md').matchAll(EXAMPLE)) {
      paths[name] = join(installed.folder, name)
      writeFileSync(paths[name], code)
    }
    await use(paths)
  },
})
