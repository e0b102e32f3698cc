import { WebSocket } from 'ws'
import type * as z from 'zod/v4/core'
import { safeParse } from 'zod/v4/core'
import { isJsonObject, parseJson, type JsonObject } from '@/lib/protocol/json'

const PATIENCE_MS = 60_000

/** A connection to the relay that keeps the latest message of each type. */
export class Line {
  /** Resolves to the close code. */
  readonly closed: Promise<number>
  private readonly socket: WebSocket
  private readonly latest = new Map<unknown, JsonObject>()
  private readonly waiting = new Set<() => void>()

  private constructor(url: string, greeting: object) {
    this.socket = new WebSocket(url)
    this.closed = new Promise((resolve) => this.socket.on('close', resolve))
    this.socket.on('open', () => this.send(greeting))
    this.socket.on('error', (error) => this.latest.set('socket error', { error: error.message }))
    this.socket.on('message', (data: Buffer) => {
      const message = parseJson(String(data))
      if (isJsonObject(message)) this.latest.set(message.type, message)
      for (const check of this.waiting) check()
    })
  }

  static async join(url: string, greeting: object): Promise<Line> {
    const line = new Line(url, greeting)
    await line.until('server_authorized', (message) => message)
    return line
  }

  send(message: object): void {
    this.socket.send(JSON.stringify(message))
  }

  /** Sends a request, and waits for the next message of the reply's type. */
  ask<Reply>(request: object, type: string, reply: z.$ZodType<Reply>): Promise<Reply> {
    this.latest.delete(type)
    this.send(request)
    return this.sees(type, reply)
  }

  /** Waits until the latest message of a type has this shape, and passes the test. */
  sees<Message>(
    type: string,
    schema: z.$ZodType<Message>,
    test: (message: Message) => boolean = () => true,
  ): Promise<Message> {
    return this.until(type, (latest) => {
      const { data } = safeParse(schema, latest)
      return data !== undefined && test(data) ? data : undefined
    })
  }

  /** Without a goodbye, as when a phone loses its network. */
  drop(): void {
    this.socket.terminate()
  }

  private until<Found>(
    type: string,
    find: (latest: JsonObject) => Found | undefined,
  ): Promise<Found> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        const heard = JSON.stringify([...this.latest.values()].slice(-3)).slice(0, 1000)
        reject(new Error(`The awaited ${type} never came. The latest were ${heard}`))
      }, PATIENCE_MS)
      const check = (): void => {
        const latest = this.latest.get(type)
        const found = latest && find(latest)
        if (found === undefined) return
        clearTimeout(timer)
        this.waiting.delete(check)
        resolve(found)
      }
      this.waiting.add(check)
      check()
    })
  }
}
