/** Runs tasks in the order that they came, and only so many at once. */
export class Lanes {
  private readonly waiting: (() => void)[] = []

  constructor(private free = 1) {}

  async run<Result>(task: () => Promise<Result>): Promise<Result> {
    await new Promise<void>((start) => {
      if (this.free === 0) return void this.waiting.push(start)
      this.free--
      start()
    })
    try {
      return await task()
    } finally {
      const next = this.waiting.shift()
      if (next) next()
      else this.free++
    }
  }
}
