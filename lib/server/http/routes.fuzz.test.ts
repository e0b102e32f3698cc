import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { request } from 'node:http'
import { connect } from 'node:net'
import { join } from 'node:path'
import fc from 'fast-check'
import pino from 'pino'
import { describe, expect, it } from 'vitest'
import { sharp } from '@/lib/city/raster/sharp'
import { adminRoute } from '@/lib/server/admin/admin-route'
import { hashPassword } from '@/lib/server/admin/password'
import { Cities } from '@/lib/server/cities/cities'
import { cityFolder } from '@/lib/server/cities/city-folders'
import { cityRoutes } from '@/lib/server/cities/city-routes'
import { openDataFolder } from '@/lib/server/data-folder'
import { addDataset } from '@/lib/server/datasets/add-dataset'
import { datasetRoute } from '@/lib/server/datasets/dataset-route'
import { orderDataset } from '@/lib/server/datasets/order-dataset'
import { Importer } from '@/lib/server/imports/importer'
import { Rasters } from '@/lib/server/rasters'
import { resultRoutes } from '@/lib/server/results/result-routes'
import { writeCity } from '@/lib/server/testing/test-city'
import { startHub, startVote, temporaryFolder, TOPOLOGIES } from '@/lib/server/testing/test-hub'
import { packageWith } from '@/lib/server/testing/test-package'
import { contentRoutes } from './content-routes'
import { readBytes, sendLongJson, tokenGuard } from './exchange'
import { mapRoutes } from './map-routes'
import { metricsRoute } from './metrics-route'
import { fewAtOnce, MOST_AT_ONCE } from './throttles'

const TOKEN = 'show-client'
const log = pino({ enabled: false })

/** Every route but those of shows and links, over a small data folder and one audience. */
async function startVenue(topology) {
  const data = openDataFolder(temporaryFolder())
  const png = await sharp({ create: { width: 4, height: 3, channels: 3, background: 'red' } })
    .png()
    .toBuffer()
  const legend = { title: 'Map', kind: 'swatches', stops: [{ color: '#000000', label: 'a' }] }
  const town = cityFolder(data, null)
  writeCity(town, {
    layers: [{ name: 'basemap', file: 'preview.png', width: 4, height: 3, legend }],
  })
  for (const path of [join(town, 'preview.png'), join(data.datasets, 'a.png')])
    writeFileSync(path, png)
  writeFileSync(join(data.root, 'mirror.data'), `2\n2 2\n${'0 0 0 0 1\n'.repeat(4)}`)

  const packageRoot = await packageWith('lib/server/warp-mesh-process.ts')
  const cities = await Cities.open({ data, settings: { read() {}, write() {} }, log }, undefined)
  const city = () => cities.current
  const rasters = new Rasters(data.datasets, city, '.')
  const { withScratch } = new Importer({ cache: data.cache })
  const add = (path, options) =>
    withScratch(async (scratch) =>
      addDataset(await orderDataset(path, options, { data, city: city(), rasters }), scratch),
    )
  const guard = tokenGuard('client', (token) => token === TOKEN)
  const routes = ({ hub, installation }) => [
    ...contentRoutes({ city, rasters, dataRoot: data.root, packageRoot, requireToken: guard }),
    ...cityRoutes(cities, data, guard),
    datasetRoute({ requireClient: guard, withScratch, add }),
    ...mapRoutes(city),
    ...resultRoutes(installation.archive, hub.relay, () => null),
    metricsRoute(hub, TOKEN),
    adminRoute({ hub, installation, log, date: Date.now, publicOrigin: () => 'http://kupol.test' }),
  ]
  const { server, code } = await startVote({ ...topology, routes })
  await (await server.guest(code)).answer('q1', 'park')
  const { settings, services, archive } = server.installation
  await settings.write('admin_password', await hashPassword('secret', { N: 16, r: 1, p: 1 }))
  const [{ id: audience }] = await archive.audiencesOf((await services.named('show')).id)
  const login = { method: 'POST', path: '/api/admin/login', body: '{"password":"secret"}' }
  const { key } = JSON.parse((await send(server, login)).text)
  return { server, audience, key, service: (await services.named('plain')).id }
}

