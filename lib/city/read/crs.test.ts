import { expect, test } from 'vitest'
import { SWEREF_SPOT } from '../testing/files'
import { parseCrs } from './crs'
import { locate } from './locate'

const metresOff = ([x, y], [longitude, latitude]) =>
  Math.hypot((x - longitude) * Math.cos((latitude * Math.PI) / 180), y - latitude) * 111_200

const RT90_AS_ESRI_WRITES_IT =
  'PROJCS["RT90_25_gon_V",GEOGCS["GCS_RT_1990",DATUM["D_RT_1990",SPHEROID["Bessel_1841",6377397.155,299.1528128]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",1500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",15.8082777777778],PARAMETER["Scale_Factor",1.0],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]'

const PLATE_CARREE =
  'PROJCS["Unnamed",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Plate_Carree"],PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",0.0],UNIT["Meter",1.0]]'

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
  ['EPSG:4087', [2003750.83, 6567849.96], [18, 59]],
  ['ESRI:54002', [1001875.42, 6567849.96], [18, 59]],
  [PLATE_CARREE, [2003750.83, 6567849.96], [18, 59]],
  [RT90_AS_ESRI_WRITES_IT, [1628000, 6580000], [18.0534475, 59.3214031]],
  ['urn:ogc:def:crs:OGC:1.3:CRS84', [18, 59], [18, 59]],
])('%s converts both ways to within half a metre', (name, point, position) => {
  const crs = parseCrs(name, '--crs')
  expect(metresOff(crs.toLonLat(point), position)).toBeLessThan(0.5)
  expect(crs.fromLonLat(position)[0]).toBeCloseTo(point[0], 0)
})

