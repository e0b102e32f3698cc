import { fileURLToPath } from 'node:url'
import { chromium, type Page } from '@playwright/test'

const BROWSER_FLAGS = [
  '--enable-unsafe-swiftshader',
  '--enable-precise-memory-info',
  '--js-flags=--expose-gc',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
]

/** A path from `dist/bench`, where the bundle puts the code that benchmarks share. */
export const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url))

/** An empty page on a server's origin, which can import the browser's bundles from `/bench/`. */
export async function openBenchPage(
  port: number,
  prepare: () => void = () => {},
): Promise<{ page: Page; close: () => Promise<void> }> {
  const executablePath = process.env.KUPOL_BROWSER
  const browser = await chromium.launch({ executablePath, args: BROWSER_FLAGS })
  // MapLibre starts its workers from blobs, which the server's policy forbids.
  const page = await browser.newPage({ bypassCSP: true })
  page.on('pageerror', (error) => console.error(error))
  page.on('console', (line) => line.type() === 'error' && console.error(line.text()))
  await page.addInitScript(prepare)
  await page.route('**/bench/*', (route) => {
    const name = route
      .request()
      .url()
      .replace(/.*\/|\.ts$/g, '')
    return route.fulfill({ path: beside(`browser/${name}.js`) })
  })
  await page.goto(`http://127.0.0.1:${port}/healthz`)
  return { page, close: () => browser.close() }
}
