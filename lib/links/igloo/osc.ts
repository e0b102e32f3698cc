import { decode, encode } from 'node-osc'
import * as z from 'zod'
import { formatUri, parseUri, type UriMessage } from '@/lib/protocol/igloo-uri'

const Argument = z.union([
  z.string(),
  // OSC's floats have only seven good digits, and 0.1 must not become 0.10000000149.
  z
    .number()
    .transform((number) =>
      String(Number.isInteger(number) ? number : Number(number.toPrecision(7))),
    ),
  z.boolean().transform((on) => (on ? '1' : '0')),
])

const Message = z.object({
  address: z.string(),
  args: z.array(z.object({ value: Argument }).transform(({ value }) => value)),
})
type Message = z.infer<typeof Message>

const Packet: z.ZodType<Message[]> = z.union([
  Message.transform((message) => [message]),
  z
    .object({ elements: z.array(z.lazy(() => Packet)) })
    .transform(({ elements }) => elements.flat()),
])

/** The messages of a packet or a bundle, in any of Igloo's three forms. Throws a `SyntaxError`. */
export function decodeOsc(packet: Buffer): UriMessage[] {
  let messages
  try {
    messages = Packet.parse(decode(packet))
  } catch {
    throw new SyntaxError('That is not OSC with strings, 32-bit numbers or booleans')
  }
  return messages.map(toUri)
}

function toUri({ address, args }: Message): UriMessage {
  const [only] = args
  if (only !== undefined && args.length === 1) return withSingleArgument(address, only)
  if (args.length % 2 !== 0)
    throw new SyntaxError('Arguments must come in pairs of a key and a value')
  const { path, query } = parseUri(address)
  for (let at = 0; at < args.length; at += 2) query.push([args[at] ?? '', args[at + 1] ?? ''])
  return { path, query }
}

/** `…?id=a+scale=` takes it as the scale. `…?id=a=` and a bare path take it as the value. */
function withSingleArgument(address: string, argument: string): UriMessage {
  const isForKey = /[?+][^=+]+=$/.test(address)
  const { path, query } = parseUri(isForKey ? address : address.replace(/=$/, ''))
  const key = isForKey ? query.pop()?.[0] : undefined
  return { path, query: [...query, [key ?? 'value', argument]] }
}

/** In the form that Igloo recommends, with everything in the address. */
export function encodeOsc(message: UriMessage): Buffer {
  return encode({ address: `/${formatUri(message)}`, args: [] })
}
