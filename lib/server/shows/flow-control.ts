import { setTimeout as sleep } from 'node:timers/promises'
import { giveWay } from '@/lib/server/slices'

/** V8 collects the whole heap for about every 16 MB of new buffers, and votes wait meanwhile. */
const BYTES_A_MS = 16 * 1024
/** So an ordinary show is never slowed. */
const BURST_MS = 250

/** When all that has been taken in so far is paid for. Every upload and reading shares it. */
let paidAt = 0

/** Takes a show's bytes into the server no faster than they can be cleared away unnoticed. */
export async function* rateLimited(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    const now = performance.now()
    paidAt = Math.max(paidAt, now) + chunk.length / BYTES_A_MS
    const early = paidAt - now - BURST_MS
    await (early > 0 ? sleep(early) : giveWay())
    yield chunk
  }
}

/** Runs tasks in the order that they came, and only so many at once. */
export class Semaphore {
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

/** Runs the task for whoever calls, one run at a time. All who call during one run share the next. */
export function sharingRuns(task: () => Promise<void>): () => Promise<void> {
  const runs = new Semaphore()
  let next: Promise<void> | undefined
  return () =>
    (next ??= runs.run(() => {
      next = undefined
      return task()
    }))
}
