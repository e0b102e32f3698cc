// Folders and files as publishers hand them out, read as a whole.
import { mkdirSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { LOW, prepare } from '../testing/datasets'
import { box, collection } from '../testing/features'
import { cityOf, folderOf, read, readPaths, refusal } from '../testing/files'
import { cityJson, house, sheet } from '../testing/models'
import { asciiGrid, FRAME, rastersOf } from '../testing/rasters'
import { parseCrs } from './crs'

const HOUSE = collection([box([0, 0, 10, 10], { building: 'yes' })])
const gridAt = (west, south, cell, rows) =>
  `ncols ${rows[0].length}\nnrows ${rows.length}\nxllcorner ${west}\nyllcorner ${south}\ncellsize ${cell}\n` +
  rows.map((row) => row.join(' ')).join('\n')

describe('a building that two files have', () => {
  test('stands once, with the height that either gives', async () => {
    const { tops, said } = await cityOf({
      'a.geojson': collection([box([0, 0, 10, 10], { id: 1 }), box([20, 0, 22, 2], { height: 2 })]),
      'b.geojson': collection([
        box([0.3, 0, 10.3, 10], { height: 17 }),
        box([21, 0, 23, 2], { height: 3 }),
        box([0, 0, 10, 10], { height: 30, min_height: 17 }),
      ]),
    })
    expect(tops).toEqual([2, 17, 3, 30])
    expect(said).toContain('Skipped 1 building that another file has too.')
  })

  test('stands once as a 3D model, in its greater detail', async () => {
    const model = (ridge) => cityJson({ a: { lods: { 2: house([0, 0, 0], [10, 8, 6], ridge) } } })
    const { tops } = await cityOf({ 'lod1.city.json': model(), 'lod2.city.json': model(9) })
    expect(tops).toEqual([9])
  })
})

test('the footprints of streets are streets, and alone they get a warning', async () => {
  const streets = { 'Streets_footprint.geojson': collection([box([20, 0, 60, 9], {})]) }
  const both = await cityOf({
    ...streets,
    'Lots_footprint.geojson': collection([box([0, 0, 9, 9], {})]),
  })
  expect([both.buildings.length, both.said]).toEqual([1, expect.stringContaining('are streets')])
  expect((await cityOf(streets)).said).toMatch(
    /suggests streets.*add a file that has the buildings/,
  )
})

test('impossible heights and storeys in OpenStreetMap are named', async () => {
  const geometry = [[0, 0], [1, 0], [1, 1], [0, 0]].map(([x, y]) => ({ lon: x / 1e4, lat: y / 1e4 })) // prettier-ignore
  const elements = [
    { height: '1200' },
    { height: 'tall', 'building:levels': '1985' },
    { height: '0', 'building:levels': '3;4' },
  ].map((tags, id) => ({ type: 'way', id, geometry, tags: { building: 'yes', ...tags } }))
  const { warnings } = await read({ 'a.json': JSON.stringify({ version: 0.6, elements }) })
  expect(warnings.filter((each) => each.startsWith('Ignored'))).toEqual([
    expect.stringMatching(/2 heights in .*: "1200", "tall"/),
    expect.stringMatching(/1 storey count in .*: "1985"/),
  ])
})

test('a grid of residents among the files is skipped, with the flag that reads it', async () => {
  const cells = [0, 250].map((x) => box([x, 0, x + 250, 250], { population: 40 }))
  const { said } = await cityOf({ 'a.geojson': HOUSE, 'cells.geojson': collection(cells) })
  expect(said).toMatch(/Skipped \S+cells\.geojson.*give it with --population/)
})

test('the smaller map that is suggested for a long extract has buildings on it', async () => {
  const houses = [0, 700, 720].map((z) => box([0, z, 150, z + 10], { building: 'yes' }))
  const files = { 'a.geojson': collection(houses) }
  const [longitude, latitude, width] = /--centre (\S+),(\S+) --width (\d+)/
    .exec((await cityOf(files)).said)
    .slice(1)
    .map(Number)
  expect((await cityOf(files, { centre: [longitude, latitude], width })).buildings).toHaveLength(2)
})

test('a model that names no system is refused beside data that has one', async () => {
  const files = {
    'a.geojson': HOUSE,
    'b.city.json': cityJson({ a: { lods: { 2: house([0, 0, 0], [10, 8, 6]) } } }, { metadata: {} }),
  }
  expect(await refusal(read(files))).toMatch(
    /b\.city\.json declares no coordinate system.*beside the other files.*--crs/,
  )
})

test('a relief alone is refused as only the ground', async () => {
  const relief = cityJson({ a: { type: 'TINRelief', lods: { 2: sheet([0, 0, 5], [50, 50]) } } })
  expect(await refusal(read({ 'a.city.json': relief }))).toMatch(/only the ground\. Add a file/)
})

test('elevation is read from a subfolder whose map data is not', async () => {
  const folder = folderOf({ 'a.geojson': HOUSE })
  mkdirSync(join(folder, 'DTM'))
  writeFileSync(join(folder, 'DTM/dem.ASC'), gridAt(-0.01, -0.01, 0.01, Array(2).fill([40, 40])))
  writeFileSync(join(folder, 'DTM/dem.prj'), 'EPSG:4326')
  writeFileSync(join(folder, 'DTM/old.geojson'), HOUSE)
  const { elevation, warnings } = await readPaths([folder])
  expect(elevation.heightAt([0, 0])).toBe(40)
  expect(warnings[0]).toMatch(/in subfolders: [^,]*old\.geojson\. Name/)
})

describe('a grid with longitudes from 0 to 360', () => {
  const frame = { ...FRAME, longitude: -71.62, latitude: -33.04 }
  const grid = gridAt(288.36, -33.06, 0.01, Array(4).fill([10, 20, 30, 40]))

  test('is the ground west of Greenwich', async () => {
    const { elevation } = await rastersOf({ 'dem.asc': grid }, {}, { frame })
    expect(elevation.heightAt([-71.62, -33.04])).toBeCloseTo(25, 1)
  })

  test('is a dataset on either side', async () => {
    const world = { 'a.asc': gridAt(0, -90, 90, Array(2).fill([0, 0, 100, 100])) }
    const options = { min: 0, max: 100, ramp: 'glow' }
    expect(await (await prepare(world, options)).colorsAt([0, 0])).toEqual([LOW])
    const west = await prepare({ 'a.asc': grid }, {}, { ...frame, title: 'Valparaíso' })
    expect(west.labels).toEqual(['10', '20', '30', '40'])
  })
})

test("an elevation model gets the datum's shift for the map, as the buildings do", async () => {
  // NAD27 lies 150 m differently in Alaska than in the middle of its area.
  const place = [-149.9, 61.2]
  const [x, y] = parseCrs('4267', '').around(place).fromLonLat(place)
  const { elevation } = await rastersOf(
    {
      'dem.asc': gridAt(x - 0.02, y - 0.02, 0.01, Array(4).fill([0, 100, 200, 300])),
      'dem.prj': 'EPSG:4267',
    },
    {},
    { frame: { ...FRAME, longitude: place[0], latitude: place[1] } },
  )
  expect(elevation.heightAt(place)).toBeCloseTo(150, 0)
})

test.each([
  [2 ** 32 + 1, /limit for its format is 4,?096 MB\. Export it as a GeoTIFF/],
  [2 ** 28, /over 100,000,000 cells on the map\. Give a coarser grid/],
])('a text grid of %d bytes is refused before it is read', async (bytes, message) => {
  const header = asciiGrid(() => 1, { cell: 100, west: -300, east: 300, south: -300, north: 300 })
    .replace(/(ncols|nrows) 6/g, '$1 11000')
    .replace('cellsize 100', 'cellsize 0.05')
  const work = rastersOf({ 'people.asc': header }, (folder) => {
    truncateSync(join(folder, 'people.asc'), bytes)
    return { population: join(folder, 'people.asc') }
  })
  expect(await refusal(work)).toMatch(message)
})
