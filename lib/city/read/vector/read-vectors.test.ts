import { join } from 'node:path'
import { strToU8, zipSync } from 'fflate'
import { serialize } from 'flatgeobuf/geojson'
import { describe, expect, test } from 'vitest'
import { boxAround } from '@/lib/geometry/box'
import { area } from '@/lib/geometry/polygon'
import { flatten } from '../../model/shapes'
import { cityOf, folderOf, read, refusal } from '../../testing/files'
import { readVectors, vectorFormatOf } from './read-vectors'
import { positionsOf } from './to-lon-lat'

/** Twenty metres each way, clockwise. */
const RING = [
  [16.18, 58.59],
  [16.18, 58.59018],
  [16.180344, 58.59018],
  [16.180344, 58.59],
  [16.18, 58.59],
]
const json = JSON.stringify

const polygon = (z = 0, more = '') =>
  `<Polygon>${more}<outerBoundaryIs><LinearRing><coordinates>\n${RING.map((at) => `${at.join(', ')},${z}`).join('\n\t')}` +
  '</coordinates></LinearRing></outerBoundaryIs></Polygon>'
const extruded = (z, mode = 'relativeToGround') =>
  polygon(z, `<extrude>1</extrude><altitudeMode>${mode}</altitudeMode>`)
const kml = (inside, more = '') =>
  `<?xml version="1.0"?><kml><Document>${more}<Placemark>${inside}</Placemark></Document></kml>`
const esri = (geometry, more) =>
  json({
    geometryType: 'esriGeometryPolygon',
    features: [{ attributes: { height: 12 }, geometry }],
    ...more,
  })
const topology = (arcs, geometry, more) =>
  json({
    type: 'Topology',
    arcs,
    objects: { a: { type: 'Polygon', properties: { height: 12 }, arcs: geometry } },
    ...more,
  })
const places = RING.map(([lon, lat]) => ({ lon, lat }))
const tags = { building: 'yes', height: '12' }
const FGB = Buffer.from(
  serialize(
    {
      type: 'FeatureCollection',
      features: [
        {
          type: 'Feature',
          properties: { height: 12 },
          geometry: { type: 'Polygon', coordinates: [RING] },
        },
      ],
    },
    4326,
  ),
)

async function layersOf(path) {
  return readVectors({ path, format: await vectorFormatOf(path) }, {}, { read: [], warnings: [] })
}

describe.each([
  ['FlatGeobuf', 'a.fgb', FGB],
  ['FlatGeobuf with no extension', 'download', FGB],
  ['extruded KML', 'a.kml', kml(extruded(12))],
  ['KML with prefixes', 'a.kml', kml(extruded(12)).replace(/<(\/?)(?=\w)/g, '<$1k:')],
  ['KML in UTF-16', 'a.xml', Buffer.from(`\ufeff${kml(extruded(12))}`, 'utf16le')],
  ['KMZ', 'a.kmz', Buffer.from(zipSync({ 'files/b.KML': strToU8(kml(extruded(12))) }))],
  [
    'KML with data',
    'a.kml',
    kml(`<ExtendedData><Data name="height"><value>12</value></Data></ExtendedData>${polygon(80)}`),
  ],
  [
    'KML with a schema',
    'a.kml',
    kml(
      `<name>A&nbsp;B</name><ExtendedData><SchemaData><SimpleData name="HEIGHT">12</SimpleData></SchemaData></ExtendedData>${polygon()}`,
    ),
  ],
  [
    'KML with a table',
    'a.kml',
    kml(
      `<description><![CDATA[<table><tr><td>A</td></tr><tr><td><table><tr bgcolor="red"><td><b>Height</b></td>\n<td>12,0</td></tr></table></td></tr></table>]]></description>${polygon()}`,
    ),
  ],
  [
    'KML with lines of text',
    'a.kml',
    kml(`<description>id = 4&lt;br&gt;height = 12</description>${polygon()}`),
  ],
  [
    'KML above sea level',
    'a.kml',
    kml(`<description>ground: 150</description>${extruded(162, 'absolute')}`),
  ],
  ['TopoJSON', 'a.json', topology([RING.slice(0, 3), RING.slice(2).toReversed()], [[0, -2]])],
  [
    'quantized TopoJSON',
    'a.geojson',
    topology(
      [
        [
          [0, 0],
          [0, 180],
          [344, 0],
          [0, -180],
          [-344, 0],
        ],
      ],
      [[0]],
      { transform: { scale: [1e-6, 1e-6], translate: RING[0] } },
    ),
  ],
  ['Esri JSON', 'a.json', esri({ rings: [RING] }, { spatialReference: { wkid: 4326 } })],
  [
    'Esri JSON with measures',
    'a.json',
    esri({ rings: [RING.map((at) => [...at, null])] }, { hasM: true }),
  ],
  [
    'Overpass JSON',
    'a.json',
    json({
      elements: [
        { type: 'way', id: 1, nodes: [0, 1, 2, 3, 0], tags },
        ...places.slice(0, 4).map((at, id) => ({ type: 'node', id, ...at })),
      ],
    }),
  ],
  [
    'Overpass JSON with geometry',
    'a.json',
    json({ elements: [{ type: 'way', id: 1, geometry: places, tags }] }),
  ],
  [
    'an Overpass relation',
    'a.json',
    json({
      elements: [
        {
          type: 'relation',
          id: 1,
          tags: { ...tags, type: 'multipolygon' },
          members: [places.slice(0, 3), places.slice(2)].map((geometry, ref) => ({
            type: 'way',
            ref,
            role: 'outer',
            geometry,
          })),
        },
      ],
    }),
  ],
])('%s', (_, name, content) => {
  test('gives the same house to a city and to a dataset', async () => {
    const { frame, buildings, tops } = await cityOf({ [name]: content })
    expect([frame.latitude, frame.longitude, area(buildings[0].outline[0]), tops]).toEqual([
      expect.closeTo(58.59009, 5),
      expect.closeTo(16.180172, 5),
      expect.closeTo(401, 0),
      [12],
    ])
    const [{ features }] = await layersOf(join(folderOf({ [name]: content }), name))
    expect(features.map(({ geometry }) => flatten(geometry).polygons.length)).toEqual([1])
  })
})

