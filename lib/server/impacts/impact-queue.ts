import type { ImpactTurn } from '@/lib/plan/impact-service'

/** `live` and `picture` take turns, so neither can starve the other. `spare` waits for both. */
export type ImpactUrgency = 'live' | 'picture' | 'spare'

interface WaitingTask {
  urgency: ImpactUrgency
  lane: string | undefined
  start(): Promise<void>
  drop(): void
}

/** Runs one task at a time, and drops those that nobody waits for any more. */
export class ImpactQueue {
  private readonly waiting: WaitingTask[] = []
  private isRunning = false
  private lastUrgency: ImpactUrgency = 'spare'

  /** Gives `undefined` if it is aborted, or overtaken in its lane before it has begun. */
  run<Result>(
    urgency: ImpactUrgency,
    { lane, signal }: ImpactTurn,
    work: () => Promise<Result>,
  ): Promise<Result | undefined> {
    if (signal?.aborted) return Promise.resolve(undefined)
    let drop = (): void => {}
    const result = new Promise<Result | undefined>((resolve, reject) => {
      drop = () => {
        this.remove(task)
        resolve(undefined)
      }
      const task = { urgency, lane, drop, start: () => work().then(resolve, reject) }
      const overtaken = this.waiting.find((other) => lane !== undefined && other.lane === lane)
      // It takes that one's place, or a lane that is always busy would never come first.
      this.waiting.splice(overtaken ? this.waiting.indexOf(overtaken) : Infinity, 0, task)
      overtaken?.drop()
    })
    signal?.addEventListener('abort', drop)
    void this.drain()
    return result.finally(() => signal?.removeEventListener('abort', drop))
  }

  dropAll(): void {
    for (const task of [...this.waiting]) task.drop()
  }

  private async drain(): Promise<void> {
    if (this.isRunning) return
    this.isRunning = true
    for (let task; (task = this.next());) {
      this.remove(task)
      this.lastUrgency = task.urgency
      await task.start()
    }
    this.isRunning = false
  }

  private next(): WaitingTask | undefined {
    const order: ImpactUrgency[] =
      this.lastUrgency === 'live' ? ['picture', 'live', 'spare'] : ['live', 'picture', 'spare']
    return order
      .map((urgency) => this.waiting.find((task) => task.urgency === urgency))
      .find((task) => task !== undefined)
  }

  private remove(task: WaitingTask): void {
    const at = this.waiting.indexOf(task)
    if (at >= 0) this.waiting.splice(at, 1)
  }
}
