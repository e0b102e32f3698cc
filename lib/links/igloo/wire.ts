import { createSocket } from 'node:dgram'
import { connect, isIPv6 } from 'node:net'

export interface EngineAddress {
  protocol: 'udp' | 'tcp'
  host: string
  port: number
  /** What ends each message over TCP. */
  terminator: string
}

export interface WireListener {
  heard(line: string): void
  broke(error: Error): void
}

/** Carries lines to an engine. What is sent before it has connected waits. */
export interface Wire {
  send(line: string): void
  close(): void
}

export const LINE_END = /[\r\n\0]/
const LONGEST_LINE = 2 ** 20

export function openWire(address: EngineAddress, listener: WireListener): Wire {
  return (address.protocol === 'tcp' ? overTcp : overUdp)(address, listener)
}

function overTcp({ host, port, terminator }: EngineAddress, listener: WireListener): Wire {
  const socket = connect({ host, port, noDelay: true })
  let rest = ''
  socket.setEncoding('utf8').on('data', (chunk: string) => {
    const lines = (rest + chunk).split(LINE_END)
    rest = lines.pop() ?? ''
    for (const line of lines) if (line) listener.heard(line)
    if (rest.length > LONGEST_LINE) socket.destroy(new Error('The engine sent an endless line'))
  })
  socket.on('error', (error) => listener.broke(error))
  socket.on('end', () => listener.broke(new Error('The engine closed the connection')))
  return { send: (line) => void socket.write(line + terminator), close: () => socket.destroy() }
}

/** A connected socket, so that only the engine is heard, and a closed port is noticed at once. */
function overUdp({ host, port }: EngineAddress, listener: WireListener): Wire {
  const socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4')
  let waiting: string[] | undefined = []
  const send = (line: string): void =>
    socket.send(line, (error) => {
      if (error) listener.broke(error)
    })

  socket.on('error', (error) => listener.broke(error))
  socket.on('message', (packet) => listener.heard(String(packet).replace(/\0+$/, '')))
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
