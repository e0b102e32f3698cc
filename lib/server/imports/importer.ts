import { fork, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { constants, setPriority } from 'node:os'
import { join } from 'node:path'
import type { OnProgress } from '@/lib/city/source'
import { UserError } from '@/lib/protocol/problem'
import { SystemFailure } from '@/lib/protocol/system-error'
import type { ImportInputs, ImportJob, ImportJobKind, ImportResults, JobMessage } from './jobs'
import { withScratch } from './scratch-folders'

const HEAP_MB = 1536

export interface ImporterOptions {
  packageRoot: string
  /** Where scratch folders go. */
  cache: string
  heapMb?: number
}

/**
 * Runs each import in a process of its own, one at a time. So no file can stall a show, crash the
 * server or take more than its share of memory.
 */
export class Importer {
  private queue: Promise<unknown> = Promise.resolve()
  private child?: ChildProcess
  private isClosed = false

  constructor(private readonly options: ImporterOptions) {}

  /** `signal` ends the job, whether it has begun or still waits. */
  run<Kind extends ImportJobKind>(
    kind: Kind,
    order: ImportInputs[Kind],
    onProgress: OnProgress = () => {},
    signal?: AbortSignal,
  ): Promise<ImportResults[Kind]> {
    const result = this.queue.then(() =>
      this.withScratch((scratch) => this.start({ kind, order, scratch }, onProgress, signal)),
    )
    this.queue = result.catch(() => {})
    return result
  }

  /** Lends an empty folder, and clears it away afterwards. */
  readonly withScratch = <Result>(work: (folder: string) => Promise<Result>): Promise<Result> =>
    withScratch(this.options.cache, work)

  close(): void {
    this.isClosed = true
    this.child?.kill()
  }

  private async start<Kind extends ImportJobKind>(
    job: ImportJob<Kind>,
    onProgress: OnProgress,
    cancel?: AbortSignal,
  ): Promise<ImportResults[Kind]> {
    cancel?.throwIfAborted()
    if (this.isClosed) throw new UserError('Kupol is stopping.')
    const { packageRoot, heapMb = HEAP_MB } = this.options
    const child = (this.child = fork(join(packageRoot, 'dist', 'import-process.js'), {
      execArgv: [`--max-old-space-size=${heapMb}`],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    }))
    let outcome: JobMessage | undefined
    let complaints = ''
    child.on('message', (message: JobMessage) =>
      'step' in message ? onProgress(message.step) : (outcome = message),
    )
    child.stderr?.on('data', (chunk) => (complaints = (complaints + String(chunk)).slice(-20_000)))
    // Without descriptors it never starts, and has no channel to send on.
    child.once('spawn', () => {
      yieldToOthers(child)
      child.send(job, () => {})
    })
    const kill = (): boolean => child.kill('SIGKILL')
    cancel?.addEventListener('abort', kill)
    const [code, signal] = (await once(child, 'close')) as [number | null, string | null]
    cancel?.removeEventListener('abort', kill)
    cancel?.throwIfAborted()

    if (outcome && 'result' in outcome) return outcome.result as ImportResults[Kind]
    if (outcome && 'refusal' in outcome)
      throw new UserError(outcome.refusal, { needs: outcome.needs, choices: outcome.choices })
    if (outcome && 'advice' in outcome) throw new SystemFailure(outcome.advice, outcome.path)
    if (/out of memory|allocation failed|maximum size exceeded/i.test(complaints)) {
      throw new UserError(
        `The data needs more than the ${heapMb} MB of memory that an import may use. Export a smaller district.`,
        { needs: job.kind === 'city' ? 'bbox' : undefined },
      )
    }
    if (this.isClosed) throw new UserError('Kupol is stopping.')
    if (signal === 'SIGKILL') {
      throw new SystemFailure(
        'The import was killed, most likely for lack of memory. Close other programs.',
      )
    }
    throw new Error(`The import ended with ${signal ?? `status ${code}`}.\n${complaints}`)
  }
}

function yieldToOthers({ pid }: ChildProcess): void {
  try {
    if (pid) setPriority(pid, constants.priority.PRIORITY_BELOW_NORMAL)
  } catch {
    // It has ended already, or the system does not allow it.
  }
}
