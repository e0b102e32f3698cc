import { errorMessage } from '@/lib/protocol/problem'
import type { Database } from './database'

const UNHURRIED_MS = 50
const RETRY_MS = 1000

type Write = () => void

interface Commit {
  /** Resolves to whether it succeeded. */
  done: Promise<boolean>
  settle(committed: boolean): void
  delayMs: number
  cancelTimer(): void
}

/**
 * Commits all the writes of one turn of the event loop together, so that a crowd shares one wait
 * for the disk.
 */
export class WriteQueue {
  failure: string | undefined
  private readonly kept = new Map<string, Write>()
  private once: Write[] = []
  private next?: Commit
  private readonly listeners = new Set<() => void>()

  constructor(private readonly database: Database) {}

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
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  /** Makes a last try at what is waiting. */
  close(): void {
    this.commit()
    this.next?.cancelTimer()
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
    const { next, once } = this
    if (!next) return
    next.cancelTimer()
    this.next = undefined
    this.once = []

    try {
      this.database.transaction(() => {
        for (const write of [...this.kept.values(), ...once]) write()
      })
      this.kept.clear()
      this.report(undefined)
    } catch (error) {
      this.report(errorMessage(error))
      this.keepUnhurried('probe', () => this.probe())
    }
    next.settle(this.failure === undefined)
  }

  /** A real write, so that recovery is noticed even if nothing else is waiting. */
  private probe(): void {
    this.database.run("INSERT OR REPLACE INTO settings (name, value) VALUES ('probe', random())")
  }

  private report(failure: string | undefined): void {
    if (failure === this.failure) return
    this.failure = failure
    for (const listener of this.listeners) listener()
  }
}

function unscheduledCommit(): Commit {
  let settle: Commit['settle'] = () => {}
  const done = new Promise<boolean>((resolve) => (settle = resolve))
  return { done, settle, delayMs: Infinity, cancelTimer() {} }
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
