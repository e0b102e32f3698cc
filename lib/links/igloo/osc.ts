// node-osc's decoder is not used, since it reads any amount at once and lacks half of the tags.
import { encode } from 'node-osc'
import {
  formatUri,
  isOff,
  MOST_ARGUMENTS,
  parseUri,
  type UriMessage,
} from '@/lib/protocol/igloo-uri'

const BUNDLE = Buffer.from('#bundle\0')
const BUNDLE_HEADER_BYTES = 16
const DEEPEST_BUNDLE = 8
const NOT_OSC = 'That is not OSC with strings, numbers or booleans'

/** Up to `most` messages of a packet or a bundle, in any of Igloo's three forms. Throws a `SyntaxError`. */
export function decodeOsc(packet: Buffer, most = Infinity): UriMessage[] {
  const messages: UriMessage[] = []
  for (const element of elementsOf(packet, 0)) {
    if (most-- === 0) break
    const message = toUri(...readMessage(element))
    if (message) messages.push(message)
  }
  return messages
}

/** In the form that Igloo recommends, with everything in the address. */
export function encodeOsc(message: UriMessage): Buffer {
  return encode({ address: `/${formatUri(message)}`, args: [] })
}

function* elementsOf(packet: Buffer, depth: number): Generator<Buffer> {
  if (!BUNDLE.equals(packet.subarray(0, BUNDLE.length))) {
    yield packet
    return
  }
  if (depth === DEEPEST_BUNDLE) throw new SyntaxError('Bundles are nested too deep')
  const reader = new PacketReader(packet)
  reader.bytes(BUNDLE_HEADER_BYTES)
  while (!reader.isAtEnd) yield* elementsOf(reader.bytes(reader.bytes(4).readUInt32BE()), depth + 1)
}

function readMessage(packet: Buffer): [address: string, args: string[]] {
  const reader = new PacketReader(packet)
  const address = reader.text()
  // Old senders leave out the tags of a message without arguments.
  const tags = reader.isAtEnd ? ',' : reader.text()
  if (!tags.startsWith(',')) throw new SyntaxError(NOT_OSC)
  if (tags.length - 1 > 2 * MOST_ARGUMENTS) throw new SyntaxError('There are too many arguments')
  // Nil and impulse carry no value.
  return [address, [...tags.slice(1).replace(/[NI]/g, '')].map((tag) => reader.argument(tag))]
}

class PacketReader {
  private at = 0

  constructor(private readonly packet: Buffer) {}

  get isAtEnd(): boolean {
    return this.at >= this.packet.length
  }

  bytes(count: number): Buffer {
    if (this.at + count > this.packet.length) throw new SyntaxError(NOT_OSC)
    return this.packet.subarray(this.at, (this.at += count))
  }

  text(): string {
    const [start, end] = [this.at, this.packet.indexOf(0, this.at)]
    if (end < 0) throw new SyntaxError(NOT_OSC)
    this.at = end + 4 - (end % 4)
    return this.packet.toString('utf8', start, end)
  }

  argument(tag: string): string {
    switch (tag) {
      case 's':
      case 'S':
        return this.text()
      case 'i':
        return String(this.bytes(4).readInt32BE())
      case 'h':
        return String(this.bytes(8).readBigInt64BE())
      case 'f': {
        // A float has only seven good digits, and 0.1 must not become 0.10000000149.
        const number = this.bytes(4).readFloatBE()
        return String(Number.isInteger(number) ? number : Number(number.toPrecision(7)))
      }
      case 'd':
        return String(this.bytes(8).readDoubleBE())
      case 'T':
        return '1'
      case 'F':
        return '0'
      default:
        throw new SyntaxError(NOT_OSC)
    }
  }
}

function toUri(address: string, args: string[]): UriMessage | undefined {
  const [only] = args
  if (only !== undefined && args.length === 1) return withSingleArgument(address, only)
  if (args.length % 2 !== 0)
    throw new SyntaxError('Arguments must come in pairs of a key and a value')
  const { path, query } = parseUri(address, MOST_ARGUMENTS)
  for (let at = 0; at < args.length; at += 2) query.push([args[at] ?? '', args[at + 1] ?? ''])
  return { path, query }
}

/**
 * `…?id=a+scale=` takes it as the scale. `…?id=a=` and a bare path take it as the value. An address
 * that has its value already belongs to a button, whose release is no message.
 */
function withSingleArgument(address: string, argument: string): UriMessage | undefined {
  const lastPair = address.slice(Math.max(address.indexOf('?'), address.lastIndexOf('+')) + 1)
  const isForKey = address.includes('?') && /^[^=]+=$/.test(lastPair)
  const { path, query } = parseUri(isForKey ? address : address.replace(/=$/, ''), MOST_ARGUMENTS)
  const key = (isForKey ? query.pop()?.[0] : undefined) ?? 'value'
  if (query.every(([name]) => name !== key)) return { path, query: [...query, [key, argument]] }
  return isOff(argument) ? undefined : { path, query }
}
