import { parseUri, type Query, type UriMessage } from '@/lib/protocol/igloo-uri'
import { errorMessage } from '@/lib/protocol/problem'
import { Chunks } from './chunks'
import { openWire, type EngineAddress, type Wire } from './wire'

export interface ConversationListener {
  /** A reply or a push. */
  heard(message: UriMessage): void
  /** What went wrong when nobody was waiting. */
  troubled(problem: string): void
}

/** What the engine made of a message. */
export interface Outcome {
  isAuthorised: boolean
  error?: string
}

interface Awaited {
  error?: string
  resolve(outcome: Outcome): void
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
export class Conversation {
  isOver = false
  private readonly wire: Wire
  private readonly chunks = new Chunks()
  private awaited?: Awaited

  constructor(
    address: EngineAddress,
    private readonly listener: ConversationListener,
  ) {
    this.wire = openWire(address, {
      heard: (line) => this.hear(line),
      broke: (error) => this.end(error),
    })
  }

  /** One at a time. Rejects if the engine does not answer, which ends the conversation. */
  say(lines: readonly string[], patienceMs: number): Promise<Outcome> {
    if (this.isOver) return Promise.reject(new Error('The connection was lost'))
    let ticks = 0
    const timer = setInterval(() => {
      if (++ticks === PATIENCE_TICKS) this.end(new Error('It does not answer'))
    }, patienceMs / PATIENCE_TICKS)
    return new Promise<Outcome>((resolve, reject) => {
      this.awaited = { resolve, reject }
      for (const line of [...lines, 'app/ping']) this.wire.send(line)
    }).finally(() => clearInterval(timer))
  }

  end(cause = new Error('The connection was closed')): void {
    if (this.isOver) return
    this.isOver = true
    this.wire.close()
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
