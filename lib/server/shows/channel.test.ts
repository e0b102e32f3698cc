import { PassThrough, Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { bytesOf, readMessages, writeMessage } from './channel'

const anyMessage = fc.record({
  head: fc.string(),
  attachments: fc.array(fc.array(fc.uint8Array(), { maxLength: 3 }), { maxLength: 3 }),
})
const joined = ({ head, attachments }) => ({ head, attachments: attachments.map(bytesOf) })

it('delivers whole messages however the pipe cuts them, and none that was cut short', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(anyMessage),
      fc.integer({ min: 1, max: 40 }),
      fc.nat(3),
      async (messages, size, lost) => {
        const pipe = new PassThrough()
        const written = buffer(pipe)
        for (const message of messages) await writeMessage(pipe, message)
        pipe.end()
        const all = await written
        const bytes = all.subarray(0, all.length - lost)
        const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
          bytes.subarray(at * size, (at + 1) * size),
        )

        const received = []
        for await (const message of readMessages(Readable.from(pieces))) received.push(message)
        expect(received.map(joined)).toEqual((lost ? messages.slice(0, -1) : messages).map(joined))
      },
    ),
    { numRuns: 50 },
  )
})
