import type { Subscriber } from 'zeromq'
import { giveWay } from '@/lib/protocol/give-way'
import { errorMessage, guarded } from '@/lib/protocol/problem'
import { TrafficFeed, type FeedClocks } from './feed'
import { readSighting, TOPIC } from './simstad-message'

export const ZEROMQ_STALE_MS = 60_000
const SWEEP_EVERY_MESSAGES = 100
/** The topic and the vehicle may come in a frame each. */
const MOST_FRAMES = 4
const REDIAL_MS = 1000

const SOCKET = {
  linger: 0,
  maxMessageSize: 65_536,
  receiveHighWaterMark: 20_000,
  reconnectMaxInterval: 2000,
  // A publisher whose computer was switched off never says goodbye.
  tcpKeepalive: 1,
  tcpKeepaliveIdle: 10,
  tcpKeepaliveInterval: 5,
}

/** SimStad's feed. */
export class ZeroMqFeed extends TrafficFeed {
  private socket?: Subscriber
  private redial?: ReturnType<typeof setTimeout>
  private isClosed = false

  constructor(address: string, clocks: FeedClocks) {
    super(`ZeroMQ at ${address}`, ZEROMQ_STALE_MS, clocks)
    this.follow(address).catch((error: unknown) => {
      if (!this.isClosed) this.failed(`ZeroMQ cannot be used: ${errorMessage(error)}`)
    })
  }

  close(): void {
    this.isClosed = true
    clearTimeout(this.redial)
    this.socket?.close()
  }

  private dialAgain(address: string): void {
    if (this.isClosed) return
    this.failed(`No feed answers at ${address}`)
    const { socket } = this
    const note = (error: unknown): void => this.lastError.note(errorMessage(error))
    guarded(() => socket?.disconnect(address), note)()
    guarded(() => socket?.connect(address), note)()
  }

  private async follow(address: string): Promise<void> {
    const { Subscriber } = await import('zeromq')
    if (this.isClosed) return
    const socket = (this.socket = new Subscriber({ ...SOCKET, ipv6: address.includes('[') }))
    socket.events.on('handshake', () => {
      clearTimeout(this.redial)
      this.connected()
    })
    socket.events.on('connect:retry', () => this.failed(`No feed answers at ${address}`))
    // ZeroMQ itself gives up for good on a publisher that has sent too much.
    socket.events.on('disconnect', () => {
      clearTimeout(this.redial)
      this.redial = setTimeout(() => this.dialAgain(address), REDIAL_MS)
    })
    socket.subscribe(TOPIC)
    socket.connect(address)

    let heard = 0
    for await (const frames of socket) {
      const sighting = readSighting(frames.slice(0, MOST_FRAMES).join(' '))
      if ('seen' in sighting) this.fleet.see(sighting.seen)
      else if ('removed' in sighting) this.fleet.remove(sighting.removed)
      else this.lastError.note(sighting.problem)
      if (++heard % SWEEP_EVERY_MESSAGES === 0) this.fleet.dropStale()
      // A flood then waits in ZeroMQ's queue.
      await giveWay()
    }
  }
}
