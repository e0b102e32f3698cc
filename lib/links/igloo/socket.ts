import { createSocket } from 'node:dgram'
import { connect, isIPv6 } from 'node:net'
import { giveWay } from '@/lib/protocol/give-way'

export interface EngineAddress {
  protocol: 'udp' | 'tcp'
  host: string
  port: number
  /** What ends each message over TCP. */
  terminator: string
}

export interface EngineSocketListener {
  heard(line: string): void
  broke(error: Error): void
}

/** Carries lines to an engine. What is sent before it has connected waits. */
export interface EngineSocket {
  send(line: string): void
  close(): void
}

export const LONGEST_REPLY = 2 ** 20
/** Enough for the chunks of the longest reply. */
const MOST_UNREAD_PACKETS = 1024

export function openEngineSocket(
  address: EngineAddress,
  listener: EngineSocketListener,
): EngineSocket {
  return (address.protocol === 'tcp' ? overTcp : overUdp)(address, listener)
}

function overTcp(
  { host, port, terminator }: EngineAddress,
  listener: EngineSocketListener,
): EngineSocket {
  const socket = connect({ host, port, noDelay: true })
  async function read(): Promise<never> {
    const reader = new LineReader()
    for await (const chunk of socket.setEncoding('utf8') as AsyncIterable<string>) {
      for (const line of reader.take(chunk)) {
        await giveWay()
        listener.heard(line)
      }
      if (reader.rest.length > LONGEST_REPLY) throw new Error('The engine sent an endless line')
    }
    throw new Error('The engine closed the connection')
  }
  socket.on('error', (error) => listener.broke(error))
  read().catch((error: Error) => listener.broke(error))
  return { send: (line) => void socket.write(line + terminator), close: () => socket.destroy() }
}

/** A connected socket, so that only the engine is heard, and a closed port is noticed at once. */
function overUdp({ host, port }: EngineAddress, listener: EngineSocketListener): EngineSocket {
  const socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4')
  let waiting: string[] | undefined = []
  let heard = Promise.resolve()
  let unread = 0
  const send = (line: string): void =>
    socket.send(line, (error) => {
      if (error) listener.broke(error)
    })

  socket.on('error', (error) => listener.broke(error))
  socket.on('message', (packet) => {
    if (unread >= MOST_UNREAD_PACKETS) return
    unread++
    heard = heard.then(giveWay).then(() => {
      unread--
      listener.heard(packet.toString('utf8', 0, packet.findLastIndex((byte) => byte !== 0) + 1))
    })
  })
  socket.once('connect', () => {
    const lines = waiting
    waiting = undefined
    lines?.forEach(send)
  })
  socket.connect(port, host)
  return {
    send: (line) => void (waiting ? waiting.push(line) : send(line)),
    close: () => void socket.close(),
  }
}

const LINE_ENDS = ['\n', '\r', '\0']
const LINE = /[^\s\0][^\r\n\0]*/g

/** The lines that are not blank, each found only when it is asked for. */
export function* linesIn(text: string): Generator<string> {
  for (const [line] of text.matchAll(LINE)) yield line
}

/** Joins the pieces of a TCP stream into lines, and searches no piece twice. */
export class LineReader {
  /** The line that has not been ended yet. */
  rest = ''

  take(piece: string): Iterable<string> {
    const end = Math.max(...LINE_ENDS.map((mark) => piece.lastIndexOf(mark))) + 1
    const whole = end > 0 ? this.rest + piece.slice(0, end) : ''
    this.rest = end > 0 ? piece.slice(end) : this.rest + piece
    return linesIn(whole)
  }
}
