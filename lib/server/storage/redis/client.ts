import { isIP } from 'node:net'
import { Redis as IoRedis } from 'ioredis'
import * as z from 'zod'
import { errorMessage, UserError } from '@/lib/protocol/problem'
import type { RedisAddress } from './address'

const PATIENCE_MS = 10_000

export type Argument = string | number | Buffer
export type RedisCommand = [name: string, ...rest: Argument[]]

/** Redis could not be reached, or would not do it. */
export class RedisFailure extends UserError {}

export interface Redis {
  ask<Reply>(reply: z.ZodType<Reply>, command: RedisCommand): Promise<Reply>
}

export interface ClientOptions {
  /** The connection counts as lost when Redis leaves a command unanswered for this long. */
  patienceMs?: number
  /** Called once, and before any command fails for that reason. */
  onLost?: (cause: string) => void
  onMessage?: (channel: string, bytes: Buffer) => void
}

/**
 * One connection, which never reconnects or resends: after a loss, nobody knows what Redis has done
 * or published. The library's errors stay in here, since they can hold the password.
 */
export class RedisClient implements Redis {
  private readonly redis: IoRedis
  private cause?: string
  private isOpen = false

  private constructor(
    private readonly address: RedisAddress,
    private readonly options: ClientOptions,
  ) {
    const { host, port, database, secure } = address
    const { patienceMs = PATIENCE_MS, onMessage } = options
    this.redis = new IoRedis({
      host,
      port,
      db: database,
      ...address.credentials(),
      tls: secure ? { servername: isIP(host) ? undefined : host } : undefined,
      protocol: 2,
      lazyConnect: true,
      enableReadyCheck: false,
      enableOfflineQueue: false,
      disableClientInfo: true,
      retryStrategy: null,
      connectTimeout: patienceMs,
      socketTimeout: patienceMs,
      disconnectTimeout: 0,
    })
    this.redis.on('error', (error) => (this.cause ??= errorMessage(error) || String(error)))
    this.redis.on('close', () => this.lose())
    this.redis.on('messageBuffer', (channel, bytes) => {
      if (this.isOpen) onMessage?.(String(channel), bytes)
    })
  }

  static async connect(address: RedisAddress, options: ClientOptions = {}): Promise<RedisClient> {
    const client = new RedisClient(address, options)
    await client.redis.connect().catch((error: unknown) => (client.cause ??= errorMessage(error)))
    // A database that does not exist is only reported, and the connection is left in the first.
    if (client.cause !== undefined) {
      client.close()
      throw new RedisFailure(`Cannot use Redis at ${address.label}: ${client.cause}`)
    }
    client.isOpen = true
    return client
  }

  async ask<Reply>(reply: z.ZodType<Reply>, [name, ...rest]: RedisCommand): Promise<Reply> {
    const answer = await this.redis.call(name, rest).catch((error: unknown) => {
      const isRefusal = error instanceof Error && error.name === 'ReplyError'
      if (!isRefusal) this.lose()
      const cause = isRefusal ? error.message.replace(/ script: \w+, on @.*/, '') : this.loss
      throw new RedisFailure(`Redis at ${this.address.label} failed: ${cause}`)
    })
    return reply.parse(answer)
  }

  async subscribe(...channels: string[]): Promise<void> {
    await this.ask(z.unknown(), ['subscribe', ...channels])
  }

  close(): void {
    this.isOpen = false
    if (this.redis.status !== 'end') this.redis.disconnect()
  }

  private get loss(): string {
    return this.cause ?? 'the connection was closed'
  }

  private lose(): void {
    if (!this.isOpen) return
    this.close()
    this.options.onLost?.(this.loss)
  }
}

/** Connects whenever it is asked something and has no connection. */
export class RedialingClient implements Redis {
  private client?: Promise<RedisClient>
  private isClosed = false

  constructor(private readonly address: RedisAddress) {}

  async ask<Reply>(reply: z.ZodType<Reply>, command: RedisCommand): Promise<Reply> {
    if (this.isClosed) throw new RedisFailure('Kupol is stopping.')
    return (await (this.client ??= this.dial())).ask(reply, command)
  }

  close(): void {
    this.isClosed = true
    this.client?.then((client) => client.close()).catch(() => {})
  }

  private dial(): Promise<RedisClient> {
    const forget = (): void => (this.client = undefined)
    const client = RedisClient.connect(this.address, { onLost: forget })
    client.catch(forget)
    return client
  }
}
