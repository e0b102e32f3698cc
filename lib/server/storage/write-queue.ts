import { Listeners } from '@/lib/protocol/listeners'
import { errorMessage } from '@/lib/protocol/problem'
import { explainSystemError } from '@/lib/protocol/system-error'

const UNHURRIED_MS = 50
const RETRY_MS = 1000

/** SQLite answers at once, and Redis a moment later. */
export type Awaitable<Value> = Value | Promise<Value>

/** What a queue writes to. */
export interface Sink<Write> {
  /** Stores all of them for good, or fails and stores none. */
  commit(writes: Write[]): Awaitable<void>
  /** A real write, so that recovery is noticed even if nothing else is waiting. */
  readonly probe: Write
}

interface Commit {
  /** Resolves to whether it succeeded. */
  done: Promise<boolean>
  settle(committed: boolean): void
  delayMs: number
  isDue: boolean
  cancelTimer(): void
}

/**
 * Commits all the writes of one turn of the event loop together, so that a crowd shares one wait
 * for the disk.
 */
export class WriteQueue<Write> {
  failure: string | undefined
  private kept = new Map<string, Write>()
  private once: Write[] = []
  private next?: Commit
  /** A commit that the sink is still busy with. The next one waits for it. */
  private underWay?: Promise<void>
  private isClosed = false
  private readonly listeners = new Listeners()

  constructor(private readonly sink: Sink<Write>) {}

  /**
   * Tried until it succeeds, and resolves after the first try. A later write with the same key
   * replaces one that still waits.
   */
  async keep(key: string, write: Write): Promise<void> {
    this.kept.set(key, write)
    const done = this.schedule(0)
    // While writes fail, the show must not wait a retry for each of its steps.
    if (!this.failure) await done
  }

  /** Like `keep`, for a trickle that nobody waits for, which would cost a commit each. */
  keepUnhurried(key: string, write: Write): void {
    this.kept.set(key, write)
    void this.schedule(UNHURRIED_MS)
  }

  /** Tried once, after everything kept so far and in the same transaction. */
  attempt(write: Write): Promise<boolean> {
    this.once.push(write)
    return this.schedule(0)
  }

  watch(listener: () => void): () => void {
    return this.listeners.add(listener)
  }

  /** Makes a last try at what is waiting. */
  async close(): Promise<void> {
    this.isClosed = true
    this.commit()
    while (this.underWay) await this.underWay
  }

  private schedule(wantedDelayMs: number): Promise<boolean> {
    // A failing disk is tried only now and then, since each try blocks the process.
    const delayMs = this.failure ? RETRY_MS : wantedDelayMs
    const next = (this.next ??= unscheduledCommit())
    if (delayMs < next.delayMs) {
      next.cancelTimer()
      next.delayMs = delayMs
      next.cancelTimer = after(delayMs, () => this.commit())
    }
    return next.done
  }

  private commit(): void {
    const { next, kept, once } = this
    if (!next) return
    next.cancelTimer()
    next.isDue = true
    if (this.underWay) return
    this.next = undefined
    this.kept = new Map()
    this.once = []

    const succeeded = (): void => this.finish(next, undefined)
    const failed = (error: unknown): void => {
      this.kept = new Map([...kept, ...this.kept])
      this.finish(next, explainSystemError(error) ?? errorMessage(error))
    }
    let pending: Awaitable<void>
    try {
      pending = this.sink.commit([...kept.values(), ...once])
    } catch (error) {
      return failed(error)
    }
    if (pending) this.underWay = pending.then(succeeded, failed)
    else succeeded()
  }

  private finish(commit: Commit, failure: string | undefined): void {
    this.underWay = undefined
    this.report(failure)
    if (failure !== undefined && !this.isClosed) this.keepUnhurried('probe', this.sink.probe)
    commit.settle(failure === undefined)
    if (this.next?.isDue) this.commit()
  }

  private report(failure: string | undefined): void {
    if (failure === this.failure) return
    this.failure = failure
    this.listeners.tell()
  }
}

function unscheduledCommit(): Commit {
  let settle: Commit['settle'] = () => {}
  const done = new Promise<boolean>((resolve) => (settle = resolve))
  return { done, settle, delayMs: Infinity, isDue: false, cancelTimer() {} }
}

/** With no delay, it runs at the end of this turn. Returns a function that cancels it. */
function after(delayMs: number, action: () => void): () => void {
  if (delayMs === 0) {
    const immediate = setImmediate(action)
    return () => clearImmediate(immediate)
  }
  const timeout = setTimeout(action, delayMs)
  return () => clearTimeout(timeout)
}
