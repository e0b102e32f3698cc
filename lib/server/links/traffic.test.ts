import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import fc from 'fast-check'
import bindings from 'gtfs-realtime-bindings'
import { expect, onTestFinished, test } from 'vitest'
import { Publisher } from 'zeromq'
import { GTFS_STALE_MS, GtfsFeed, readVehiclePositions } from '@/lib/links/traffic/gtfs-feed'
import { readSimStadReport, ZEROMQ_STALE_MS, ZeroMqFeed } from '@/lib/links/traffic/zeromq-feed'
import { startLinks } from './testing/test-links'

const { FeedMessage } = bindings.transit_realtime
const SAMPLES = process.env.KUPOL_SAMPLES
const NOON = 1_800_000_000

const frame = (fields) => `PublicTraffic ${JSON.stringify(fields)}`
const bus = (id, more) =>
  frame({
    id,
    type: 'Bus',
    color: '#ff8800',
    Status: 'Update',
    latitude: 45,
    longitude: 0.001,
    heading: 90,
    ...more,
  })

const feedOf = (entity, timestamp = NOON) =>
  FeedMessage.encode({ header: { gtfsRealtimeVersion: '2.0', timestamp }, entity }).finish()
const entity = (id, more) => ({
  id,
  vehicle: { position: { latitude: 45, longitude: 0 }, ...more },
})

async function startPublisher(address = 'tcp://127.0.0.1:*') {
  const publisher = new Publisher({ linger: 0 })
  // A closed socket lets go of its port a moment later.
  await expect.poll(() => publisher.bind(address).then(() => true)).toBe(true)
  onTestFinished(() => publisher.close())
  return publisher
}

/** A subscriber misses what is sent before it has connected. */
const sendUntil = (publisher, frames, read) =>
  expect.poll(async () => {
    for (const each of frames) await publisher.send(each)
    return read()
  })

