import { mkdirSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { strToU8, zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { box, collection, scratchFolder } from './testing/features'
import { fixture, folderOf, read as readNamed, readPaths, refusal } from './testing/files'

const HOUSE = box([0, 0, 10, 10], { building: 'yes', name: 'Rådhuset' })
const CLEAN = collection([HOUSE])
const at = (coordinates) => ({ ...HOUSE, geometry: { type: 'Point', coordinates } })

const read = (files, options) => readPaths([folderOf(files)], options)

test.each([
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16()],
  ['UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le')],
  ['a Windows code page', Buffer.from(CLEAN, 'latin1')],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['a comment and a trailing comma', `// Edited\n${CLEAN.replace(/\]\s*}$/, ',]}')}`],
  ['coordinates as text', CLEAN.replace(/-?\d[\d.]*/g, '"$&"')],
  ['NaN', CLEAN.replace('{', '{"area": NaN,')],
  [
    'a stray byte',
    Buffer.concat([Buffer.from('{"note": "'), Buffer.of(0xff), Buffer.from(`",${CLEAN.slice(1)}`)]),
  ],
  ['a single feature', JSON.stringify(HOUSE)],
  ['a feature on each line', `\x1e${JSON.stringify(HOUSE)}\r\n\x1e${JSON.stringify(HOUSE)}\r\n`],
  ['a bare list of features', JSON.stringify([HOUSE])],
])('reads a file with %s', async (_, content) => {
  const { features } = await read({ 'town.geojson': content })
  expect(JSON.stringify(features.map(({ properties, geometry }) => [properties, geometry]))).toBe(
    JSON.stringify([[HOUSE.properties, HOUSE.geometry]]),
  )
})

test('takes only GeoJSON from a folder, and each feature once', async () => {
  const { features } = await read({
    'a.GeoJSON': CLEAN,
    'b.json': collection([HOUSE, at([1, 2])]),
    'settings.json': '{"zoom": 3',
    '._a.geojson': Buffer.from([0, 5, 22, 7]),
    'source.osm.pbf': fixture('village.osm.pbf'),
    'preview.png': 'picture',
  })
  expect(features.map((feature) => feature.geometry?.type)).toEqual(['Polygon', 'Point'])
})

