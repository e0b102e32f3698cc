type Task = () => Promise<void> | void

/**
 * Keeps answers and commands in the order they came. Answers are stored side by side, but a
 * command waits for those before it, so a close counts every answer that gets acknowledged.
 */
export class Turns {
  private lastAlone: Promise<void> = Promise.resolve()
  private readonly sharing = new Set<Promise<void>>()
  private stopped = false

  constructor(private readonly onError: (error: unknown) => void) {}

  shared(task: Task): void {
    const turn: Promise<void> = this.lastAlone
      .then(() => this.run(task))
      .catch(this.onError)
      .then(() => void this.sharing.delete(turn))
    this.sharing.add(turn)
  }

  alone(task: Task): void {
    this.lastAlone = Promise.all([this.lastAlone, ...this.sharing])
      .then(() => this.run(task))
      .catch(this.onError)
    this.sharing.clear()
  }

  /** What still waits is dropped unanswered, so that nothing is written to a closed store. */
  stop(): void {
    this.stopped = true
  }

  private run(task: Task): ReturnType<Task> {
    return this.stopped ? undefined : task()
  }
}