async function startAgency(body) {
  const agency = { body, status: 200, headers: undefined }
  const server = createServer((request, response) => {
    agency.headers = request.headers
    response.writeHead(agency.status).end(agency.body)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  return Object.assign(agency, { url: `http://127.0.0.1:${server.address().port}/feed?key=secret` })
}

test("a ZeroMQ feed's vehicles reach the dome in the map's metres, until they are removed", async () => {
  const publisher = await startPublisher()
  const { live, state } = await startLinks([
    '--traffic',
    publisher.lastEndpoint,
    '--traffic-credit',
    'The county',
  ])
  const dome = await live({ wants: 'traffic' })
  const frames = [bus('a'), bus('far', { longitude: 1 }), 'PublicTraffic {', 'Weather {}']
  await sendUntil(publisher, frames, () => dome.news.at(-1)).toEqual({
    type: 'traffic',
    vehicles: [['a', 78.8, 0, 90, 12, 0xff8800]],
    credit: 'The county',
    problem: '',
  })
  await expect.poll(state).toMatchObject({
    state: 'connected',
    detail: expect.stringMatching(/2 vehicles/),
    lastError: { message: 'A message is not JSON' },
  })

  await sendUntil(publisher, [frame({ id: 'a', Status: 'Remove' })], () =>
    dome.news.at(-1),
  ).toMatchObject({
    vehicles: [],
    problem: expect.stringMatching(/None of the feed's vehicles is on this city's map/),
  })
})

test('a ZeroMQ feed drops stale vehicles, and comes back after its publisher', async () => {
  const first = await startPublisher()
  const [address, clock] = [first.lastEndpoint, { ms: 0 }]
  const feed = new ZeroMqFeed(address, { now: () => clock.ms, date: Date.now })
  onTestFinished(() => feed.close())
  await sendUntil(first, [bus('a')], () => feed.fleet.size).toBe(1)

  first.close()
  await expect.poll(() => feed.status.lastError?.message).toBe(`No feed answers at ${address}`)
  clock.ms += ZEROMQ_STALE_MS
  expect(feed.status).toMatchObject({
    state: 'failed',
    detail: expect.stringMatching(/no vehicles/),
  })
  await sendUntil(await startPublisher(address), [bus('b')], () => feed.status).toMatchObject({
    state: 'connected',
    detail: expect.stringMatching(/1 vehicle$/),
  })
})

test('a ZeroMQ feed comes back after a message that is too large', async () => {
  const publisher = await startPublisher()
  const feed = new ZeroMqFeed(publisher.lastEndpoint, { now: () => 0, date: Date.now })
  onTestFinished(() => feed.close())
  await sendUntil(publisher, [bus('a')], () => feed.fleet.size).toBe(1)
  await publisher.send(bus('x'.repeat(100_000)))
  await sendUntil(publisher, [bus('b')], () => feed.fleet.size).toBe(2)
})

test.each([
  [bus(7, { color: 'Red', type: 'Tram' }), { seen: { id: '7', color: 0xff4d4d, lengthM: 26 } }],
  [bus('a', { color: '0f8' }), { seen: { color: 0x00ff88 } }],
  [bus('a').replace('"heading":90', '"heading": NaN'), { seen: { heading: null } }],
  [bus('a', { latitude: 91 }), { problem: expect.stringMatching(/latitude/) }],
])('reads %s', (text, sighting) => {
  expect(readSimStadReport(text)).toMatchObject(sighting)
})

test.skipIf(!SAMPLES)(
  "Halifax's feed is read as the official bindings read it, and placed on any city",
  async () => {
    const bytes = readFileSync(join(SAMPLES, 'gtfs/VehiclePositions.pb'))
    const official = FeedMessage.decode(bytes)
    const fresh = official.entity
      .map(({ vehicle }) => vehicle)
      .filter(({ timestamp }) => Number(official.header.timestamp) - Number(timestamp) <= 300)
    expect([official.entity.length, fresh.length > 250]).toEqual([291, true])
    expect((await readVehiclePositions(bytes)).vehicles).toMatchObject(
      fresh.map(({ vehicle, position }) => ({
        id: vehicle.id,
        latitude: position.latitude,
        longitude: position.longitude,
        heading: Object.hasOwn(position, 'bearing') ? position.bearing : null,
      })),
    )

    const agency = await startAgency(bytes)
    const manifest = { latitude: 44.65, longitude: -63.59, widthM: 4000, heightM: 3000 }
    const flags = ['--traffic', agency.url, '--traffic-header', 'X-Key: abc']
    const { live, state } = await startLinks(flags, { city: { manifest } })
    const dome = await live({ wants: 'traffic' })
    const near = fresh.filter(
      ({ position }) =>
        Math.abs(position.longitude + 63.59) * 79_325 < 2000 &&
        Math.abs(position.latitude - 44.65) * 111_125 < 1500,
    )
    await expect
      .poll(() => dome.news.at(-1)?.vehicles.map(([id]) => id))
      .toEqual(near.map(({ vehicle }) => vehicle.id))
    expect(near.length).toBeGreaterThan(10)
    expect(agency.headers['x-key']).toBe('abc')
    expect(JSON.stringify(await state())).not.toContain('secret')
  },
)

test('a GTFS feed leaves out what is stale or deleted, names what is wrong, and recovers', async () => {
  const parked = entity('parked', { timestamp: NOON - 301 })
  const agency = await startAgency(
    feedOf([entity('a'), parked, { ...entity('gone'), isDeleted: true }]),
  )
  const clock = { ms: 0 }
  const feed = new GtfsFeed({
    url: agency.url,
    headers: {},
    everyMs: 5,
    now: () => clock.ms,
    date: Date.now,
  })
  onTestFinished(() => feed.close())
  const ids = () => feed.fleet.vehicles.map(({ id }) => id)
  await expect.poll(ids).toEqual(['a'])

  clock.ms += GTFS_STALE_MS
  await expect.poll(() => feed.problem).toMatch(/has not changed for 5 minutes/)
  expect(feed.status.detail).toMatch(/no vehicles/)
  for (const [reply, problem] of [
    [{ body: '<html>Sign in</html>' }, /not GTFS-Realtime/],
    [{ body: feedOf([{ id: 'x', tripUpdate: { trip: {} } }]) }, /VehiclePositions/],
    [{ status: 403 }, /another key/],
    [{ status: 429 }, /--traffic-every/],
    [{ status: 200, body: feedOf([entity('b')], NOON + 15) }, /^$/],
  ]) {
    Object.assign(agency, reply)
    await expect.poll(() => feed.problem).toMatch(problem)
  }
  expect(ids()).toEqual(['b'])
})

test('a huge GTFS message is read between votes, and what it yields is bounded', async () => {
  const long = (length) => entity('x'.repeat(length))
  const unknownFields = Buffer.alloc(2 ** 20, Buffer.of(0x78, 0))
  const bytes = Buffer.concat([feedOf([long(100_000), long(1000)]), unknownFields])
  let turns = 0
  let next = setImmediate(function count() {
    turns++
    next = setImmediate(count)
  })
  const { vehicles } = await readVehiclePositions(bytes)
  clearImmediate(next)
  expect(vehicles.map(({ id }) => id.length)).toEqual([200])
  expect(turns).toBeGreaterThan(0)
})

test('a damaged GTFS message is refused, or gives only vehicles on Earth', async () => {
  const valid = Buffer.from(feedOf([entity('a', { trip: { routeId: '1' } }), entity('b')]))
  await fc.assert(
    fc.asyncProperty(fc.nat(valid.length), fc.uint8Array({ maxLength: 6 }), async (at, bytes) => {
      const damaged = Buffer.concat([valid.subarray(0, at), bytes, valid.subarray(at + 2)])
      const { vehicles } = await readVehiclePositions(damaged).catch(() => ({ vehicles: [] }))
      expect(vehicles.every(({ latitude }) => Math.abs(latitude) <= 90)).toBe(true)
    }),
    { numRuns: 1000 },
  )
})

test('a returning dome is told of traffic, also that it was turned off meanwhile', async () => {
  const { server, host, presenter, live } = await startLinks([])
  const { news } = await live({ wants: 'traffic' })
  await expect.poll(() => news).toMatchObject([{ vehicles: null }])

  let dome = host
  for (const active of [true, false]) {
    await dome.leave()
    await presenter.sees({ hostConnected: false })
    presenter.send({ type: 'LiveTrafficRequest', active })
    await presenter.sync()
    dome = await server.host('show', true)
    await presenter.sees({ hostConnected: true })
    expect(dome.heard({ type: 'LiveTrafficRequest' })).toMatchObject([{ active }])
  }
})
