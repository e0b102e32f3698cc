import { fork, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import type { Socket } from 'node:net'
import { post, receiver, type Chunks, type Letter } from './channel'
import { Lanes } from './lanes'
import { causeOf, ShowRefusal } from './refusal'
import type { Job, JobKind, Outcome, Results } from './show-jobs'

const HEAP_MB = 1024
/** Far more than any show needs, even at a low priority on a busy machine. */
const LONGEST_JOB_MS = 300_000
/** Ending the process gives back the memory that a large file took. */
const LONGEST_IDLE_MS = 60_000

export interface WorkerOptions {
  /** The built `show-process.ts`. */
  program: string | URL
  heapMb?: number
}

/**
 * Has show files read, checked and written by a process of its own, with a memory cap and a low
 * priority. So no file can stall a vote or crash the server.
 */
export class ShowWorker {
  private readonly jobs = new Lanes()
  private child: ChildProcess | undefined
  private deliver: (outcome: Letter<Outcome> | ShowRefusal) => void = () => {}
  private idleTimer: NodeJS.Timeout | undefined

  constructor(private readonly options: WorkerOptions) {}

  /** Rejects with a `ShowRefusal`. */
  run<Kind extends JobKind>(
    job: Job<Kind>,
    ...attachments: Chunks[]
  ): Promise<Letter<Results[Kind]>> {
    return this.jobs.run(async () => {
      clearTimeout(this.idleTimer)
      const outcome = await this.ask({ head: job, attachments })
      this.idleTimer = setTimeout(() => void this.stop(), LONGEST_IDLE_MS).unref()
      if (outcome instanceof ShowRefusal) throw outcome
      const { head } = outcome
      if ('refusal' in head) throw new ShowRefusal(head.refusal.reason, head.refusal.message)
      return { ...outcome, head: head.result as Results[Kind] }
    })
  }

  /** Ends the process between two jobs. A later job starts another. */
  stop(): Promise<void> {
    return this.jobs.run(() => Promise.resolve(this.kill()))
  }

  private async ask(job: Letter<Job>): Promise<Letter<Outcome> | ShowRefusal> {
    const child = (this.child ??= await this.start().catch((error: unknown) => {
      throw unavailable(causeOf(error))
    }))
    // Also what keeps a command alive while it waits, since the process itself does not.
    const deadline = setTimeout(() => {
      this.kill()
      this.deliver(new ShowRefusal('unplayable', 'The show takes too long to check. Split it up.'))
    }, LONGEST_JOB_MS)
    return new Promise<Letter<Outcome> | ShowRefusal>((resolve) => {
      this.deliver = resolve
      // A failed send means that the process has ended, which is delivered with its cause.
      post((frame, done) => child.send(frame, done), job).catch(() => {})
    }).finally(() => clearTimeout(deadline))
  }

  private async start(): Promise<ChildProcess> {
    const { program, heapMb = HEAP_MB } = this.options
    const child = fork(program, {
      // On Linux a priority holds for one thread only, so the garbage collector stays on that one.
      execArgv: [`--max-old-space-size=${heapMb}`, '--single-threaded-gc'],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    })
    await once(child, 'spawn')

    let complaints = ''
    child.stderr?.on('data', (chunk) => (complaints = (complaints + String(chunk)).slice(-20_000)))
    child.on('error', () => {})
    child.on(
      'message',
      receiver<Outcome>((outcome) => this.child === child && this.deliver(outcome)),
    )
    child.on('close', (code, signal) => {
      if (this.child !== child) return
      this.child = undefined
      this.deliver(
        /out of memory|allocation failed|invalid size|maximum size exceeded/i.test(complaints)
          ? new ShowRefusal(
              'unplayable',
              `The show needs over ${heapMb} MB of memory to check. Split it up.`,
            )
          : unavailable(`The process that checks them ended with ${signal ?? `status ${code}`}.`),
      )
    })
    for (const handle of [child, child.channel, child.stderr as Socket | null]) handle?.unref()
    return child
  }

  private kill(): void {
    this.child?.kill()
    this.child = undefined
  }
}

function unavailable(cause: string): ShowRefusal {
  return new ShowRefusal('unreadable', `Shows cannot be read just now. ${cause}`)
}
