import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { createServer, isIPv6, type AddressInfo, type Socket } from 'node:net'
import { LineReader, linesIn } from '@/lib/links/igloo/socket'
import { giveWay } from '@/lib/protocol/give-way'
import { formatUri, MOST_ARGUMENTS, parseUri, type UriMessage } from '@/lib/protocol/igloo-uri'
import { Controller, MOST_WAITING, type ControllerContext } from './controller'
import { queryOf } from './paths'

/** A UDP peer never says goodbye. Igloo's own advice is to ping far more often than this. */
export const IDLE_MS = 600_000
const SWEEP_MS = 1000
const LONGEST_LINE = 65_536
const MOST_UNSENT_BYTES = 2 ** 20
const LARGEST_DATAGRAM = 65_507
/** UDP cannot be told to slow down, so a flood from peers without a key is dropped past this. */
const MOST_STRANGERS_WAITING = 256
const KEEP_ALIVE_MS = 30_000

export interface ControlSocketOptions extends ControllerContext {
  host: string
  port: number
  now: () => number
}

/** A socket that controllers talk through. */
export interface ControlSocket {
  readonly port: number
  readonly controllers: number
  close(): void
}

/** How messages go in datagrams. */
export interface Codec {
  decode: (packet: Buffer, most: number) => UriMessage[]
  encode: (message: UriMessage) => Buffer
}

const TOO_LONG: UriMessage = {
  path: 'error',
  query: queryOf({ type: 'systemLocked', message: 'The reply is too long for UDP. Ask over TCP' }),
}

export const PLAIN_TEXT: Codec = {
  decode(packet, most) {
    const messages: UriMessage[] = []
    for (const line of linesIn(String(packet))) {
      if (messages.push(parseUri(line, MOST_ARGUMENTS)) === most) break
    }
    return messages
  },
  encode: (message) => Buffer.from(formatUri(message)),
}

export async function openUdp(options: ControlSocketOptions, codec: Codec): Promise<ControlSocket> {
  const socket = createSocket(isIPv6(options.host) ? 'udp6' : 'udp4')
  await once(socket.bind(options.port, options.host), 'listening').catch((error: unknown) => {
    socket.close()
    throw error
  })

  const pool = new ControllerPool<string>(options.now)
  const sweep = setInterval(() => pool.dropSilentFor(IDLE_MS), SWEEP_MS)
  let isOpen = true
  let strangersWaiting = 0
  socket.on('error', (error) => options.onError(error))
  socket.on('message', (packet, { address, port }) => {
    function reply(message: UriMessage): void {
      // A datagram can claim to come from port 0, to which nothing can be sent.
      if (!isOpen || port === 0) return
      const bytes = codec.encode(message)
      socket.send(bytes.length > LARGEST_DATAGRAM ? codec.encode(TOO_LONG) : bytes, port, address)
    }
    const peer = `${address} ${port}`
    const isStranger = !pool.isAuthorised(peer)
    if (isStranger && strangersWaiting >= MOST_STRANGERS_WAITING) return
    const controller = pool.hear(peer, () => new Controller(reply, options, options.now))
    // One more than is obeyed, by which the controller knows that there were too many.
    controller.receive(() => codec.decode(packet, MOST_WAITING + 1))
    if (!isStranger) return
    strangersWaiting++
    void controller.finished.then(() => strangersWaiting--)
  })

  return {
    port: socket.address().port,
    get controllers() {
      return pool.authorised
    },
    close() {
      isOpen = false
      clearInterval(sweep)
      pool.dropSilentFor(0)
      socket.close()
    },
  }
}

/** Takes any usual end of a line, and ends its own with `terminator`. */
export async function openTcp(
  options: ControlSocketOptions,
  terminator: string,
): Promise<ControlSocket> {
  const pool = new ControllerPool<Socket>(options.now, (socket) => socket.destroy())

  function welcome(socket: Socket): void {
    const controller = new Controller(
      (message) => {
        if (socket.writableLength > MOST_UNSENT_BYTES) socket.destroy()
        else if (socket.writable) socket.write(formatUri(message) + terminator)
      },
      options,
      options.now,
    )
    pool.hear(socket, () => controller)

    const reader = new LineReader()
    let heard = Promise.resolve()
    async function hear(lines: Iterable<string>): Promise<void> {
      for (const line of lines) {
        if (controller.isFull) await controller.finished
        if (controller.isEnded) return
        controller.receive(() => [parseUri(line, MOST_ARGUMENTS)])
      }
    }
    const afterAll = (then: () => void): void =>
      void heard.then(() => controller.finished).then(then)

    socket.setEncoding('utf8').on('data', (chunk: string) => {
      pool.hear(socket, () => controller)
      // A flood then waits in the network, and none of it is lost.
      socket.pause()
      heard = hear(reader.take(chunk)).then(giveWay)
      void heard.then(() => socket.resume())
      if (reader.rest.length <= LONGEST_LINE) return
      options.onError(new SyntaxError(`A line was over ${LONGEST_LINE} characters long`))
      socket.destroy()
    })
    // Some tools send a command or two and hang up, perhaps without ending the line.
    socket.on('end', () => {
      heard = heard.then(() => hear(linesIn(reader.rest)))
      afterAll(() => socket.end())
    })
    socket.on('error', () => {})
    socket.on('close', () => afterAll(() => pool.drop(socket)))
  }

  const server = createServer(
    { allowHalfOpen: true, noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS },
    welcome,
  )
  await once(server.listen(options.port, options.host), 'listening')
  server.on('error', (error) => options.onError(error))

  return {
    port: (server.address() as AddressInfo).port,
    get controllers() {
      return pool.authorised
    },
    close() {
      server.close()
      pool.dropSilentFor(0)
    },
  }
}

const MOST_CONTROLLERS = 256

/** The controllers of one socket, with the one that was heard longest ago first. */
class ControllerPool<Key> {
  private readonly entries = new Map<Key, { controller: Controller; heardAt: number }>()

  constructor(
    private readonly now: () => number,
    private readonly onDrop: (key: Key) => void = () => {},
  ) {}

  get authorised(): number {
    return [...this.entries.values()].filter(({ controller }) => controller.isAuthorised).length
  }

  isAuthorised(key: Key): boolean {
    return this.entries.get(key)?.controller.isAuthorised ?? false
  }

  /** Notes that a peer has been heard from, and returns its controller. */
  hear(key: Key, create: () => Controller): Controller {
    const known = this.entries.get(key)?.controller
    if (!known && this.entries.size >= MOST_CONTROLLERS) this.makeRoom()
    const controller = known ?? create()
    this.entries.delete(key)
    this.entries.set(key, { controller, heardAt: this.now() })
    return controller
  }

  drop(key: Key): void {
    this.entries.get(key)?.controller.end()
    if (this.entries.delete(key)) this.onDrop(key)
  }

  dropSilentFor(ms: number): void {
    for (const [key, { heardAt }] of this.entries) if (this.now() - heardAt >= ms) this.drop(key)
  }

  /** Strangers go first, so that they cannot crowd out a desk. */
  private makeRoom(): void {
    const all = [...this.entries]
    const first = all.find(([, { controller }]) => !controller.isAuthorised) ?? all[0]
    if (first) this.drop(first[0])
  }
}
