import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process'
import { once } from 'node:events'
import type { Socket } from 'node:net'
import { readMessages, writeMessage, type ByteChunks, type PipeMessage } from './channel'
import { rateLimited, Semaphore } from './flow-control'
import { causeOf, ShowRefusal } from './refusal'
import type { ShowJob, ShowJobKind, ShowJobOutcome, ShowJobResults } from './show-jobs'

const HEAP_MB = 1024
/** Far more than any show needs, even at a low priority on a busy machine. */
const LONGEST_JOB_MS = 300_000
/** Ending the process gives back the memory that a large file took. */
const LONGEST_IDLE_MS = 60_000
const OUT_OF_MEMORY = /out of memory|allocation failed|invalid size|maximum size exceeded/i

export interface WorkerOptions {
  /** The built `show-process.ts`. */
  program: string
  heapMb?: number
}

interface Running {
  child: ChildProcessWithoutNullStreams
  outcomes: AsyncGenerator<PipeMessage<ShowJobOutcome>>
  /** Resolves when it has ended, to what that means for the job that it had. */
  ended: Promise<ShowRefusal>
}

/**
 * Has show files read, checked and written by a process of its own, with a memory cap and a low
 * priority. So no file can stall a vote or crash the server.
 */
export class ShowWorker {
  private readonly jobs = new Semaphore()
  private running: Running | undefined
  private idleTimer: NodeJS.Timeout | undefined

  constructor(private readonly options: WorkerOptions) {}

  /** Rejects with a `ShowRefusal`. */
  run<Kind extends ShowJobKind>(
    job: ShowJob<Kind>,
    ...attachments: ByteChunks[]
  ): Promise<PipeMessage<ShowJobResults[Kind]>> {
    return this.jobs.run(async () => {
      clearTimeout(this.idleTimer)
      const outcome = await this.ask({ head: job, attachments }).finally(() => {
        this.idleTimer = setTimeout(() => void this.stop(), LONGEST_IDLE_MS).unref()
      })
      const { head } = outcome
      if ('refusal' in head) throw new ShowRefusal(head.refusal.reason, head.refusal.message)
      return { ...outcome, head: head.result as ShowJobResults[Kind] }
    })
  }

  /** Ends the process between two jobs. A later job starts another. */
  stop(): Promise<void> {
    return this.jobs.run(() => Promise.resolve(this.kill()))
  }

  private async ask(job: PipeMessage<ShowJob>): Promise<PipeMessage<ShowJobOutcome>> {
    const { child, outcomes, ended } = (this.running ??= await this.start().catch(
      (error: unknown) => {
        throw unavailable(causeOf(error))
      },
    ))
    let isLate = false
    // Also what keeps a command alive while it waits, since the process itself does not.
    const deadline = setTimeout(() => {
      isLate = true
      this.kill()
    }, LONGEST_JOB_MS)
    try {
      const next = await writeMessage(child.stdin, job)
        .then(() => outcomes.next())
        .catch(() => undefined)
      if (next && !next.done) return next.value
      child.stdout.destroy()
      const cause = await ended
      throw isLate ? tooMuch('takes too long') : cause
    } finally {
      clearTimeout(deadline)
    }
  }

  private async start(): Promise<Running> {
    const { program, heapMb = HEAP_MB } = this.options
    // On Linux a priority holds for one thread only, so the garbage collector stays on that one.
    const flags = [`--max-old-space-size=${heapMb}`, '--single-threaded-gc']
    const child = spawn(process.execPath, [...flags, program])
    await once(child, 'spawn')

    let complaints = ''
    child.stderr.on('data', (chunk) => (complaints = (complaints + String(chunk)).slice(-20_000)))
    const pipes = [child.stdin, child.stdout, child.stderr] as unknown as Socket[]
    // Whatever goes wrong with it, the process ends, and that is reported.
    for (const handle of [child, ...pipes]) {
      handle.unref()
      handle.on('error', () => {})
    }
    child.once('exit', () => this.running?.child === child && (this.running = undefined))
    const ended = new Promise<ShowRefusal>((resolve) =>
      child.once('close', (code, signal) =>
        resolve(
          OUT_OF_MEMORY.test(complaints)
            ? tooMuch(`needs over ${heapMb} MB of memory`)
            : unavailable(`The process that checks them ended with ${signal ?? `status ${code}`}.`),
        ),
      ),
    )
    return { child, outcomes: readMessages<ShowJobOutcome>(rateLimited(child.stdout)), ended }
  }

  private kill(): void {
    this.running?.child.kill()
    this.running?.child.stdout.destroy()
    this.running = undefined
  }
}

function tooMuch(why: string): ShowRefusal {
  return new ShowRefusal('unplayable', `The show ${why} to check. Split it up.`)
}

function unavailable(cause: string): ShowRefusal {
  return new ShowRefusal('unreadable', `Shows cannot be read just now. ${cause}`)
}
