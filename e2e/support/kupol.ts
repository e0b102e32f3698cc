import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { TestPeer } from '@/lib/server/testing/test-peer'

const COMMAND = fileURLToPath(new URL('../../scripts/kupol.js', import.meta.url))

export const HOST_TOKEN = 'host-token-for-tests'
export const CLIENT_TOKEN = 'client-token-for-tests'

/** The real `kupol` command, with a data folder of its own. */
export class Kupol {
  data
  port
  stdout = ''
  stderr = ''
  process
  /** What its commands are started through, such as `nsenter`. */
  prefix = []
  #command
  #flags = []
  #peers = []

  /** `command` is the script of another copy of Kupol than this clone, and `data` another's folder. */
  constructor({ command = COMMAND, data } = {}) {
    this.#command = command
    this.data = data ?? mkdtempSync(join(tmpdir(), 'kupol-'))
    const town = process.env.KUPOL_TEST_CACHE
    if (town && !data) cpSync(town, join(this.data, 'cache'), { recursive: true })
  }

  /** For browsers: a made-up name, so that pages are not in a secure context. */
  get url() {
    return `http://kupol.test:${this.port}`
  }

  /** For this process. */
  get loopback() {
    return `http://127.0.0.1:${this.port}`
  }

  get relay() {
    return `ws://127.0.0.1:${this.port}/ws/`
  }

  domeUrl(query = '') {
    return `${this.url}/dome${query && `?${query}`}#token=${HOST_TOKEN}`
  }

  get presenterUrl() {
    return `${this.url}/presenter#token=${CLIENT_TOKEN}`
  }

  /** Runs a command to its end. Never throws: the result has `code`, `stdout` and `stderr`. */
  run(...args) {
    return new Promise((resolve) => {
      const [command, ...line] = [...this.prefix, process.execPath, this.#command, ...args]
      execFile(command, [...line, '--data', this.data], this.#options, (error, stdout, stderr) =>
        resolve({ code: error?.code ?? 0, stdout, stderr }),
      )
    })
  }

  /** Serves until stopped. A second start keeps the port, and the flags unless given others. */
  async start(...flags) {
    if (flags.length > 0) this.#flags = flags
    this.port ??= await freePort()
    const address = ['--host', '127.0.0.1', '--port', String(this.port), '--public-url', this.url]
    const line = [this.#command, 'serve', '--data', this.data, ...address, ...this.#flags]
    const [command, ...args] = [...this.prefix, process.execPath, ...line]
    this.process = spawn(command, args, this.#options)
    this.stdout = ''
    this.process.stderr.on('data', (chunk) => (this.stderr += chunk))
    await new Promise((resolve, reject) => {
      this.process.once('close', () => reject(new Error(`kupol serve ended: ${this.stderr}`)))
      this.process.stdout.on('data', (chunk) => {
        this.stdout += chunk
        if (this.stdout.includes('Ctrl+C')) resolve()
      })
    })
    return this
  }

  /** Returns the exit code. */
  async stop(signal = 'SIGTERM') {
    if (this.process?.exitCode !== null || this.process.signalCode) return this.process?.exitCode
    this.process.kill(signal)
    const [code] = await once(this.process, 'close')
    return code
  }

  async dispose() {
    for (const peer of this.#peers) peer.socket.terminate()
    await this.stop('SIGKILL')
    rmSync(this.data, { recursive: true, force: true })
  }

  async join(greeting) {
    const peer = await TestPeer.join(this.relay, greeting)
    this.#peers.push(peer)
    return peer
  }

  /** A stand-in for the dome. Its `code` is the session's. */
  host() {
    return this.join({ token: HOST_TOKEN, resume: true })
  }

  client() {
    return this.join({ token: CLIENT_TOKEN })
  }

  guest(code, name, device) {
    return this.join({ token: code, name, device })
  }

  /** Keeps the developer's own settings and .env out. */
  get #options() {
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(KUPOL|OPENAI|NDI)_/.test(name),
    )
    const tokens = { KUPOL_HOST_TOKEN: HOST_TOKEN, KUPOL_CLIENT_TOKEN: CLIENT_TOKEN }
    return {
      cwd: this.data,
      env: { ...Object.fromEntries(inherited), ...tokens, NODE_NO_WARNINGS: '1' },
    }
  }
}

/** Below the range that systems hand out, so that nothing takes it while a server restarts. */
export async function freePort() {
  for (let tries = 0; tries < 100; tries++) {
    const port = 20_000 + Math.floor(Math.random() * 10_000)
    const probe = createServer().listen(port, '127.0.0.1')
    const free = await once(probe, 'listening').catch(() => false)
    if (!free) continue
    await once(probe.close(), 'close')
    return port
  }
  throw new Error('Found no free port')
}
