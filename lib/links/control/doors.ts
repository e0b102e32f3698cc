import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { createServer, isIPv6, type AddressInfo, type Socket } from 'node:net'
import { LINE_END } from '@/lib/links/igloo/wire'
import { formatUri, parseUri, type UriMessage } from '@/lib/protocol/igloo-uri'
import { Controller, MOST_WAITING, type ControllerContext } from './controller'
import { Roster } from './roster'

/** A UDP peer never says goodbye. Igloo's own advice is to ping far more often than this. */
export const IDLE_MS = 600_000
const SWEEP_MS = 1000
const LONGEST_LINE = 65_536
const MOST_UNSENT_BYTES = 2 ** 20
const KEEP_ALIVE_MS = 30_000

export interface DoorOptions extends ControllerContext {
  host: string
  port: number
  now: () => number
}

/** A socket that controllers talk through. */
export interface Door {
  readonly port: number
  readonly controllers: number
  close(): void
}

/** How messages go in datagrams. */
export interface Codec {
  decode: (packet: Buffer) => UriMessage[]
  encode: (message: UriMessage) => Buffer
}

const linesIn = (text: string): string[] => text.split(LINE_END).filter((line) => line.trim())

export const PLAIN_TEXT: Codec = {
  decode: (packet) => linesIn(String(packet)).slice(0, MOST_WAITING).map(parseUri),
  encode: (message) => Buffer.from(formatUri(message)),
}

export async function openUdp(options: DoorOptions, codec: Codec): Promise<Door> {
  const socket = createSocket(isIPv6(options.host) ? 'udp6' : 'udp4')
  await once(socket.bind(options.port, options.host), 'listening').catch((error: unknown) => {
    socket.close()
    throw error
  })

  const roster = new Roster<string>(options.now)
  const sweep = setInterval(() => roster.dropSilentFor(IDLE_MS), SWEEP_MS)
  let isOpen = true
  socket.on('error', (error) => options.onError(error))
  socket.on('message', (packet, { address, port }) => {
    function reply(message: UriMessage): void {
      // A datagram can claim to come from port 0, to which nothing can be sent.
      if (isOpen && port > 0) socket.send(codec.encode(message), port, address)
    }
    roster
      .hear(`${address} ${port}`, () => new Controller(reply, options))
      .receive(() => codec.decode(packet))
  })

  return {
    port: socket.address().port,
    get controllers() {
      return roster.authorised
    },
    close() {
      isOpen = false
      clearInterval(sweep)
      roster.dropSilentFor(0)
      socket.close()
    },
  }
}

/** Takes any usual end of a line, and ends its own with `terminator`. */
export async function openTcp(options: DoorOptions, terminator: string): Promise<Door> {
  const roster = new Roster<Socket>(options.now, (socket) => socket.destroy())

  function welcome(socket: Socket): void {
    const controller = new Controller((message) => {
      if (socket.writableLength > MOST_UNSENT_BYTES) socket.destroy()
      else if (socket.writable) socket.write(formatUri(message) + terminator)
    }, options)
    const hear = (text: string): void => {
      for (const line of linesIn(text)) controller.receive(() => [parseUri(line)])
    }
    roster.hear(socket, () => controller)

    let rest = ''
    socket.setEncoding('utf8').on('data', (chunk: string) => {
      roster.hear(socket, () => controller)
      const lines = (rest + chunk).split(LINE_END)
      rest = lines.pop() ?? ''
      lines.forEach(hear)
      // A flood then waits in the network, and the relay gets its turns.
      socket.pause()
      void controller.finished.then(() => setImmediate(() => socket.resume()))
      if (rest.length <= LONGEST_LINE) return
      options.onError(new SyntaxError(`A line was over ${LONGEST_LINE} characters long`))
      socket.destroy()
    })
    // Some tools send a command or two and hang up, perhaps without ending the line.
    socket.on('end', () => {
      hear(rest)
      void controller.finished.then(() => socket.end())
    })
    socket.on('error', () => {})
    socket.on('close', () => void controller.finished.then(() => roster.drop(socket)))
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
      return roster.authorised
    },
    close() {
      server.close()
      roster.dropSilentFor(0)
    },
  }
}