function located([x, y], name, axes) {
  const report = { read: [], warnings: [] }
  const extent = { minX: x, maxX: x, minZ: y, maxZ: y }
  const crs = locate({ name: 'a', extent, crs: parseCrs(name, 'a'), axes }, report)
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

// The positions are gdaltransform's, which has correction grids for some.
test.each([
  ['EPSG:2065', [1129158.0, 504488.18], [17.8485, 49.5615]],
  ['EPSG:5514', [-504488.18, -1129158.0], [17.8485, 49.5615]],
  ['EPSG:3844', [607770.59, 511696.51], [26.3925, 46.0965]],
  ['EPSG:27200', [2519639.48, 6128055.13], [173.113, -40.0535]],
  ['EPSG:2100', [532173.57, 4278659.0], [24.3715, 38.6585]],
  ['EPSG:3068', [28665.64, 19888.57], [13.4585, 52.506]],
  ['EPSG:31468', [4510938.57, 5690593.36], [12.1555, 51.35]],
  ['EPSG:27572', [599884.12, 2241745.72], [2.335, 47.1755]],
  // With Con Son's own shift, which PROJ passes over for one that is 27 m from it.
  ['EPSG:3176', [566430.13, 961392.62], [106.6, 8.7]],
  ['EPSG:3370', [634725.37, 5862991.58], [173, 52.9]],
  ['EPSG:4399', [2082428.17, 19235498.22], [173, 52.9]],
  // PROJ shifts only 6991, which is the same grid to within half a metre.
  ['EPSG:6984', [200137.81, 656336.67], [35, 32]],
  ['EPSG:3857', [2003750.83, 950381.05], [18.0, 8.506]],
  [
    'PROJCS["Unnamed",GEOGCS["GCS_GGRS_1987",DATUM["D_GGRS_1987",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",24.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]',
    [532173.57, 4278659.0],
    [24.3715, 38.6585],
  ],
  [
    'PROJCS["DHDN_Soldner_Berlin",GEOGCS["GCS_Deutsches_Hauptdreiecksnetz",DATUM["D_Deutsches_Hauptdreiecksnetz",SPHEROID["Bessel_1841",6377397.155,299.1528128]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Cassini"],PARAMETER["False_Easting",40000.0],PARAMETER["False_Northing",10000.0],PARAMETER["Central_Meridian",13.6272036666667],PARAMETER["Scale_Factor",1.0],PARAMETER["Latitude_Of_Origin",52.4186482777778],UNIT["Meter",1.0]]',
    [28665.64, 19888.57],
    [13.4585, 52.506],
  ],
  [
    'PROJCS["DHDN_3_Degree_Gauss_Zone_4",GEOGCS["GCS_Deutsches_Hauptdreiecksnetz",DATUM["D_Deutsches_Hauptdreiecksnetz",SPHEROID["Bessel_1841",6377397.155,299.1528128]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Gauss_Kruger"],PARAMETER["False_Easting",4500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",12.0],PARAMETER["Scale_Factor",1.0],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]',
    [4510938.57, 5690593.36],
    [12.1555, 51.35],
  ],
  [
    'PROJCS["British_National_Grid",GEOGCS["GCS_OSGB_1936",DATUM["D_OSGB_1936",SPHEROID["Airy_1830",6377563.396,299.3249646]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000.0],PARAMETER["False_Northing",-100000.0],PARAMETER["Central_Meridian",-2.0],PARAMETER["Scale_Factor",0.9996012717],PARAMETER["Latitude_Of_Origin",49.0],UNIT["Meter",1.0]]',
    [341104.62, 672620.02],
    [-2.9445, 55.943],
  ],
])('puts a national grid within four metres, with no warning (%#)', (name, point, position) => {
  const found = located(point, name)
  expect([metresOff(found.position, position) < 4, found.said]).toEqual([true, ''])
})

const WARSAW = { written: [486_761, 637_231], position: [21.0102, 52.2297] }
const around = ([x, z]) => ({ minX: x - 0.01, maxX: x + 0.01, minZ: z - 0.01, maxZ: z + 0.01 })

test.each([
  ['4326', [35.68, 139.76], {}, [139.76, 35.68], /latitude before the longitude/],
  ['4258', [52.1, 5.1], {}, [5.1, 52.1], /where EPSG:4258 is used/],
  ['4979', [58.59, 16.18], { order: 'unsure' }, [16.18, 58.59], /open sea otherwise/],
  ['4326', [58.59, 16.18], {}, [58.59, 16.18], /in the open sea.*58.5900° N.*--swap-axes/],
  ['4326', [58.59, 16.18], { near: around([16.2, 58.6]) }, [16.18, 58.59], /rest of the map/],
  ['4326', [58.59, 16.18], { swap: true }, [16.18, 58.59], /^$/],
  ['4326', [8.54, 47.37], {}, [8.54, 47.37], /^$/],
  ['4326', [139.76, 35.68], { swap: true }, [139.76, 35.68], /Did not swap/],
  ['6697', [35.68, 139.76], { order: 'official' }, [139.76, 35.68], /^$/],
  [
    '2180',
    WARSAW.written,
    { order: 'unsure' },
    [18.8, 53.6],
    /52.2298° N, 21.0100° E.*--swap-axes/,
  ],
  ['2180', WARSAW.written, { order: 'unsure', swap: true }, WARSAW.position, /^$/],
  ['2180', WARSAW.written, { near: around(WARSAW.position) }, WARSAW.position, /northing before/],
  ['2180', WARSAW.written.toReversed(), { order: 'official', swap: true }, WARSAW.position, /^$/],
])('settles the axes of %s %j given %j', (name, point, axes, position, note) => {
  expect(located(point, name, axes)).toEqual({
    position: position.map((angle) => expect.closeTo(angle, 2)),
    said: expect.stringMatching(note),
  })
})

test('warns of data that lies far from where its system is used', () => {
  expect(located([674_000, 580_000], '3006').said).toMatch(/far from where EPSG:3006 is used/)
})

test('warns of an old datum that is not tied to WGS 84', () => {
  expect(
    located([1628000, 6580000], '+proj=tmerc +lon_0=15.8 +x_0=1500000 +ellps=bessel').said,
  ).toContain('hundred metres')
  expect(located([1628000, 6580000], '3021').said).toBe('')
})

test.each([
  ['3176', [719984, 1050446]],
  ['3370', [486454, 5827576]],
])('warns where the datum of %s has no shift that was measured nearby', (name, point) => {
  expect(located(point, name).said).toContain('hundred metres')
})

test.each(['EPSG:1', 'SWEREF', 'PROJCS["Broken"', '+proj=nothing'])('refuses %s', (name) => {
  expect(() => parseCrs(name, '--crs')).toThrow(
    /--crs names a coordinate system that Kupol does not know/,
  )
})
