// Messages between the server and the show process, over a pipe. Large data goes along as
// attachments, in chunks that the server neither joins nor copies. Node's own channel does both,
// which for 16 MB keeps votes waiting, and sets the garbage collector off.
import type { Writable } from 'node:stream'
import { deserialize, serialize } from 'node:v8'
import { giveWay } from '@/lib/server/slices'

/** Bytes, in the pieces that they came in. */
export type Chunks = Uint8Array[]

export interface Letter<Head> {
  head: Head
  attachments: Chunks[]
}

/** On the pipe, its length comes before it, and the attachments after. */
interface Envelope<Head> {
  head: Head
  sizes: number[]
}

const LENGTH_BYTES = 4

export const bytesOf = (chunks: Chunks): Buffer => Buffer.concat(chunks)

export async function post<Head>(
  pipe: Writable,
  { head, attachments }: Letter<Head>,
): Promise<void> {
  const sizes = attachments.map((chunks) => chunks.reduce((sum, { length }) => sum + length, 0))
  const envelope = serialize({ head, sizes } satisfies Envelope<Head>)
  const length = Buffer.alloc(LENGTH_BYTES)
  length.writeUInt32BE(envelope.length)
  for (const chunk of [length, envelope, ...attachments.flat()]) {
    await new Promise<void>((resolve, reject) =>
      pipe.write(chunk, (error) => (error ? reject(error) : resolve())),
    )
    await giveWay()
  }
}

/** Ends when the pipe does. */
export async function* lettersFrom<Head>(
  pipe: AsyncIterable<Uint8Array>,
): AsyncGenerator<Letter<Head>> {
  const incoming = pipe[Symbol.asyncIterator]()
  let rest: Uint8Array = new Uint8Array()

  async function take(size: number): Promise<Chunks | undefined> {
    const chunks: Chunks = []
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
    const envelope = length && (await take(bytesOf(length).readUInt32BE()))
    if (!envelope) return
    const { head, sizes } = deserialize(bytesOf(envelope)) as Envelope<Head>
    const attachments: Chunks[] = []
    for (const size of sizes) {
      const chunks = await take(size)
      if (!chunks) return
      attachments.push(chunks)
    }
    yield { head, attachments }
  }
}
