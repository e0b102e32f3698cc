import { errorMessage } from '@/lib/protocol/problem'
import type { Database } from './database'

const RETRY_MS = 1000

type Write = () => void

/**
 * Commits all the writes of one turn of the event loop together, so that a crowd shares one wait
 * for the disk. Each method's promise says whether that commit succeeded.
 */
export class WriteQueue {
  failure: string | undefined
  private readonly kept = new Map<string, Write>()
  private once: Write[] = []
  private next?: { done: Promise<boolean>; settle(committed: boolean): void; cancel(): void }
  private readonly listeners = new Set<() => void>()

  constructor(private readonly database: Database) {}

  /** Tried until it succeeds. A later write with the same key replaces one that still waits. */
  keep(key: string, write: Write): Promise<boolean> {
    this.kept.set(key, write)
    // While writes fail, the show must not wait a retry for each of its steps.
    const done = this.schedule()
    return this.failure ? Promise.resolve(false) : done
  }

  /** Tried once, after everything kept so far and in the same transaction. */
  attempt(write: Write): Promise<boolean> {
    this.once.push(write)
    return this.schedule()
  }

  watch(listener: () => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  /** Makes a last try at what is waiting. */
  close(): void {
    this.commit()
    this.next?.cancel()
  }

  private schedule(): Promise<boolean> {
    if (this.next) return this.next.done
    let settle: (committed: boolean) => void = () => {}
    const done = new Promise<boolean>((resolve) => (settle = resolve))
    this.next = { done, settle, cancel: this.startTimer() }
    return done
  }

  /** A failing disk is tried only now and then, since each try blocks the process. */
  private startTimer(): () => void {
    if (this.failure) {
      const timeout = setTimeout(() => this.commit(), RETRY_MS)
      return () => clearTimeout(timeout)
    }
    const immediate = setImmediate(() => this.commit())
    return () => clearImmediate(immediate)
  }

  private commit(): void {
    const { next, once } = this
    if (!next) return
    next.cancel()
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
      void this.keep('probe', () => this.probe())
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
