import { expect, test } from 'vitest'
import { TwinHost } from './twin-host'

async function send(message, failures = [], before = []) {
  const shown = []
  const replies = []
  const host = new TwinHost({
    clock: () => 5000,
    showMedia: async (media) => ({ type: 'MediaResponse', name: media?.name }),
    show: (state) => shown.push(state),
    async showLayers(layers) {
      shown.push(layers)
      return new Map(failures)
    },
    async showTraffic(active) {
      shown.push({ traffic: active })
      return { type: 'LiveTrafficResponse', active }
    },
    problemWith: async (part) => new Map(failures).get(part) ?? '',
    recache: () => Promise.reject(new Error('path: no')),
  })
  for (const earlier of before) host.receive({ role: 'client', ...earlier })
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

test('drops the markers that went while it was cut off, and draws nothing if none did', () => {
  const shown = []
  const host = new TwinHost({ clock: () => 0, show: ({ markers }) => shown.push(markers) })
  for (const id of ['gone', 7]) {
    host.receive({ type: 'SetMapMarkerRequest', role: 'client', id, u: 0, v: 0, radius: 0.1 })
  }
  host.keepMarkers([7])
  host.keepMarkers([7])
  expect(shown.slice(2)).toMatchObject([[{ id: 7 }]])
})

test('times a film by its own clock, whatever the sender’s was', async () => {
  const { shown, replies } = await send({ type: 'MediaRequest', name: 'a.mp4', seek: 9, at: 1 })
  expect(shown).toMatchObject([{ media: { name: 'a.mp4', seek: 9, at: 5000 } }])
  expect(replies).toEqual([{ type: 'MediaResponse', name: 'a.mp4' }])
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
  [{ type: 'LayerRequest', layers: Array(1001).fill(0) }, /^LayerRequest: layers: .*1000/],
  [{ type: 'RecacheRequest', path: '..' }, /^RecacheRequest: path: no/],
])('%o gets an error that names the cause', async (message, cause) => {
  expect(await send(message)).toEqual({
    shown: [],
    replies: [{ type: 'ErrorResponse', error: expect.stringMatching(cause) }],
  })
})

const marker = (id) => ({ type: 'SetMapMarkerRequest', id, u: 0.5, v: 0.5, radius: 0.1 })

test('answers with the ids of all markers', async () => {
  const removal = { type: 'RemoveMapMarkerRequest', id: 'a' }
  const { replies } = await send(removal, [], [marker('a'), marker(2), marker('c')])
  expect(replies).toEqual([{ type: 'MapMarkerResponse', ids: [2, 'c'] }])
})

test('a full map takes no new marker, but still moves its own', async () => {
  const full = Array.from({ length: 1000 }, (_, id) => marker(id))
  expect((await send(marker('more'), [], full)).replies[0].error).toMatch(/at most 1000 markers/)
  expect((await send(marker(7), [], full)).replies[0].ids).toHaveLength(1000)
})

test('traffic is answered by the display, and a reset turns it off', async () => {
  const on = { type: 'LiveTrafficRequest', active: true }
  expect((await send(on)).replies).toEqual([{ type: 'LiveTrafficResponse', active: true }])
  expect((await send({ type: 'ResetRequest' }, [], [on])).shown.at(-1)).toEqual({ traffic: false })
})

test('answers each change, with its own error or with why the city cannot be built on', async () => {
  const changes = [
    { id: 'a', kind: 'stop', u: 0, v: 0 },
    { id: 'b', kind: 'moat' },
  ]
  const errorsWith = async (failures) =>
    (await send({ type: 'PlanRequest', changes }, failures)).replies.map(({ id, error }) => [
      id,
      error,
    ])
  const unknown = ['b', expect.stringMatching(/^kind: /)]
  expect(await errorsWith([])).toEqual([['a', ''], unknown])
  expect(await errorsWith([['plan', 'Import it again']])).toEqual([
    ['a', 'Import it again'],
    unknown,
  ])
})
