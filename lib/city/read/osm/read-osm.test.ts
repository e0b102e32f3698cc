import { once } from 'node:events'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import fc from 'fast-check'
import { describe, expect, onTestFinished, test } from 'vitest'
import { area, coverTest } from '@/lib/geometry/polygon'
import { UserError } from '@/lib/protocol/problem'
import { box, collection } from '../../testing/features'
import { cityOf, fixture, folderOf, read, readPaths, refusal } from '../../testing/files'
import { districtOf } from '../district'
import { closeRings, readOsm } from './read-osm'
import { openOsmXml } from './xml-file'

const XML = String(fixture('village.osm'))
const PBF = fixture('village.osm.pbf')
const DISTRICT = { centre: [0, 0], width: 400 }
const featuresOf = async (files) => (await read(files, DISTRICT)).background

test('cuts a district, with a courtyard, a lake that runs far out, and the sea', async () => {
  const { frame, buildings, tops, waters, ways, trees, said, source } = await cityOf(
    { 'a.osm.pbf': PBF },
    DISTRICT,
  )
  expect(frame).toEqual({ longitude: 0, latitude: 0, widthM: 400, heightM: 300 })
  expect([tops, trees.length, source.credit]).toEqual([[7, 12], 1, '© OpenStreetMap contributors'])
  expect(area(buildings[1].outline[0])).toBeCloseTo(60 * 60 - 20 * 20, -1)
  expect([ways[0].line[0][0], ways[0].line.at(-1)[0]]).toEqual(
    [-200, 200].map((x) => expect.closeTo(x)),
  )

  const isWet = coverTest(waters.map(({ polygon }) => polygon))
  expect(
    [
      [180, 0],
      [-150, 130],
      [120, 0],
      [-20, 130],
    ].map(isWet),
  ).toEqual([true, true, false, false])
  expect(said).toContain('Skipped 1 multipolygon whose outline is not whole')
  // What is far outside is never kept.
  expect(source.background.map(({ id }) => id)).not.toContain('way/2')
})

const lines = XML.trim().split('\n')
test.each([
  ['a.osm', XML],
  ['plain.pbf', fixture('village-plain.osm.pbf')],
  ['utf16.osm', Buffer.from(`\ufeff${XML}`, 'utf16le')],
  ['windows.osm', `\ufeff${XML.replaceAll('\n', '\r\n')}`],
  [
    'ways-first.osm',
    [
      '<osm>',
      ...['<rel', '<way', '<node'].flatMap((kind) => lines.filter((line) => line.includes(kind))),
      '</osm>',
    ].join(''),
  ],
  [
    'edited.osm',
    XML.replace(
      '</osm>',
      '<way id="-1" action="delete"><nd ref="3"/><nd ref="4"/><tag k="highway" v="path"/></way></osm>',
    ),
  ],
])('%s gives the same features as the PBF', async (name, content) => {
  expect(await featuresOf({ [name]: content })).toEqual(await featuresOf({ 'a.pbf': PBF }))
})

test('XML that is too large to keep is streamed, and gives the same features', async () => {
  const path = join(
    folderOf({ 'a.osm': XML.replace('<way', `${' '.repeat(2 ** 17)}<way`) }),
    'a.osm',
  )
  const district = districtOf(DISTRICT)
  const { features } = await readOsm(
    await openOsmXml(path, 0),
    district,
    { read: [], warnings: [] },
    () => {},
  )
  expect(features).toEqual(await featuresOf({ 'a.pbf': PBF }))
})

test('without a district, takes the file’s bounds, or else the buildings', async () => {
  const bounds = '<bounds minlat="-0.001" minlon="-0.002" maxlat="0.001" maxlon="0.002"/>'
  const widthOf = async (xml) => (await cityOf({ 'a.osm': xml })).frame.widthM
  expect(await widthOf(XML.replace('<node', `${bounds}<node`))).toBe(448)
  expect(await widthOf(XML)).toBe(5112)
  const country = XML.replace('<node', `${bounds.replaceAll('0.00', '')}<node`)
  expect(await refusal(read({ 'a.osm': country }))).toMatch(/too large to show whole.*--bbox/)
})

test('fills in around other data, whose buildings go first', async () => {
  const own = collection([
    box([1, 1, 9, 9], { height: 30 }),
    box([-150, -110, -140, -100], { height: 4 }),
  ])
  const { tops, said } = await cityOf({ 'own.geojson': own, 'a.pbf': PBF })
  expect(tops).toEqual([30, 4, 12])
  expect(said).toContain('1 building that another file has too')
})

