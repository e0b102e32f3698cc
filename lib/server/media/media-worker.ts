import { fork, type ChildProcess } from 'node:child_process'
import { errorMessage } from '@/lib/protocol/problem'
import { explainSystemError } from '@/lib/protocol/system-error'
import { Semaphore } from '@/lib/server/shows/flow-control'
import type { InspectionOrder, MediaFacts } from './inspect/facts'

const HEAP_MB = 1024
const LONGEST_JOB_MS = 180_000
/** Ending the process gives back the memory that a large picture took. */
const LONGEST_IDLE_MS = 30_000

/** A `failure` may lie with the machine, so the file is worth another try. */
export type InspectionOutcome = { facts: MediaFacts } | { failure: string }

/** Has files read by a process of its own, so that none can stall a vote or crash the server. */
export class MediaWorker {
  private readonly jobs = new Semaphore()
  private child: ChildProcess | undefined
  private timer: NodeJS.Timeout | undefined

  /** `program` is the built `media-process.ts`. */
  constructor(private readonly program: string) {}

  inspect(order: InspectionOrder): Promise<InspectionOutcome> {
    return this.jobs.run(async () => {
      // Also what keeps a command alive while it waits, since the process itself does not.
      this.stopAfter(LONGEST_JOB_MS)
      const outcome = await this.ask(order).catch((error: unknown) => {
        this.stop()
        return { failure: explainSystemError(error) ?? errorMessage(error) }
      })
      this.stopAfter(LONGEST_IDLE_MS).unref()
      return outcome
    })
  }

  /** A later job starts another process. */
  stop(): void {
    this.child?.kill('SIGKILL')
    this.child = undefined
  }

  private stopAfter(ms: number): NodeJS.Timeout {
    clearTimeout(this.timer)
    return (this.timer = setTimeout(() => this.stop(), ms))
  }

  private ask(order: InspectionOrder): Promise<InspectionOutcome> {
    return new Promise((resolve, reject) => {
      const child = this.child?.connected ? this.child : this.start()
      const failure = 'It takes too much time or memory to read. Export it again, or smaller.'
      child.removeAllListeners('message').removeAllListeners('exit').removeAllListeners('error')
      child
        .on('message', resolve)
        .on('error', reject)
        .on('exit', () => resolve({ failure }))
      child.ref()
      child.once('message', () => child.unref())
      if (child.connected) child.send(order)
    })
  }

  private start(): ChildProcess {
    const execArgv = [`--max-old-space-size=${HEAP_MB}`]
    this.child = fork(this.program, { execArgv, stdio: ['ignore', 'ignore', 'ignore', 'ipc'] })
    this.child.channel?.unref()
    return this.child
  }
}
