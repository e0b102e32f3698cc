import { connect, type Socket } from 'node:net'

const TEXT = 0x1
const PING = 0x9
const PONG = 0xa
const KEY = Buffer.alloc(16).toString('base64')
const READ_BUFFER = Buffer.alloc(256 * 1024)

/** Gets a text message in place. The bytes are reused after it returns. */
export type TextListener = (bytes: Buffer, start: number, end: number) => void

/** A frame from a client must be masked, and a mask of zeros leaves the text as it is. */
export function clientFrame(text: string, opcode = TEXT): Buffer {
  const payload = Buffer.from(text)
  const { length } = payload
  const size = length < 126 ? [0x80 | length] : [0x80 | 126, length >> 8, length & 0xff]
  return Buffer.concat([Buffer.from([0x80 | opcode, ...size, 0, 0, 0, 0]), payload])
}

/**
 * A WebSocket client that only finds where messages begin and end. A full client costs more for
 * each message than the servers do, and the benchmark would then measure the client.
 */
export class LeanSocket {
  onText: TextListener = () => {}
  /** It drops what comes unread. Gathering a message of many megabytes would stall this process. */
  isDeaf = false
  private readonly socket: Socket
  private upgraded = false
  private leftover?: Buffer

  constructor(port: number, path: string) {
    const callback = (length: number): boolean => this.read(length)
    const onread = { buffer: READ_BUFFER, callback }
    this.socket = connect({ host: '127.0.0.1', port, noDelay: true, onread })
    this.socket.write(
      `GET ${path} HTTP/1.1\r\nHost: 127.0.0.1\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n` +
        `Sec-WebSocket-Key: ${KEY}\r\nSec-WebSocket-Version: 13\r\n\r\n`,
    )
  }

  write(frame: Buffer): void {
    this.socket.write(frame)
  }

  send(text: string): void {
    this.write(clientFrame(text))
  }

  /** Resolves to the next message that starts with this text. */
  next(prefix: string): Promise<string> {
    return new Promise((resolve) => {
      this.onText = (bytes, start, end) => {
        if (bytes.toString('latin1', start, start + prefix.length) !== prefix) return
        this.onText = () => {}
        resolve(bytes.toString('utf8', start, end))
      }
    })
  }

  /** A reset leaves no port in TIME_WAIT, which thousands of rejoins would run out of. */
  destroy(): void {
    this.socket.resetAndDestroy()
  }

  private read(length: number): true {
    if (this.isDeaf) return true
    const fresh = READ_BUFFER.subarray(0, length)
    const bytes = this.leftover ? Buffer.concat([this.leftover, fresh]) : fresh
    let at = 0
    if (!this.upgraded) {
      const headersEnd = bytes.indexOf('\r\n\r\n')
      this.upgraded = headersEnd >= 0
      at = this.upgraded ? headersEnd + 4 : 0
    }
    if (this.upgraded) at = this.readFrames(bytes, at)
    this.leftover = at < bytes.length ? Buffer.from(bytes.subarray(at)) : undefined
    return true
  }

  /** Returns where the first incomplete frame starts. */
  private readFrames(bytes: Buffer, from: number): number {
    let at = from
    while (at + 2 <= bytes.length) {
      const short = bytes[at + 1] ?? 0
      const lengthBytes = short < 126 ? 0 : short === 126 ? 2 : 8
      const start = at + 2 + lengthBytes
      if (start > bytes.length) break
      const end = start + (lengthBytes === 0 ? short : readLength(bytes, start, lengthBytes))
      if (end > bytes.length) break

      const opcode = (bytes[at] ?? 0) & 0xf
      if (opcode === PING) this.write(clientFrame('', PONG))
      else if (isEngineIoPing(bytes, start, end)) this.send('3')
      else if (opcode === TEXT) this.onText(bytes, start, end)
      at = end
    }
    return at
  }
}

const readLength = (bytes: Buffer, end: number, size: number): number =>
  size === 2 ? bytes.readUInt16BE(end - 2) : bytes.readUInt32BE(end - 4)

const isEngineIoPing = (bytes: Buffer, start: number, end: number): boolean =>
  end - start === 1 && bytes[start] === '2'.charCodeAt(0)
