import type { Subscriber } from 'zeromq'
import * as z from 'zod'
import { giveWay } from '@/lib/protocol/give-way'
import { parseJson } from '@/lib/protocol/json'
import { describeProblem, errorMessage, guarded } from '@/lib/protocol/problem'
import {
  BUS_LENGTH_M,
  colorOfLine,
  LONGEST_ID,
  TrafficFeed,
  type FeedClocks,
  type Vehicle,
} from './feed'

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
      const sighting = readSimStadReport(frames.slice(0, MOST_FRAMES).join(' '))
      if ('seen' in sighting) this.fleet.see(sighting.seen)
      else if ('removed' in sighting) this.fleet.remove(sighting.removed)
      else this.lastError.note(sighting.problem)
      if (++heard % SWEEP_EVERY_MESSAGES === 0) this.fleet.dropStale()
      // A flood then waits in ZeroMQ's queue.
      await giveWay()
    }
  }
}

const TOPIC = 'PublicTraffic'

type SimStadReport = { seen: Vehicle } | { removed: string } | { problem: string }

const LENGTHS_M: [kind: RegExp, length: number][] = [
  [/train|rail|tåg/i, 40],
  [/tram|spårv/i, 26],
  [/^(car|bil|taxi)$/i, 4.5],
]

const Id = z.union([z.string().min(1).max(LONGEST_ID), z.number().transform(String)])
const Removal = z.object({
  id: Id,
  Status: z.string().trim().toLowerCase().pipe(z.literal('remove')),
})
const Position = z.object({
  id: Id,
  latitude: z.number().min(-90).max(90),
  longitude: z.number().min(-180).max(180),
  heading: z.number().nullable().catch(null),
  type: z.string().catch(''),
  color: z.string().catch(''),
})

/** Reads one frame: the topic, a space, and a vehicle as JSON. */
export function readSimStadReport(frame: string): SimStadReport {
  // Python writes a missing heading as NaN, which JSON does not have.
  const json = parseJson(frame.slice(TOPIC.length).replace(/:\s*NaN\b/g, ':null'))
  if (json === undefined) return { problem: 'A message is not JSON' }
  const removal = Removal.safeParse(json).data
  if (removal) return { removed: removal.id }
  const parsed = Position.safeParse(json)
  if (!parsed.success) return { problem: `A vehicle was skipped. ${describeProblem(parsed.error)}` }

  const { type, color, ...place } = parsed.data
  const lengthM = LENGTHS_M.find(([kind]) => kind.test(type))?.[1] ?? BUS_LENGTH_M
  return { seen: { ...place, lengthM, color: colorOf(color) ?? colorOfLine(color || type) } }
}

const NAMED_COLORS = new Map(
  Object.entries({
    red: 0xff4d4d,
    green: 0x3ddc84,
    blue: 0x3d9bff,
    yellow: 0xffe14d,
    orange: 0xff9a3d,
    purple: 0xb57bff,
    white: 0xffffff,
  }),
)

function colorOf(text: string): number | undefined {
  const name = text.trim().toLowerCase()
  const [, long, short] = /^#?(?:([\da-f]{6})(?:[\da-f]{2})?|([\da-f]{3}))$/.exec(name) ?? []
  const digits = long ?? short?.replace(/./g, '$&$&')
  return digits ? parseInt(digits, 16) : NAMED_COLORS.get(name)
}