test('skips an invalid feature and says which', async () => {
  const { features, warnings } = await read({ 'town.geojson': collection([HOUSE, at('here')]) })
  expect(features).toHaveLength(1)
  expect(warnings[0]).toMatch(/1 invalid feature in .*town\.geojson \(feature 2, geometry\.coord/)
})

test.each([
  ['', /is empty/],
  [CLEAN.slice(0, -40), /not valid JSON.*line \d+.*cut short/],
  [`[${'"Feature",'.repeat(500_001)}]`, /over 500,000 features/],
  ['<gml></gml>', /not JSON/],
  [`${CLEAN.slice(0, -1)}${' '.repeat(9e6)}, "more": [1`, /cut short/],
  ['{"elements": []}', /not GeoJSON/],
  [
    collection([at([674032, 6580821])]),
    /projected coordinates \(674032, 6580821\) but declares no coordinate system.*--crs/,
  ],
  [
    collection([at([674032, 6580821])], { crs: { properties: { name: 'EPSG:9999999' } } }),
    /does not know: EPSG:9999999/,
  ],
])('names the file and the cause of a refusal (%#)', async (content, cause) => {
  const message = await refusal(read({ 'town.geojson': content }))
  expect(message).toContain('town.geojson')
  expect(message).toMatch(cause)
})

test('refuses a missing path, a folder with nothing to read, and formats with their remedy', async () => {
  expect(await refusal(readPaths([join(scratchFolder(), 'gone.geojson')]))).toMatch(
    /gone\.geojson.*no such file/,
  )
  expect(await refusal(read({ 'notes.txt': '' }))).toMatch(/no files that Kupol reads/)
  expect(await refusal(readNamed({ 'town.dxf': 'SECTION' }))).toMatch(/ogr2ogr/)
  expect(await refusal(readNamed({ 'town.osm.bz2': 'BZh' }))).toMatch(/Unpack/)
})

test('refuses an oversized file by its size, without reading it', async () => {
  const folder = folderOf({ 'huge.geojson': CLEAN })
  truncateSync(join(folder, 'huge.geojson'), 5 * 2 ** 30)
  expect(await refusal(readPaths([folder]))).toMatch(/is 5,120 MB, and the limit .* is 256 MB/)
})

test('knows a file with no extension by what is in it', async () => {
  const { features, background } = await readNamed({
    export: CLEAN,
    interpreter: fixture('village.osm'),
  })
  expect([features.length, background.length > 0]).toEqual([1, true])
})

describe('a zip file', () => {
  const zip = (files) => Buffer.from(zipSync(files))
  const whole = zip({ 'Town/a.geojson': strToU8(CLEAN), '__MACOSX/Town/._a.geojson': strToU8('x') })

  test('is read like a folder, and named in the report', async () => {
    const { features, read } = await readNamed({ 'town.zip': whole })
    expect(features).toHaveLength(1)
    expect(read).toEqual([expect.stringMatching(/town\.zip.Town.a\.geojson: 1 feature/)])
  })

  /** The list of files states each one's size 24 bytes into its entry. */
  function claiming(size) {
    const changed = Buffer.from(whole)
    changed.writeUInt32LE(size, changed.indexOf('PK\x01\x02') + 24)
    return changed
  }

  test.each([
    [whole.subarray(0, -30), /cut short/],
    [zip({ '../a.geojson': strToU8(CLEAN) }), /invalid relative path/],
    [claiming(3e9), /unpacks to 2,862 MB/],
    [claiming(10), /too many bytes/],
  ])('is refused with the cause (%#)', async (bytes, cause) => {
    expect(await refusal(readNamed({ 'town.zip': bytes }))).toMatch(cause)
  })
})

describe('a delivery', () => {
  const zip = (files) => Buffer.from(zipSync(files))
  function withSubfolder(files, below) {
    const folder = folderOf(files)
    mkdirSync(join(folder, 'more'))
    for (const [name, content] of Object.entries(below))
      writeFileSync(join(folder, 'more', name), content)
    return folder
  }

  test('has every data file named that was not used, and no other', async () => {
    const inner = zip({
      'a.geojson.gz': gzipSync(CLEAN),
      'scan.laz': strToU8('x'),
      'b.gdb/a1.gdbtable': strToU8('x'),
    })
    const folder = withSubfolder(
      {
        'outer.zip': zip({ 'inner.zip': inner }),
        'plan.dxf': 'x',
        'plan.prj': 'x',
        'terms.pdf': 'x',
        'lone.dbf': 'x',
      },
      { 'old.geojson': CLEAN },
    )
    const { features, warnings } = await readPaths([folder], { credit: 'Mine' })
    expect(features).toHaveLength(1)
    expect(
      warnings
        .join()
        .match(/\w+\.\w+(?=[,.] )/g)
        .sort(),
    ).toEqual(['b.gdb', 'lone.dbf', 'old.geojson', 'plan.dxf', 'scan.laz'])
  })

  test('is read from its subfolders when it has nothing of its own', async () => {
    expect(
      (await readPaths([withSubfolder({ 'README.txt': 'x' }, { 'a.geojson': CLEAN })])).features,
    ).toHaveLength(1)
  })

  test('is read whole on request', async () => {
    const folder = withSubfolder({ 'a.geojson': CLEAN }, { 'b.geojson': collection([at([0, 0])]) })
    const { read } = await readPaths([folder], { readsAll: true })
    expect(read).toHaveLength(2)
  })

  test('has one file’s axes settled by another', async () => {
    const { features, warnings } = await read({
      'a.geojson': collection([{ ...at([8.54, 47.37]), properties: { natural: 'tree' } }]),
      'b.geojson': collection([at([47.371, 8.541])]),
    })
    expect(features[1].geometry.coordinates).toEqual([8.541, 47.371])
    expect(warnings[0]).toMatch(/b.geojson has the latitude before the longitude/)
  })
})

describe('the credit', () => {
  const declared = { 'a.geojson': collection([HOUSE], { attribution: '© The council' }) }
  const note = { 'SOURCE.txt': 'Data\r\nAttribution (on screen): © Survey (https://a.test)\r\n' }
  const fromOsm = { 'a.geojson': collection([{ ...HOUSE, id: 'way/12' }]) }

  test.each([
    [declared, { credit: 'Mine' }, 'Mine'],
    [{ ...declared, ...note }, {}, '© The council'],
    [{ ...fromOsm, ...note }, {}, '© Survey'],
    [
      { ...declared, 'README.md': 'b.json\nAttribution: B\n\na.geojson is old. Attribution: A' },
      {},
      'A',
    ],
    [fromOsm, {}, '© OpenStreetMap contributors'],
  ])('comes from the best clue (%#)', async (files, options, credit) => {
    expect(await read(files, options)).toMatchObject({ credit, warnings: [] })
  })

  test('is asked for when there is no clue', async () => {
    const { credit, warnings } = await read({ 'a.geojson': CLEAN })
    expect([credit, warnings]).toEqual(['', [expect.stringContaining('--credit')]])
  })
})