/** Sends the path as it is, which `fetch` would tidy. */
async function send({ origin }, { method, path, token = TOKEN, headers, body = '' }) {
  const all = {
    authorization: `Bearer ${token}`,
    'content-type': 'application/json',
    'content-length': Buffer.byteLength(body),
    ...headers,
  }
  const [response] = await once(
    request(origin, { method, path, headers: all, agent: false }).end(body),
    'response',
  )
  return { status: response.statusCode, text: String(Buffer.concat(await response.toArray())) }
}

const text = fc.oneof(
  fc.constantFrom(
    '',
    'a',
    'a.png',
    'basemap',
    'mirror',
    '..',
    '../kupol.db',
    '\0',
    '__proto__',
    'constructor',
    'comma',
    '30',
    '-1',
    '1e99',
    'x'.repeat(300),
    '/'.repeat(2000),
  ),
  fc.string({ unit: 'grapheme', maxLength: 20 }),
)
const escaped = fc.oneof(
  text.map(encodeURIComponent),
  fc.constantFrom('%', '%ff', '%00', '%c0%af', '..%2f', 'a/b', '//'),
)
const field = fc.constantFrom(
  'name',
  'under',
  'days',
  'decimal',
  'language',
  'password',
  'role',
  'hostToken',
  'guests',
  'min',
  'crs',
  'replace',
  '__proto__',
)
const query = fc
  .array(fc.tuple(field, escaped), { maxLength: 2 })
  .map((pairs) => pairs.map((pair) => pair.join('=')).join('&'))
const json = fc
  .oneof(
    fc.jsonValue(),
    fc.dictionary(field, fc.oneof(text, fc.jsonValue({ maxDepth: 1 })), { maxKeys: 2 }),
  )
  .map((value) => JSON.stringify(value))
const oddHeaders = fc.dictionary(
  fc.constantFrom(
    'range',
    'if-range',
    'if-match',
    'if-none-match',
    'if-modified-since',
    'origin',
    'host',
    'x-forwarded-for',
  ),
  fc.constantFrom(
    'x',
    '*',
    'bytes=0-1',
    'bytes=9999-',
    'bytes=0-0,2-3',
    'bytes=-',
    'http://[',
    'null',
  ),
  { maxKeys: 1 },
)

const part = (disposition, content) =>
  `--b\r\ncontent-disposition: form-data; ${disposition}\r\n\r\n${content}\r\n`
const fileName = fc
  .tuple(escaped, fc.constantFrom('', '.csv', '.png', '.geojson', '.zip', '.tif', '.mp4'))
  .map((parts) => parts.join(''))
const form = fc
  .tuple(
    fc.array(
      fc.oneof(
        fc.tuple(field, text).map(([name, value]) => part(`name="${name}"`, value)),
        fc
          .tuple(fileName, fc.oneof(text, json))
          .map(([name, content]) => part(`name="file"; filename*=utf-8''${name}`, content)),
      ),
      { maxLength: 3 },
    ),
    fc.constantFrom('--b--', '--b--', '--b--', '--b', ''),
  )
  .map((parts) => parts.flat().join(''))

function requestsTo({ audience, key, service }) {
  const lines = [
    ...['healthz', 'metrics', 'api/map', 'api/map.json', 'api/city/city.json', 'api/city/TEXT'].map(
      (path) => `GET /${path}`,
    ),
    ...[
      'raster',
      'rasters',
      'warp',
      'cities',
      'cities/preview',
      'results',
      'results/TEXT',
      'results/retention',
      'admin/overview',
      'admin/TEXT',
    ].map((path) => `GET /api/${path}`),
    ...['', '/answers.csv', '/totals.csv', '/questions.csv', '/places.geojson', '/TEXT'].map(
      (file) => `GET /api/results/${audience}${file}`,
    ),
    ...[
      'PUT /api/cities',
      'PUT /api/results/retention',
      'DELETE /api/results/TEXT',
      'POST /api/admin/login',
      'POST /api/admin/services',
    ],
    ...[
      `PATCH /api/admin/services/${service}`,
      `POST /api/admin/services/${service}/rotate`,
      'DELETE /api/admin/services/TEXT',
    ],
  ]
  const seldom = (arbitrary) =>
    fc.oneof({ arbitrary: fc.constant(undefined), weight: 5 }, arbitrary)
  const plain = fc
    .record({
      line: fc.constantFrom(...lines),
      otherMethod: seldom(fc.constantFrom('HEAD', 'POST', 'PUT', 'OPTIONS')),
      otherToken: seldom(fc.constantFrom('', 'show-host', 'x'.repeat(4000))),
      body: fc.oneof(json, json, text, fc.constant('['.repeat(900))),
      tail: escaped,
      headers: oddHeaders,
      query,
    })
    .map(({ line, otherMethod, otherToken, tail, query, ...rest }) => {
      const [method, path] = line.split(' ')
      const token = otherToken ?? (path.includes('admin') ? key : TOKEN)
      return {
        ...rest,
        token,
        method: otherMethod ?? method,
        path: `${path.replace('TEXT', tail)}?${query}`,
      }
    })
  const headers = { 'content-type': 'multipart/form-data; boundary=b' }
  const upload = form.map((body) => ({ method: 'POST', path: '/api/datasets', headers, body }))
  return fc.oneof({ arbitrary: plain, weight: 5 }, upload)
}

