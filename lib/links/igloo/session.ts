import { unescape } from 'node:querystring'
import * as z from 'zod'
import { parseUri, type Query, type UriMessage } from '@/lib/protocol/igloo-uri'
import { errorMessage } from '@/lib/protocol/problem'
import { LONGEST_REPLY, openEngineSocket, type EngineAddress, type EngineSocket } from './socket'

export interface EngineSessionListener {
  /** A reply or a push. */
  heard(message: UriMessage): void
  /** What went wrong when nobody was waiting. */
  troubled(problem: string): void
}

/** What the engine made of a message. */
export interface EngineOutcome {
  isAuthorised: boolean
  error?: string
}

interface Awaited {
  error?: string
  resolve(outcome: EngineOutcome): void
  reject(error: Error): void
}

/** A stall of this process, as when it starts, then costs one tick and is not blamed on the engine. */
const PATIENCE_TICKS = 10
/** In one reply. It is a list of a thousand layers. */
const MOST_VALUES = 10_000
const LONGEST_ERROR = 300

export function textIn(query: Query, key: string): string | undefined {
  const value = query.find(([name]) => name === key)?.[1]
  return typeof value === 'string' ? value : undefined
}

/**
 * One socket's talk with an engine. A command that works gets no reply, so each is followed by a
 * ping, and its outcome is what comes before the pong.
 */
export class EngineSession {
  isOver = false
  private readonly socket: EngineSocket
  private readonly chunks = new ReplyAssembler()
  private awaited?: Awaited

  constructor(
    address: EngineAddress,
    private readonly listener: EngineSessionListener,
  ) {
    this.socket = openEngineSocket(address, {
      heard: (line) => this.hear(line),
      broke: (error) => this.end(error),
    })
  }

  /** One call at a time. Rejects if the engine does not answer, which ends the session. */
  say(lines: readonly string[], patienceMs: number): Promise<EngineOutcome> {
    if (this.isOver) return Promise.reject(new Error('The connection was lost'))
    let ticks = 0
    const timer = setInterval(() => {
      if (++ticks === PATIENCE_TICKS) this.end(new Error('It does not answer'))
    }, patienceMs / PATIENCE_TICKS)
    return new Promise<EngineOutcome>((resolve, reject) => {
      this.awaited = { resolve, reject }
      for (const line of [...lines, 'app/ping']) this.socket.send(line)
    }).finally(() => clearInterval(timer))
  }

  end(cause = new Error('The connection was closed')): void {
    if (this.isOver) return
    this.isOver = true
    this.socket.close()
    this.awaited?.reject(cause)
  }

  private hear(line: string): void {
    if (this.isOver) return
    try {
      const message = parseUri(line, MOST_VALUES)
      if (message.path !== 'chunked/get') return this.take(message)
      const whole = this.chunks.add(message.query)
      if (whole !== undefined) this.take(parseUri(whole, MOST_VALUES))
    } catch (error) {
      this.listener.troubled(`A reply could not be read. ${errorMessage(error)}`)
    }
  }

  private take({ path, query }: UriMessage): void {
    const { awaited } = this
    if (path === 'app/pong') {
      this.awaited = undefined
      awaited?.resolve({ isAuthorised: textIn(query, 'authorised') !== '0', error: awaited.error })
    } else if (path === 'error') {
      const told = textIn(query, 'message') || textIn(query, 'type')
      const error = told?.slice(0, LONGEST_ERROR) || 'An unnamed error'
      if (awaited) awaited.error ??= error
      else this.listener.troubled(error)
    } else {
      this.listener.heard({ path, query })
    }
  }
}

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
export class ReplyAssembler {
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
