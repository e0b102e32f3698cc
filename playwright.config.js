import { defineConfig } from '@playwright/test'
import { findBrowser } from './scripts/steps/browser.js'

export default defineConfig({
  testDir: 'e2e',
  snapshotPathTemplate: 'e2e/pictures/{arg}{ext}',
  globalSetup: './e2e/support/global-setup.ts',
  // No more, because without a GPU a single dome takes every core.
  workers: 2,
  retries: 0,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // Generous, because no test is about speed and a busy machine must not fail one.
  timeout: 300_000,
  expect: { timeout: 90_000 },
  use: {
    screenshot: 'only-on-failure',
    launchOptions: {
      executablePath: await findBrowser(),
      args: [
        '--enable-unsafe-swiftshader',
        '--disable-quic',
        '--no-proxy-server',
        // kupol.test is not a secure context, just as a venue's http://192.168… is not.
        '--host-resolver-rules=MAP kupol.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      ],
    },
  },
})