describe.each(TOPOLOGIES)('the routes of %s', (_, topology) => {
  it('answer anything without a fault, and refuse in proportion', async () => {
    const venue = await startVenue(topology)
    const statuses = new Set()
    await fc.assert(
      fc.asyncProperty(requestsTo(venue), async (sent) => {
        const { status, text } = await send(venue.server, sent)
        statuses.add(status)
        expect(status, text).toBeLessThan(500)
        if (status >= 400)
          expect(text.length).toBeLessThan(1000 + 2 * (sent.path + sent.body).length)
      }),
      { numRuns: topology.cluster ? 150 : 400 },
    )
    expect([...statuses]).toEqual(expect.arrayContaining([200, 400, 401, 404]))
    expect(venue.server.logs.filter(({ level }) => level >= 50)).toEqual([])
  })
})

describe('a flood of requests', () => {
  async function startSlowRoute(limit) {
    const waiting = []
    const handle = ({ response }) => new Promise((done) => waiting.push(() => done(response.end())))
    return { waiting, server: await startHub({ routes: () => limit([{ path: '/slow', handle }]) }) }
  }

  it('is refused for its own token alone, and only for a while', async () => {
    const { server, waiting } = await startSlowRoute(fewAtOnce)
    const ask = async (token) => (await send(server, { path: '/slow', token })).status
    const asked = [...Array(MOST_AT_ONCE).fill('ours'), 'theirs'].map(ask)
    await expect.poll(() => waiting.length).toBe(MOST_AT_ONCE + 1)
    expect(await ask('ours')).toBe(429)
    waiting.splice(0).forEach((answer) => answer())
    expect(new Set(await Promise.all(asked))).toEqual(new Set([200]))
    const again = ask('ours')
    await expect.poll(() => waiting.length).toBe(1)
    waiting[0]()
    expect(await again).toBe(200)
  })

  it('leaves nothing under way when its peers hang up, whenever they do', async () => {
    let underWay = 0
    const work = {
      GET: ({ response }) => sendLongJson(response, { list: Array(20_000).fill('some text') }),
      PUT: (exchange) => readBytes(exchange, 100),
    }
    async function handle(exchange) {
      underWay++
      exchange.request.socket.destroy()
      await once(exchange.request.socket, 'close')
      await work[exchange.request.method](exchange).finally(() => underWay--)
    }
    const server = await startHub({ routes: () => [{ path: '/', handle }] })
    for (const rest of ['GET / HTTP/1.1', 'PUT / HTTP/1.1\r\ncontent-length: 50']) {
      const socket = connect(new URL(server.origin).port, '127.0.0.1').on('error', () => {})
      socket.resume().write(`${rest}\r\nhost: a\r\n\r\n`)
      await new Promise((closed) => socket.once('close', closed))
    }
    await expect.poll(() => underWay).toBe(0)
    expect(server.logs.filter(({ level }) => level >= 50)).toEqual([])
  })

  it('is cut off if it comes in one packet', async () => {
    const { server, waiting } = await startSlowRoute((routes) => routes)
    const socket = connect(new URL(server.origin).port, '127.0.0.1').on('error', () => {})
    socket.resume().write('GET /slow HTTP/1.1\r\nhost: a\r\n\r\n'.repeat(1000))
    await new Promise((closed) => socket.once('close', closed))
    expect(waiting.length).toBeLessThan(2)
  })
})
