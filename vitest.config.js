import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  resolve: { alias: { '@': fileURLToPath(new URL('.', import.meta.url)) } },
  test: {
    include: ['{lib,components,scripts}/**/*.test.ts'],
    // Vitest would leave one core idle, which is half of a small machine.
    maxWorkers: '100%',
    // Loading every module anew for each file takes a third of the time. So files share them.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    setupFiles: ['lib/protocol/testing/seed.ts'],
    // Generous, because no test is about speed and a busy machine must not fail one.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 30_000, interval: 10 } },
  },
})
