import { fork, type ChildProcess } from 'node:child_process'
import type { Logger } from 'pino'
import { errorMessage, UserError } from '@/lib/protocol/problem'
import type { ImpactJob, ImpactJobKind, ImpactOutcome, ImpactResults } from './impact-jobs'

const HEAP_MB = 1536
/** Until it has given figures, it may be reading a large city at a low priority on a busy machine. */
const FIRST_FIGURES_MS = 300_000
/** From then on, it has hung once a job takes this many times as long as all of that did. */
const HUNG = { times: 5, leastMs: 20_000 }
const OUT_OF_MEMORY = /out of memory|allocation failed/i

/** Does the jobs of one city, one at a time. */
export interface ImpactRunner {
  /** Rejects with a `UserError` for a scenario that is wrong. */
  run<Kind extends ImpactJobKind>(job: ImpactJob<Kind>): Promise<ImpactResults[Kind]>
  close(): void
}

export interface ImpactWorkerOptions {
  /** The built `impact-process.ts`. */
  program: string
  folder: string
  log: Logger
  heapMb?: number
  /** In place of the limit that it works out. */
  longestJobMs?: number
}

/** The process ended or hung, twice over one job. */
export class ImpactProcessLost extends Error {}

/** Starts a process with the first job, and another whenever that one dies or hangs. */
export class ImpactWorker implements ImpactRunner {
  private child: ChildProcess | undefined
  private complaints = ''
  private spentMs = 0
  /** Known once the process has given figures. */
  private hungAfterMs: number | undefined
  private isClosed = false

  constructor(private readonly options: ImpactWorkerOptions) {}

  get pid(): number | undefined {
    return this.child?.pid
  }

  async run<Kind extends ImpactJobKind>(job: ImpactJob<Kind>): Promise<ImpactResults[Kind]> {
    const outcome = await this.ask(job).catch((error: unknown) => {
      if (this.isClosed) throw error
      this.options.log.warn({ cause: errorMessage(error) }, 'the impact process is started again')
      return this.ask(job)
    })
    if ('refusal' in outcome) throw new UserError(outcome.refusal)
    if ('fault' in outcome) throw new Error(outcome.fault)
    return outcome.result as ImpactResults[Kind]
  }

  close(): void {
    this.isClosed = true
    this.kill()
  }

  private async ask<Kind extends ImpactJobKind>(job: ImpactJob<Kind>): Promise<ImpactOutcome> {
    const child = (this.child ??= this.start())
    const startedAt = performance.now()
    const limitMs = this.options.longestJobMs ?? this.hungAfterMs ?? FIRST_FIGURES_MS
    let release = (): void => {}
    const outcome = await new Promise<ImpactOutcome>((resolve, reject) => {
      const lose = (cause: string): void => {
        if (this.child === child) this.kill()
        reject(new ImpactProcessLost(cause))
      }
      const onClose = (code: number | null, signal: string | null): void =>
        lose(this.causeOfEnd(signal ?? `status ${code}`))
      const onError = (error: Error): void => lose(`Its process failed: ${error.message}.`)
      const deadline = setTimeout(() => lose('Its process did not answer.'), limitMs)
      child.once('message', resolve).once('close', onClose).once('error', onError)
      release = () => {
        clearTimeout(deadline)
        child.off('message', resolve).off('close', onClose).off('error', onError)
      }
      // Without descriptors it never starts, and has no channel to send on.
      if (child.connected) child.send(job, () => {})
    }).finally(() => release())

    this.spentMs += performance.now() - startedAt
    if (job.kind === 'figures' && 'result' in outcome) {
      this.hungAfterMs ??= Math.max(HUNG.leastMs, HUNG.times * this.spentMs)
    }
    return outcome
  }

  private start(): ChildProcess {
    const { program, folder, heapMb = HEAP_MB } = this.options
    ;[this.complaints, this.spentMs, this.hungAfterMs] = ['', 0, undefined]
    const child = fork(program, [folder], {
      // On Linux a priority holds for one thread only, so the garbage collector stays on that one.
      execArgv: [`--max-old-space-size=${heapMb}`, '--single-threaded-gc'],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      serialization: 'advanced',
    })
    child.stderr?.on('data', (chunk) => {
      this.complaints = (this.complaints + String(chunk)).slice(-20_000)
    })
    child.on('error', () => {})
    child.once('exit', () => this.child === child && (this.child = undefined))
    return child
  }

  private causeOfEnd(end: string): string {
    if (!OUT_OF_MEMORY.test(this.complaints)) return `Its process ended with ${end}.`
    const { heapMb = HEAP_MB } = this.options
    return `The city needs over ${heapMb} MB of memory. Import a smaller district.`
  }

  private kill(): void {
    this.child?.kill('SIGKILL')
    this.child = undefined
  }
}
