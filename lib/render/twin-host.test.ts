import { expect, test } from 'vitest'
import { TwinHost } from './twin-host'

async function send(message, failures = []) {
  const shown = []
  const replies = []
  const host = new TwinHost({
    show: (state) => shown.push(state),
    async showLayers(layers) {
      shown.push(layers)
      return new Map(failures)
    },
  })
  host.replyWith((reply) => replies.push(reply))
  host.receive({ role: 'client', user: 'a', ...message })
  await new Promise(setImmediate)
  return { shown, replies }
}

test.each(['Ping', 'Light', 'Camera', 'Reset'])('answers a %sRequest', async (name) => {
  expect((await send({ type: `${name}Request` })).replies).toEqual([{ type: `${name}Response` }])
})

test.each([
  { type: 'ResetRequest', role: 'guest' },
  { type: 'ResetRequest', role: undefined },
  { type: 'server_join', role: 'client' },
])('neither obeys nor answers %o', async (message) => {
  expect(await send(message)).toEqual({ shown: [], replies: [] })
})

test('answers each layer in order, with its own error', async () => {
  const layers = [
    { type: 'color', id: 'fine', color: '#123456' },
    { type: 'color', id: 'malformed', color: 'teal' },
    { type: 'image', id: 'missing', raster: 'nowhere' },
  ]
  const { replies } = await send({ type: 'LayerRequest', layers }, [['missing', 'No such file']])
  expect(replies.map(({ id, error }) => [id, error])).toEqual([
    ['fine', ''],
    ['malformed', expect.stringMatching(/^color: /)],
    ['missing', 'No such file'],
  ])
})

test.each([
  [{ type: 'DanceRequest' }, /"DanceRequest" is not a request/],
  [{}, /^type: /],
  [{ type: 'LightRequest', month: 13 }, /^LightRequest: month: /],
  [{ type: 'StatusRequest' }, /StatusRequest is not supported/],
])('%o gets an error that names the cause', async (message, cause) => {
  expect(await send(message)).toEqual({
    shown: [],
    replies: [{ type: 'ErrorResponse', error: expect.stringMatching(cause) }],
  })
})
