import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { UserError } from '@/lib/protocol/problem'
import { readSource } from './read-source'
import { box, collection, scratchFolder } from './testing/features'

const HOUSE = box([0, 0, 10, 10], { building: 'yes', name: 'Rådhuset' })
const CLEAN = collection([HOUSE])
const at = (coordinates) => ({ ...HOUSE, geometry: { type: 'Point', coordinates } })

function folderOf(files) {
  const folder = scratchFolder()
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
  return folder
}
const read = (files, options) => readSource([folderOf(files)], { title: 'Town', ...options })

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
    'b.json': collection([HOUSE, { type: 'Feature', geometry: null }]),
    'settings.json': '{"zoom": 3',
    '._a.geojson': Buffer.from([0, 5, 22, 7]),
    'preview.png': 'picture',
  })
  expect(features.map((feature) => feature.geometry?.type)).toEqual(['Polygon', undefined])
})

test('skips an invalid feature and says which', async () => {
  const { features, warnings } = await read({ 'town.geojson': collection([HOUSE, at('here')]) })
  expect(features).toHaveLength(1)
  expect(warnings[0]).toMatch(/1 invalid feature in .*town\.geojson \(feature 2, geometry\.coord/)
})

test.each([
  ['', /is empty/],
  [CLEAN.slice(0, -40), /not valid JSON.*line \d+.*cut short/],
  ['<osm></osm>', /not GeoJSON/],
  ['{"elements": []}', /not GeoJSON/],
  [collection([at([674032, 6580821])]), /projected coordinates \(674032, 6580821\).*WGS 84/],
  [
    collection([at([674032, 6580821])], { crs: { properties: { name: 'EPSG:3006' } } }),
    /EPSG:3006/,
  ],
  [collection([at([35.7, 139.7])]), /latitude first/],
])('names the file and the cause of a refusal (%#)', async (content, cause) => {
  const error = await read({ 'town.geojson': content }).catch((thrown) => thrown)
  expect(error).toBeInstanceOf(UserError)
  expect(error.message).toContain('town.geojson')
  expect(error.message).toMatch(cause)
})

test('refuses a missing path and a folder with nothing to read', async () => {
  const missing = join(scratchFolder(), 'gone.geojson')
  await expect(readSource([missing], { title: '' })).rejects.toThrow(/gone\.geojson.*no such file/)
  await expect(read({ 'notes.txt': '' })).rejects.toThrow(/no GeoJSON files/)
})

describe('the credit', () => {
  const declared = { 'a.geojson': collection([HOUSE], { attribution: '© The council' }) }
  const note = { 'SOURCE.txt': 'Data\r\nAttribution (on screen): © Survey (https://a.test)\r\n' }
  const fromOsm = { 'a.geojson': collection([{ ...HOUSE, id: 'way/12' }]) }

  test.each([
    [declared, { credit: 'Mine' }, 'Mine'],
    [{ ...declared, ...note }, {}, '© The council'],
    [{ ...fromOsm, ...note }, {}, '© Survey'],
    [fromOsm, {}, '© OpenStreetMap contributors'],
  ])('comes from the best clue (%#)', async (files, options, credit) => {
    expect(await read(files, options)).toMatchObject({ credit, warnings: [] })
  })

  test('is asked for when there is no clue', async () => {
    const { credit, warnings } = await read({ 'a.geojson': CLEAN })
    expect([credit, warnings]).toEqual(['', [expect.stringContaining('--credit')]])
  })
})
