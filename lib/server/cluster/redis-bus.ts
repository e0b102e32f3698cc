import { randomBytes } from 'node:crypto'
import * as z from 'zod'
import { guarded } from '@/lib/protocol/problem'
import { localBus, type Bus } from '@/lib/server/bus'
import type { RedisAddress } from '@/lib/server/storage/redis/address'
import { RedialingClient, RedisClient } from '@/lib/server/storage/redis/client'
import { channelOf } from '@/lib/server/storage/redis/keys'

/** A channel that is this far behind skips messages, since a late frame is worth nothing. */
const MOST_UNSENT_BYTES = 4 * 1024 * 1024

export interface RedisBusOptions {
  address: RedisAddress
  /** How often the listening connection is tested, and made again if it was lost. */
  heartbeatMs: number
  onError: (error: unknown) => void
}

/** The bus has its own connections, so that video delays no vote, and their loss ends no room. */
export class RedisBus implements Bus {
  private readonly local = localBus()
  /** Starts each message, so that this node can tell its own, which it has already heard. */
  private readonly senderId = randomBytes(8)
  private readonly prefix: string
  private readonly publisher: RedialingClient
  private readonly listeners = new Map<string, number>()
  private readonly unsent = new Map<string, number>()
  private readonly timer: ReturnType<typeof setInterval>
  private subscriber?: RedisClient
  /** Changes to the subscriber run one at a time. */
  private queue = Promise.resolve()
  private isClosed = false

  constructor(private readonly options: RedisBusOptions) {
    this.prefix = channelOf(options.address, 'bus:')
    this.publisher = new RedialingClient(options.address)
    let check: Promise<void> | undefined
    this.timer = setInterval(() => {
      check ??= this.command('ping').finally(() => (check = undefined))
    }, options.heartbeatMs)
  }

  publish(channel: string, bytes: Buffer): void {
    if ((this.unsent.get(channel) ?? 0) <= MOST_UNSENT_BYTES) void this.send(channel, bytes)
    this.local.publish(channel, bytes)
  }

  subscribe(channel: string, listener: (bytes: Buffer) => void): () => void {
    let stop: (() => void) | undefined = this.local.subscribe(channel, listener)
    if (count(this.listeners, channel, 1) === 1)
      void this.command('subscribe', this.prefix + channel)
    return () => {
      if (!stop) return
      stop()
      stop = undefined
      if (count(this.listeners, channel, -1) > 0) return
      void this.command('unsubscribe', this.prefix + channel)
    }
  }

  close(): void {
    this.isClosed = true
    clearInterval(this.timer)
    this.publisher.close()
    this.subscriber?.close()
  }

  private async send(channel: string, bytes: Buffer): Promise<void> {
    const message = Buffer.concat([this.senderId, bytes])
    count(this.unsent, channel, message.length)
    // So that whoever subscribes and then asks for something hears the reply.
    await this.queue
    // The node reports a Redis that is down, and the bus keeps nothing anyway.
    await this.publisher.ask(z.int(), ['publish', this.prefix + channel, message]).catch(() => {})
    count(this.unsent, channel, -message.length)
  }

  private command(name: string, ...channels: string[]): Promise<void> {
    const done = this.queue.then(async () => {
      if (!this.subscriber && this.listeners.size > 0 && !this.isClosed) await this.listen()
      await this.subscriber?.ask(z.unknown(), [name, ...channels])
    })
    this.queue = done.catch(() => {
      this.subscriber?.close()
      this.subscriber = undefined
    })
    return this.queue
  }

  private async listen(): Promise<void> {
    const subscriber = await RedisClient.connect(this.options.address, {
      onLost: () => (this.subscriber = undefined),
      onMessage: (channel, message) => this.receive(channel.slice(this.prefix.length), message),
    })
    if (this.isClosed) return subscriber.close()
    this.subscriber = subscriber
    await subscriber.subscribe(...[...this.listeners.keys()].map((name) => this.prefix + name))
  }

  private receive(channel: string, message: Buffer): void {
    const { senderId, local, options } = this
    if (senderId.equals(message.subarray(0, senderId.length))) return
    guarded(() => local.publish(channel, message.subarray(senderId.length)), options.onError)()
  }
}

/** Returns the new count. Zeros are not kept. */
function count(counts: Map<string, number>, key: string, change: number): number {
  const total = (counts.get(key) ?? 0) + change
  if (total === 0) counts.delete(key)
  else counts.set(key, total)
  return total
}