test.each([
  [
    [
      {
        c: [
          [674_000, 6_580_000],
          [674_020, 6_580_000],
        ],
      },
    ],
    100 * Math.PI,
  ],
  [[{ a: [[674_010, 6_580_010], [674_010, 6_580_000], 1, 1] }, [674_010, 6_580_000]], 25 * Math.PI],
  [
    [
      {
        b: [
          [674_010, 6_580_000],
          [674_000, 6_580_010],
          [674_010, 6_580_010],
        ],
      },
    ],
    59.4,
  ],
])('draws the curves of Esri JSON (%#)', async (steps, size) => {
  const content = esri(
    { curveRings: [[[674_000, 6_580_000], ...steps]] },
    { spatialReference: { wkid: 3006 } },
  )
  expect(area((await cityOf({ 'a.json': content })).buildings[0].outline[0])).toBeCloseTo(size, 0)
})

test.each([
  ['a.json', esri({ rings: [RING] }, { exceededTransferLimit: true }), /only a part of its layer/],
  [
    'a.kml',
    kml(polygon(), '<NetworkLink/><GroundOverlay/>'),
    /Skipped 1 link[^]*Skipped 1 picture/,
  ],
  ['a.kml', kml(extruded(162, 'absolute')), /"roof_elevation".*above sea level.*--ground-field/],
])('says what %s lacks (%#)', async (name, content, note) => {
  expect((await cityOf({ [name]: content })).said).toMatch(note)
})

test.each([
  ['a.fgb', FGB.subarray(0, -20), /cut short/],
  ['a.fgb', FGB.subarray(0, 30), /cut short/],
  ['a.kml', kml(polygon()).slice(0, -30), /cut short/],
  ['a.kml', kml('<Model/>'), /no placemarks with shapes.*glTF/],
  ['a.kml', kml(polygon('x').replaceAll('16.18', 'east')), /no valid features.*not a number/],
  ['a.kml', kml('<a>'.repeat(200)), /nested too deeply/],
  ['a.kmz', Buffer.from(zipSync({ 'a.png': strToU8('x') })), /no KML in it/],
  ['a.topojson', topology([], [[3]]), /missing arc 3/],
  [
    'a.topojson',
    topology([Array(5000).fill([1, 1])], [Array(2000).fill(0)]),
    /over 5,000,000 corners/,
  ],
  ['a.json', json({ geometryType: 'esriGeometryPolygon', fields: [] }), /query\?where/],
  ['a.json', json({ elements: [{ type: 'way', id: 1, nodes: [1, 2] }] }), /out geom/],
  ['a.json', json({ osm3s: {}, elements: [], remark: 'runtime error: timed out' }), /only a part/],
])('refuses a bad %s with the cause (%#)', async (name, content, cause) => {
  expect(await refusal(read({ [name]: content }))).toMatch(cause)
})

// The counts and extents are ogrinfo's, in each file's own system.
test.for([
  [
    'geopackage/annedal-two-layers.gpkg',
    [123, 1],
    [318490.624809, 6398348.844837, 318886.791742, 6398744.133339],
  ],
  ['geopackage/annedal.fgb', [123], [318490.624809, 6398348.844837, 318886.791742, 6398744.133339]],
  [
    'kmz/NYC_Manhattan_Streets_Tile_6_12_footprint.kmz',
    [93],
    [-74.000321, 40.707027, -73.997977, 40.709008],
  ],
  [
    'helsinki/helsinki_population_grid_2020.gpkg',
    [92],
    [24.905448, 60.154132, 24.959486, 60.176598],
  ],
])('reads %s as GDAL does', async ([name, counts, extent], { skip }) => {
  const samples =
    process.env.KUPOL_SAMPLES ?? skip('Set KUPOL_SAMPLES to the folder of real files.')
  const layers = await layersOf(join(samples, name))
  expect(layers.map(({ features }) => features.length)).toEqual(counts)
  const { minX, minZ, maxX, maxZ } = boxAround(
    [...positionsOf(layers[0].features)].map(layers[0].crs.fromLonLat),
  )
  expect([minX, minZ, maxX, maxZ]).toEqual(extent.map((side) => expect.closeTo(side, 5)))
})
