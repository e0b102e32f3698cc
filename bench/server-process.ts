import { fork, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'

const PROBE = new URL('./memory-probe.js', import.meta.url).href

/** A server under test, in a process of its own. */
export class ServerProcess {
  private constructor(
    private readonly child: ChildProcess,
    readonly port: number,
  ) {}

  /** Resolves once the script has printed its address. */
  static async start(script: string, args: string[] = []): Promise<ServerProcess> {
    const child = fork(script, args, {
      execArgv: ['--expose-gc', '--import', PROBE],
      stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
    })
    for await (const line of createInterface(child.stdout ?? process.stdin)) {
      const port = /http:\/\/127\.0\.0\.1:(\d+)/.exec(line)?.[1]
      if (port) return new ServerProcess(child, Number(port))
    }
    throw new Error(`${script} ended before it listened`)
  }

  async memory(): Promise<NodeJS.MemoryUsage> {
    this.child.send('memory')
    const [usage] = (await once(this.child, 'message')) as [NodeJS.MemoryUsage]
    return usage
  }

  async stop(): Promise<void> {
    this.child.kill('SIGKILL')
    await once(this.child, 'exit')
  }
}