test.each([
  [{ 'a.pbf': PBF.subarray(0, -20) }, DISTRICT, /a\.pbf is cut short/],
  [{ 'a.osm': XML.slice(0, -200) }, DISTRICT, /a\.osm is cut short/],
  [{ 'a.osm': XML.replace('</way>', '') }, DISTRICT, /a\.osm is not valid XML: \d+:\d+/],
  [{ 'a.pbf': 'Not found' }, DISTRICT, /a\.pbf is not valid OpenStreetMap PBF/],
  [
    { 'a.pbf': PBF },
    { centre: [59.3, 18] },
    /has nothing from 17\.9\d+° N.*It lies from 0\.0271° S.*longitude comes first/,
  ],
])('refuses with the cause (%#)', async (files, options, cause) => {
  expect(await refusal(read(files, options))).toMatch(cause)
})

test('a PBF with any byte changed is read or refused, and never crashes', async () => {
  const plain = fixture('village-plain.osm.pbf')
  await fc.assert(
    fc.asyncProperty(fc.nat(plain.length - 1), fc.nat(255), async (at, byte) => {
      const outcome = await featuresOf({
        'a.pbf': plain.map((each, index) => (index === at ? byte : each)),
      }).catch((error) => error)
      expect(Array.isArray(outcome) || outcome instanceof UserError).toBe(true)
    }),
  )
})

test('a ring closes from its ways in any order and direction', () => {
  const pieces = [0, 2, 4, 6, 8].map((from) => [from, from + 1, (from + 2) % 10])
  fc.assert(
    fc.property(fc.shuffledSubarray(pieces, { minLength: 5 }), fc.nat(31), (ways, turned) => {
      const rings = closeRings(ways.map((way, at) => (turned & (1 << at) ? way.toReversed() : way)))
      const steps = rings[0].slice(1).map((id, at) => (id - rings[0][at] + 10) % 10)
      expect([rings.length, steps.length, new Set(steps).size]).toEqual([1, 10, 1])
    }),
  )
})

describe('Overpass', () => {
  const whole = (response) => response.end(XML)
  const limited = (response) => response.writeHead(429, { 'retry-after': '0' }).end('Slow down')

  /** Answers in these ways in turn, and in the last from then on. */
  async function download(...answers) {
    const [queries, steps] = [[], []]
    const server = createServer(async (request, response) => {
      queries.push(new URLSearchParams(await text(request)).get('data'))
      ;(answers[queries.length - 1] ?? answers.at(-1))(response)
    })
    await once(server.listen(0, '127.0.0.1'), 'listening')
    onTestFinished(() => server.close().closeAllConnections())
    const overpass = `http://127.0.0.1:${server.address().port}/api/interpreter`
    return {
      queries,
      steps,
      source: readPaths([], { ...DISTRICT, overpass }, (step) => steps.push(step)),
    }
  }

  test('is asked for the district, and again after a rate limit and a dropped answer', async () => {
    const dropped = (response) => response.write(XML.slice(0, 900), () => response.destroy())
    const { source, queries, steps } = await download(limited, dropped, whole)
    expect((await source).background).toEqual(await featuresOf({ 'a.pbf': PBF }))
    expect(queries).toHaveLength(3)
    expect(queries[0]).toMatch(
      /^\[out:xml].*nw\["building"]\(-0\.001357,-0\.001797,0\.001357,0\.001797\);.*out body/,
    )
    expect(steps.join()).toMatch(/rate limit.*cut short.*Reading The download/)
  })

  const remark =
    '<remark> runtime error: Query timed out in "recurse" after 181 seconds. </remark></osm>'
  test.each([
    [limited, 4, /rate limit is reached/],
    [(response) => response.writeHead(429, { 'retry-after': '3600' }).end(), 1, /rate limit/],
    [(response) => response.end(XML.replace('</osm>', remark)), 1, /only a part .*Query timed out/],
    [(response) => response.writeHead(400).end(), 1, /status 400/],
    [(response) => response.end('<html>Sign in to the Wi-Fi</html>'), 1, /not OpenStreetMap data/],
  ])('fails with the cause (%#)', async (answer, attempts, cause) => {
    const { source, queries } = await download(answer)
    expect(await refusal(source)).toMatch(cause)
    expect(queries).toHaveLength(attempts)
  })
})
