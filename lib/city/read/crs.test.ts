import { expect, test } from 'vitest'
import { SWEREF_SPOT } from '../testing/files'
import { parseCrs } from './crs'
import { locate } from './locate'

const metresOff = ([x, y], [longitude, latitude]) =>
  Math.hypot((x - longitude) * Math.cos((latitude * Math.PI) / 180), y - latitude) * 111_200

const RT90_AS_ESRI_WRITES_IT =
  'PROJCS["RT90_25_gon_V",GEOGCS["GCS_RT_1990",DATUM["D_RT_1990",SPHEROID["Bessel_1841",6377397.155,299.1528128]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",1500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",15.8082777777778],PARAMETER["Scale_Factor",1.0],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]'

// The positions are PROJ's.
test.each([
  ['EPSG:3006', [674000, 6580000], SWEREF_SPOT],
  ['3006', [674000, 6580000], SWEREF_SPOT],
  ['urn:ogc:def:crs:EPSG::3006', [674000, 6580000], SWEREF_SPOT],
  ['urn:ogc:def:crs,crs:EPSG:6.12:3006,crs:EPSG:6.12:5613', [674000, 6580000], SWEREF_SPOT],
  ['+proj=utm +zone=33 +ellps=GRS80', [674000, 6580000], SWEREF_SPOT],
  ['epsg:3021', [1628000, 6580000], [18.0534475, 59.3214031]],
  ['https://www.opengis.net/def/crs/EPSG/0/7415', [84800, 447500], [4.3646684, 52.0114173]],
  ['EPSG:2056', [2683000, 1247000], [8.5375049, 47.3686138]],
  ['EPSG:27700', [530000, 180000], [-0.1283539, 51.5039908]],
  ['EPSG:2263', [988000, 212000], [-73.9864659, 40.7485668]],
  ['EPSG:7855', [320000, 5812000], [144.9548751, -37.8216734]],
  ['EPSG:2053', [95900, 2899300], [28.040528, -26.1995757]],
  [RT90_AS_ESRI_WRITES_IT, [1628000, 6580000], [18.0534475, 59.3214031]],
  ['urn:ogc:def:crs:OGC:1.3:CRS84', [18, 59], [18, 59]],
])('%s converts both ways to within half a metre', (name, point, position) => {
  const crs = parseCrs(name, '--crs')
  expect(metresOff(crs.toLonLat(point), position)).toBeLessThan(0.5)
  expect(crs.fromLonLat(position)[0]).toBeCloseTo(point[0], 0)
})

function located([x, y], name) {
  const report = { read: [], warnings: [] }
  const extent = { minX: x, maxX: x, minZ: y, maxZ: y }
  const crs = locate({ name: 'a', extent, crs: parseCrs(name, 'a') }, report)
  return { position: crs.toLonLat([x, y]), said: report.warnings.join() }
}

test('notices a northing that comes first, and degrees under a projected name', () => {
  const swapped = located([6580000, 674000], '3006')
  expect(metresOff(swapped.position, SWEREF_SPOT)).toBeLessThan(0.5)
  expect(swapped.said).toContain('northing before the easting')
  expect(located([18, 59], '3006')).toEqual({
    position: [18, 59],
    said: expect.stringContaining('WGS 84'),
  })
})

test('warns of an old datum that is not tied to WGS 84', () => {
  expect(
    located([1628000, 6580000], '+proj=tmerc +lon_0=15.8 +x_0=1500000 +ellps=bessel').said,
  ).toContain('hundred metres')
  expect(located([1628000, 6580000], '3021').said).toBe('')
})

test.each(['EPSG:1', 'SWEREF', 'PROJCS["Broken"', '+proj=nothing'])('refuses %s', (name) => {
  expect(() => parseCrs(name, '--crs')).toThrow(
    /--crs names a coordinate system that Kupol does not know/,
  )
})
