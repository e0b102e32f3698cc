// It has types, since the soak run uses it too.
import { spawn, type ChildProcess } from 'node:child_process'
import { randomInt } from 'node:crypto'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

const DURABLE = ['--appendonly', 'yes', '--appendfsync', 'always', '--save', '']
/** Below the range that systems hand out, so that nothing takes the port during a restart. */
const PORTS = [10_000, 20_000] as const
const PORTS_TO_TRY = 20

/** The tests that need it skip without it. */
export const hasRedis = (process.env.PATH ?? '')
  .split(delimiter)
  .some((folder) => existsSync(join(folder, 'redis-server')))

/** A `redis-server` on loopback, with its files in the given folder. */
export class RedisProcess {
  private child?: ChildProcess

  private constructor(
    readonly port: number,
    private readonly flags: string[],
  ) {}

  static async start(folder: string, flags: string[] = []): Promise<RedisProcess> {
    for (let tries = 1; ; tries++) {
      const redis = new RedisProcess(randomInt(...PORTS), ['--dir', folder, ...DURABLE, ...flags])
      try {
        await redis.launch()
        return redis
      } catch (error) {
        if (tries === PORTS_TO_TRY || !String(error).includes('already in use')) throw error
      }
    }
  }

  get url(): string {
    return `redis://127.0.0.1:${this.port}`
  }

  /** Starts it, or starts it again from its files. */
  launch(): Promise<void> {
    const address = ['--bind', '127.0.0.1', '--port', String(this.port)]
    const child = spawn('redis-server', [...address, ...this.flags])
    this.child = child
    let output = ''
    return new Promise((resolve, reject) => {
      child.on('error', reject)
      child.on('close', () => reject(new Error(`redis-server ended: ${output}`)))
      child.stdout.on('data', (chunk) => {
        output = (output + String(chunk)).slice(-2000)
        if (output.includes('Ready to accept connections')) resolve()
      })
    })
  }

  async kill(): Promise<void> {
    const { child } = this
    if (child?.kill('SIGKILL')) await once(child, 'exit')
  }
}
