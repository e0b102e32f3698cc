import fc from 'fast-check'
import { encode } from 'node-osc'
import { describe, expect, test } from 'vitest'
import { PICTURE_PATHS } from '@/lib/links/control/picture-paths'
import { SHOW_PATHS } from '@/lib/links/control/show-paths'
import { LOGIN, startControl } from './testing/test-control'

const LONGEST_ERROR = 400

const path = fc.constantFrom(
  // Each step of the show holds the desk back for a moment, so those are only asked about.
  ...Object.keys(SHOW_PATHS.properties).flatMap((name) => [`${name}/get`, `${name}/subscribe`]),
  ...Object.keys(PICTURE_PATHS.properties).flatMap((name) =>
    ['get', 'set', 'subscribe', 'unsubscribe'].map((verb) => `${name}/${verb}`),
  ),
  ...['layer/add', 'layer/add', 'layerList/clear', 'constructor', '__proto__/get', '', '/'],
)
const key = fc.constantFrom('id', 'value', 'x', 'raster', 'type', 'color', 'stream', '__proto__')
const value = fc.constantFrom('a', '', '0', '-1', '1e999', '0.5', '{id=a}', '"#', '}', 'flow', 'å')
const pairs = fc.array(fc.tuple(key, value), { maxLength: 4 })
const plausible = fc
  .tuple(path, pairs)
  .map(([name, all]) => `${name}?${all.map((each) => each.join('=')).join('+')}`)
const huge = fc
  .tuple(
    fc.constantFrom('', 'layer/opacity/get?id=', 'layer/opacity/subscribe?id=', 'a?'),
    fc.constantFrom('?', '+', '/', ' ', '0', 'a=+', 'a={', '"#', '\n', 'x\n'),
  )
  .map(([start, unit]) => start + unit.repeat(30_000 / unit.length))
const noise = fc.uint8Array({ minLength: 1, maxLength: 64 }).map((bytes) => Buffer.from(bytes))

const argument = fc.oneof(key, value, fc.float(), fc.integer(), fc.boolean())
const oscMessage = fc.record({
  address: fc.oneof(plausible, path),
  args: fc.array(
    argument.map((each) => (typeof each === 'number' ? { type: 'f', value: each } : each)),
    { maxLength: 4 },
  ),
})
const bundleOf = (elements) => ({ oscType: 'bundle', timetag: 0, elements })
const oscPacket = fc
  .oneof(oscMessage, fc.array(oscMessage, { maxLength: 5 }).map(bundleOf))
  .map(encode)
const damaged = fc
  .tuple(oscPacket, fc.nat(60), noise)
  .map(([packet, at, bytes]) =>
    Buffer.concat([packet.subarray(0, at), bytes, packet.subarray(at + 4)]),
  )
const nested = fc.nat(1000).map((depth) => {
  let packet = bundleOf([])
  while (depth-- > 0) packet = bundleOf([packet])
  return encode(packet)
})

const rarely = (rare, ...usual) =>
  fc.oneof({ arbitrary: rare, weight: 1 }, ...usual.map((arbitrary) => ({ arbitrary, weight: 4 })))
const INPUTS = {
  UDP: rarely(huge, plausible, plausible, noise),
  TCP: rarely(
    huge,
    plausible,
    plausible,
    noise.map((bytes) => Buffer.concat([bytes, Buffer.of(10)])),
  ),
  OSC: rarely(
    fc.oneof(
      nested,
      huge.map((address) => encode({ address, args: [1] })),
    ),
    oscPacket,
    damaged,
  ),
}

// The rig fails a test in which the link reports a fault of its own.
describe.each(['UDP', 'TCP', 'OSC'])('whatever comes over %s', (kind) => {
  const inputs = fc.sample(INPUTS[kind], { numRuns: 150, seed: 13 })

  test('a stranger changes nothing, and gets a short reply at the most', async () => {
    const { desk, host, clock } = await startControl(kind)
    const { say } = await desk()
    await host.sync()
    host.inbox = []
    for (const input of inputs) {
      clock.ms += 1000
      const replies = await say(input)
      expect(replies.length).toBeLessThanOrEqual(kind === 'TCP' ? 20 : 1)
      for (const reply of replies) expect(reply).toMatch(/^error\?.{0,120}$/)
    }
    await host.sync()
    expect(host.inbox.filter(({ type }) => type.endsWith('Request'))).toEqual([])
  })

  test('a desk with the key gets short errors, and is still answered', async () => {
    const { say } = await (await startControl(kind)).desk()
    await say(LOGIN)
    for (const input of inputs) {
      const errors = (await say(input)).filter((reply) => reply.startsWith('error'))
      expect(errors.filter(({ length }) => length > LONGEST_ERROR)).toEqual([])
      expect(errors.join()).not.toContain('The server failed')
    }
    expect(await say('show/guests/get')).toContain('show/guests/get?value=0')
  })
})

test('a stranger’s packet of pings gets one pong', async () => {
  const { write, heard } = await (await startControl('UDP')).desk()
  for (const packet of ['app/ping\n'.repeat(200), 'nothing']) write(packet)
  await expect.poll(() => heard.at(-1)).toMatch(/^error/)
  expect(heard).toHaveLength(2)
})
