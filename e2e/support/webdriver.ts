// Browsers that Playwright cannot drive, over plain W3C WebDriver.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { expect } from '@playwright/test'
import { freePort } from './kupol'

const COMMAND_TIMEOUT_MS = 90_000
/** Nothing listens there, so a browser reaches nobody but this machine. */
const DEAD_PROXY = '127.0.0.1:9'
const proxy = {
  proxyType: 'manual',
  httpProxy: DEAD_PROXY,
  sslProxy: DEAD_PROXY,
  noProxy: ['127.0.0.1'],
}

const onPath = (command) =>
  process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, command)))

const inOldFirefox = (file) => join(process.env.KUPOL_TEST_FIREFOX ?? '', 'bin', file)

/** `missing()` says what to install, if anything. `start` runs a driver and returns capabilities. */
export const ENGINES = {
  WebKit: {
    missing: () =>
      ['WebKitWebDriver', 'Xvfb'].every(onPath)
        ? undefined
        : "WebKit needs Debian's webkit2gtk-driver and xvfb.",
    async start(run, port) {
      const screen = run('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp'])
      const [display] = await once(screen.stdout, 'data')
      run('WebKitWebDriver', ['--host=127.0.0.1', `--port=${port}`], {
        DISPLAY: `:${String(display).trim()}`,
        // Painting in software is far quicker than imitating a GPU.
        WEBKIT_DISABLE_COMPOSITING_MODE: '1',
      })
      return { proxy }
    },
  },
  /** As old as the floor: no class `static` blocks, `@layer`, `:has`, `color-mix`, `dvh` or `cqw`. */
  'Firefox 91': {
    missing: () =>
      process.env.KUPOL_TEST_FIREFOX
        ? undefined
        : "KUPOL_TEST_FIREFOX must name a folder with conda-forge's firefox=91 and geckodriver.",
    async start(run, port) {
      run(inOldFirefox('geckodriver'), ['--host', '127.0.0.1', '--port', String(port)])
      const binary = inOldFirefox('FirefoxApp/firefox')
      const prefs = { 'network.proxy.failover_direct': false, 'network.dns.disablePrefetch': true }
      return { proxy, 'moz:firefoxOptions': { binary, args: ['-headless'], prefs } }
    },
  },
}

/** One browser with a profile of its own. */
export class WebDriver {
  #home = mkdtempSync(join(tmpdir(), 'kupol-browser-'))
  #processes = []
  #url

  async start(engine) {
    const port = await freePort()
    const alwaysMatch = await ENGINES[engine].start((...line) => this.#run(...line), port)
    this.#url = `http://127.0.0.1:${port}`
    await expect(() => this.send('GET', '/status')).toPass({ intervals: [50] })
    const { sessionId } = await this.send('POST', '/session', { capabilities: { alwaysMatch } })
    this.#url += `/session/${sessionId}`
  }

  /** Sends a command of the standard, such as `('POST', '/refresh')`, and returns its value. */
  async send(method, path, parameters = {}) {
    const body = method === 'POST' ? JSON.stringify(parameters) : undefined
    const signal = AbortSignal.timeout(COMMAND_TIMEOUT_MS)
    const headers = { 'content-type': 'application/json' }
    const response = await fetch(this.#url + path, { method, headers, body, signal })
    const { value } = await response.json()
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`)
    return value
  }

  /** Runs a function in the page. */
  evaluate(inPage, ...args) {
    const script = `return (${inPage}).apply(null, arguments)`
    return this.send('POST', '/execute/sync', { script, args })
  }

  async quit() {
    for (const child of this.#processes.toReversed()) {
      if (child.exitCode !== null || child.signalCode) continue
      // The whole group, since a driver leaves its browser running.
      process.kill(-child.pid)
      await once(child, 'exit')
    }
    rmSync(this.#home, { recursive: true, force: true, maxRetries: 10 })
  }

  #run(command, args, env = {}) {
    const own = { HOME: this.#home, TMPDIR: this.#home, LANG: 'C.UTF-8' }
    const child = spawn(command, args, {
      env: { PATH: process.env.PATH, ...own, ...env },
      stdio: ['ignore', 'pipe', 'ignore'],
      detached: true,
    })
    child.stdout.resume()
    this.#processes.push(child)
    return child
  }
}
