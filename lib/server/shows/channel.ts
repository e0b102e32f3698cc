// Messages between the server and the show process. Large data goes along as attachments, in small
// chunks that the server never joins: even copying 16 MB at once would keep votes waiting.
import { giveWay } from '@/lib/server/slices'

/** Bytes, in the pieces that they came in. */
export type Chunks = Uint8Array[]

export interface Letter<Head> {
  head: Head
  attachments: Chunks[]
}

/** The chunks come first. `counts` then says how many of them each attachment has. */
export type Frame = Uint8Array | { head: unknown; counts: number[] }

type Send = (frame: Frame, done: (error: Error | null) => void) => unknown

const CHUNK_BYTES = 64 * 1024

export const bytesOf = (chunks: Chunks): Buffer => Buffer.concat(chunks)

export async function post<Head>(send: Send, { head, attachments }: Letter<Head>): Promise<void> {
  const sent = (frame: Frame): Promise<void> =>
    new Promise((resolve, reject) => send(frame, (error) => (error ? reject(error) : resolve())))
  const cut = attachments.map((chunks) => chunks.flatMap(cutSmall))
  for (const chunk of cut.flat()) {
    await sent(chunk)
    // A write that the pipe takes at once is confirmed without a turn of the event loop.
    await giveWay()
  }
  await sent({ head, counts: cut.map((chunks) => chunks.length) })
}

/** Makes the listener for frames. */
export function receiver<Head>(deliver: (letter: Letter<Head>) => void): (frame: Frame) => void {
  const chunks: Chunks = []
  return (frame) => {
    if (frame instanceof Uint8Array) return void chunks.push(frame)
    const attachments = frame.counts.map((count) => chunks.splice(0, count))
    deliver({ head: frame.head as Head, attachments })
  }
}

function cutSmall(bytes: Uint8Array): Chunks {
  return Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, index) =>
    bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
  )
}
