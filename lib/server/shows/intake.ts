import { setTimeout as sleep } from 'node:timers/promises'
import { giveWay } from '@/lib/server/slices'

/** V8 collects the whole heap for about every 16 MB of new buffers, and votes wait meanwhile. */
const BYTES_A_MS = 16 * 1024
/** So an ordinary show is never slowed. */
const BURST_MS = 250

/** When all that has been taken in so far is paid for. Every upload and reading shares it. */
let paidAt = 0

/** Takes a show's bytes into the server no faster than they can be cleared away unnoticed. */
export async function* slowly(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    const now = performance.now()
    paidAt = Math.max(paidAt, now) + chunk.length / BYTES_A_MS
    const early = paidAt - now - BURST_MS
    await (early > 0 ? sleep(early) : giveWay())
    yield chunk
  }
}
