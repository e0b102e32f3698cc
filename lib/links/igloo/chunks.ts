import { unescape } from 'node:querystring'
import * as z from 'zod'
import type { Query } from '@/lib/protocol/igloo-uri'
import { LONGEST_REPLY } from './wire'

const MOST_CHUNKS = 1000
/** Of replies under way. One whose chunk was lost would otherwise be kept for ever. */
const MOST_REPLIES = 8

const Chunk = z
  .object({
    chunkUUID: z.string(),
    numChunks: z.coerce.number().int().min(1).max(MOST_CHUNKS),
    chunk: z.coerce.number().int().min(0),
    data: z.string(),
  })
  .refine(({ chunk, numChunks }) => chunk < numChunks)

/** Joins the parts of long replies, in whatever order they come. */
export class Chunks {
  private readonly replies = new Map<string, Map<number, string>>()

  /** Returns the whole reply with its last part. Throws a `SyntaxError` for what is no chunk. */
  add(query: Query): string | undefined {
    const parsed = Chunk.safeParse(Object.fromEntries(query))
    if (!parsed.success) throw new SyntaxError('A chunk is not numbered')
    const { chunkUUID, numChunks, chunk, data } = parsed.data

    const parts = (this.replies.get(chunkUUID) ?? new Map<number, string>()).set(chunk, data)
    this.replies.set(chunkUUID, parts)
    const [oldest = ''] = this.replies.keys()
    if (this.replies.size > MOST_REPLIES) this.replies.delete(oldest)
    let length = 0
    for (const part of parts.values()) length += part.length
    if (length > LONGEST_REPLY) {
      this.replies.delete(chunkUUID)
      throw new SyntaxError('It is over 1 MB long')
    }
    if (parts.size < numChunks) return undefined

    this.replies.delete(chunkUUID)
    return unescape(Array.from({ length: numChunks }, (_, at) => parts.get(at)).join(''))
  }
}
