// Messages between the server and the show process, over a pipe. Large data goes along as
// attachments, in chunks that the server neither joins nor copies. Node's own channel does both,
// which for 16 MB keeps votes waiting, and sets the garbage collector off.
import type { Writable } from 'node:stream'
import { deserialize, serialize } from 'node:v8'
import { giveWay } from '@/lib/server/slices'

/** Bytes, in the pieces that they came in. */
export type ByteChunks = Uint8Array[]

export interface PipeMessage<Head> {
  head: Head
  attachments: ByteChunks[]
}

/** The pipe carries the header's length, the header, and then the attachments. */
interface PipeHeader<Head> {
  head: Head
  sizes: number[]
}

const LENGTH_BYTES = 4

export const bytesOf = (chunks: ByteChunks): Buffer => Buffer.concat(chunks)

export async function writeMessage<Head>(
  pipe: Writable,
  { head, attachments }: PipeMessage<Head>,
): Promise<void> {
  const sizes = attachments.map((chunks) => chunks.reduce((sum, { length }) => sum + length, 0))
  const header = serialize({ head, sizes } satisfies PipeHeader<Head>)
  const length = Buffer.alloc(LENGTH_BYTES)
  length.writeUInt32BE(header.length)
  for (const chunk of [length, header, ...attachments.flat()]) {
    await new Promise<void>((resolve, reject) =>
      pipe.write(chunk, (error) => (error ? reject(error) : resolve())),
    )
    await giveWay()
  }
}

/** Ends when the pipe does. */
export async function* readMessages<Head>(
  pipe: AsyncIterable<Uint8Array>,
): AsyncGenerator<PipeMessage<Head>> {
  const incoming = pipe[Symbol.asyncIterator]()
  let rest: Uint8Array = new Uint8Array()

  async function take(size: number): Promise<ByteChunks | undefined> {
    const chunks: ByteChunks = []
    for (let left = size; left > 0;) {
      await giveWay()
      if (rest.length === 0) {
        const next = await incoming.next()
        if (next.done) return undefined
        rest = next.value
      }
      const chunk = rest.subarray(0, left)
      rest = rest.subarray(chunk.length)
      left -= chunk.length
      chunks.push(chunk)
    }
    return chunks
  }

  for (;;) {
    const length = await take(LENGTH_BYTES)
    const header = length && (await take(bytesOf(length).readUInt32BE()))
    if (!header) return
    const { head, sizes } = deserialize(bytesOf(header)) as PipeHeader<Head>
    const attachments: ByteChunks[] = []
    for (const size of sizes) {
      const chunks = await take(size)
      if (!chunks) return
      attachments.push(chunks)
    }
    yield { head, attachments }
  }
}
