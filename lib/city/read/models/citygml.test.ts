import fc from 'fast-check'
import { expect, test } from 'vitest'
import { area } from '@/lib/geometry/polygon'
import { UserError } from '@/lib/protocol/problem'
import { cityGml, gmlObject, link, polygon, surfaces } from '../../testing/citygml'
import { cityOf, folderOf, read, refusal, SWEREF_SPOT } from '../../testing/files'
import { house, sheet } from '../../testing/models'
import { readCityGml } from './citygml'
import { ModelPlacement } from './placement'

const GABLED = house([-10, -5, 30], [20, 10, 6], 10)
const BLOCK = house([-10, -5, 30], [20, 10, 8])
const PLAN = sheet([-10, -5, 30], [20, 10])
const building = (...inside) => gmlObject('Building', 'b1', ...inside)
const HOUSE = cityGml([building('<gml:name>Rådhus</gml:name>', surfaces('lod2Solid', GABLED))])
const one = (objects, options) => cityOf({ 'a.gml': cityGml(objects) }, options)
const triangles = ({ models }) => models.map(({ parts }) => parts.map(({ length }) => length / 9))

/** The reader alone, for what it hands on to the terrain. */
function contentsOf(text, box = undefined) {
  const report = { read: [], warnings: [] }
  const placement = new ModelPlacement(undefined, undefined, report)
  return readCityGml(`${folderOf({ 'a.gml': text })}/a.gml`, {
    placement,
    report,
    box,
    isAlone: true,
  })
}

test('reads the finest level once, with its id, its use and its heights above the sea', async () => {
  const walls = GABLED.map((face, at) => polygon(face, { id: `f${at}` }))
  const city = await one([
    building(
      '<bldg:function>31001_3021</bldg:function><bldg:storeysAboveGround>2</bldg:storeysAboveGround>',
      surfaces('lod0FootPrint', PLAN),
      surfaces('lod1Solid', BLOCK),
      surfaces(
        'lod2Solid',
        [...walls.keys()].map((at) => link(`f${at}`)),
      ),
      gmlObject('WallSurface', 'w', surfaces('lod2MultiSurface', [...walls, ...GABLED])),
      gmlObject('Room', 'r', surfaces('lod2Solid', house([0, 0, 30], [2, 2, 40]))),
    ),
  ])
  const [{ id, tags, parts }] = city.source.models
  expect([id, tags, city.tops]).toEqual([
    'b1',
    { building: 'school', 'building:levels': '2' },
    [10],
  ])
  expect([triangles(city.source), parts[0][2]]).toEqual([[[16]], 30])
  expect([city.frame.longitude, city.frame.latitude]).toEqual(
    SWEREF_SPOT.map((angle) => expect.closeTo(angle, 6)),
  )
})

test.each([
  ['has only roofs', surfaces('lod2MultiSurface', GABLED.slice(5))],
  ['has only a porch', surfaces('lod3MultiSurface', house([0, 0, 30], [2, 2, 3]))],
  ['links to nothing', surfaces('lod2Solid', [...GABLED.slice(1), link('gone')])],
])('passes over a finer level that %s', async (_, finer) => {
  expect((await one([building(surfaces('lod1Solid', BLOCK), finer)])).tops).toEqual([8])
})

test('keeps parts together, and follows links into objects before and after', async () => {
  const [first, ...rest] = house([10, -5, 30], [5, 5, 20])
  const lender = (id, face) =>
    gmlObject('CityFurniture', `l${id}`, surfaces('lod1Geometry', [polygon(face, { id })]))
  const tower = surfaces('lod2Solid', [link('early'), link('late'), ...rest.slice(1)])
  const city = await one([
    lender('early', first),
    building(surfaces('lod2Solid', GABLED), gmlObject('BuildingPart', 'p', tower)),
    lender('late', rest[0]),
  ])
  expect([triangles(city.source), city.tops]).toEqual([[[16, 12]], [20]])
  expect(city.said).toMatch(/does not draw in .*: 2 CityFurniture objects/)
})

test.each([
  ['<bldg:measuredHeight uom="m">12</bldg:measuredHeight>', 12],
  ['<bldg:measuredHeight uom="ft">100</bldg:measuredHeight>', 30.48],
  ['<con:height><con:Height><con:value uom="m">17</con:value></con:Height></con:height>', 17],
])('raises a footprint with a courtyard by %s', async (height, top) => {
  const outline = polygon(PLAN[0], { holes: sheet([0, -2, 30], [5, 4]) })
  const edge = surfaces('lod0RoofEdge', sheet([-11, -6, 38], [22, 12]))
  const city = await one([building(height, edge, surfaces('lod0FootPrint', [outline]))])
  expect([city.tops, area(city.buildings[0].outline[0])]).toEqual([[top], expect.closeTo(180, 0)])
})

const written = (write) => cityGml([building(surfaces('lod2Solid', GABLED, { write }))])
test.each([
  [
    'other prefixes',
    HOUSE.replaceAll('bldg:', 'ns3:')
      .replace(/(<\/?)gml:/g, '$1')
      .replace(/CityModel/g, 'c:$&'),
  ],
  [
    'a pos for each corner',
    written((ring) => ring.map((at) => `<gml:pos>${at.join(' ')}</gml:pos>`).join('')),
  ],
  ['coordinates', written((ring) => `<gml:coordinates>${ring.join(' ')}</gml:coordinates>`)],
  ['a wrong dimension', HOUSE.replaceAll('<gml:posList', '$& srsDimension="2"')],
  ['UTF-16', Buffer.from(`\ufeff${HOUSE}`, 'utf16le')],
  ['Latin-1', Buffer.from(HOUSE.replace('UTF-8', 'ISO-8859-1'), 'latin1')],
  ['Latin-1 that says it is UTF-8', Buffer.from(HOUSE, 'latin1')],
  [
    'a compound system',
    HOUSE.replace('EPSG:3006', 'urn:ogc:def:crs,crs:EPSG:6.12:3006,crs:EPSG:6.12:5613'),
  ],
])('reads the same house with %s', async (_, text) => {
  const [{ models }, clean] = [await read({ 'a.xml': text }), await read({ 'a.gml': HOUSE })]
  expect(models[0].parts).toEqual(clean.models[0].parts)
  expect(models[0].tags.name ?? 'Rådhus').toBe('Rådhus')
})

test.each([
  ['urn:adv:crs:ETRS89_UTM32*DE_DHHN2016_NH', [356_000, 5_645_000], 1, [6.95, 50.94]],
  ['urn:adv:crs:ETRS89_UTM32*DE_DHHN92_NH', [32_356_000, 5_645_000], 1, [6.95, 50.94]],
  ['urn:adv:crs:DE_DHDN_3GK4*DE_DHHN92_NH', [4_468_500, 5_333_500], 1, [11.58, 48.14]],
  ['CH1903', [683_300, 247_400], 1, [8.54, 47.37]],
  ['http://www.opengis.net/def/crs/EPSG/0/6697', [35.68, 139.76], 1e-5, [139.76, 35.68]],
])('places %s', async (srsName, [first, second], step, position) => {
  const place = (ring) => ring.map(([x, y, z]) => [first + x * step, second + y * step, z])
  const solid = surfaces('lod1Solid', BLOCK, { place: (ring) => place([...ring, ring[0]]) })
  const { frame, tops } = await cityOf({ 'a.gml': cityGml([building(solid)], srsName) })
  expect([frame.longitude, frame.latitude, tops]).toEqual([
    ...position.map((angle) => expect.closeTo(angle, 1.8)),
    [8],
  ])
})

test('draws water, roads, and trees that share a template', async () => {
  const tree = (id, x, scale, template) =>
    gmlObject(
      'SolitaryVegetationObject',
      id,
      `<lod2ImplicitRepresentation><ImplicitGeometry>
        <transformationMatrix>1 0 0 0 0 1 0 0 0 0 ${scale} 0 0 0 0 1</transformationMatrix>${template}
        <referencePoint><gml:Point><gml:pos>${674_000 + x} 6580020 30</gml:pos></gml:Point></referencePoint>
      </ImplicitGeometry></lod2ImplicitRepresentation>`,
    )
  const crown = polygon(house([0, 0, 0], [1, 1, 4])[1], { id: 'crown', place: (ring) => ring })
  const city = await one([
    building(surfaces('lod1Solid', BLOCK)),
    gmlObject(
      'WaterBody',
      'w',
      gmlObject('WaterSurface', 's', surfaces('lod2Surface', sheet([20, 0, 29], [20, 40]))),
    ),
    gmlObject(
      'Road',
      'r',
      gmlObject('TrafficArea', 't', surfaces('lod2MultiSurface', sheet([-20, 10, 30], [30, 6]))),
    ),
    tree('oak', -10, 3, `<relativeGMLGeometry>${crown}</relativeGMLGeometry>`),
    tree('elm', 0, 2, '<relativeGMLGeometry xlink:href="#crown"/>'),
  ])
  expect([city.trees.map(({ height }) => height), city.areas[0].kind]).toEqual([[12, 8], 'roadway'])
  expect(city.waters.map(({ polygon }) => area(polygon))).toEqual([expect.closeTo(800, 0)])
})

const RELIEF = gmlObject(
  'ReliefFeature',
  'ground',
  gmlObject(
    'TINRelief',
    'tin',
    surfaces('tin', [...sheet([-50, -50, 33], [100, 100]), ...sheet([9000, 0, 5], [9, 9])]),
  ),
)

test('hands on a relief, also from a file with nothing else, and only around the district', async () => {
  const heights = ({ relief }) =>
    relief.flatMap((each) => [...each.filter((_, at) => at % 9 === 2)])
  const [x, z] = SWEREF_SPOT
  const box = { minX: x - 0.01, minZ: z - 0.01, maxX: x + 0.01, maxZ: z + 0.01 }
  expect(heights(await contentsOf(cityGml([RELIEF])))).toEqual([33, 33, 5, 5])
  expect(heights(await contentsOf(cityGml([RELIEF]), box))).toEqual([33, 33])
})

test.each([
  ['its relief', '', [RELIEF]],
  [
    'its terrain intersection',
    '<bldg:lod1TerrainIntersection><gml:LineString><gml:posList>673990 6579995 33 674010 6579995 34</gml:posList></gml:LineString></bldg:lod1TerrainIntersection>',
    [],
  ],
])('leaves out a cellar by %s', async (_, inside, others) => {
  const city = await one([building(inside, surfaces('lod1Solid', BLOCK)), ...others], {
    flat: true,
  })
  expect([city.tops, city.said]).toEqual([
    [5],
    expect.stringContaining('under the ground of 1 building'),
  ])
})

test('keeps only the district, and names a map sheet that lies outside it', async () => {
  const far = gmlObject('Building', 'far', surfaces('lod1Solid', house([5000, 0, 0], [9, 9, 9])))
  const district = { centre: SWEREF_SPOT, width: 400 }
  const files = {
    'a.gml': cityGml([far, building(surfaces('lod1Solid', BLOCK))]),
    'b.gml': cityGml([far]),
  }
  const { models, warnings } = await read(files, district)
  expect(models.map(({ id }) => id)).toEqual(['b1'])
  expect(warnings.join()).toMatch(/Skipped .*b\.gml, which lies outside the district/)
  expect(await refusal(read({ 'b.gml': files['b.gml'] }, district))).toMatch(
    /has nothing from .* It lies from/,
  )
})

test.each([
  [HOUSE.slice(0, -300), /cut short/],
  [HOUSE.replace('673990', '67x990'), /"67x990" is not a coordinate, at line 7/],
  [HOUSE.replace('</gml:Polygon>', '</gml:Polygo>'), /not valid CityGML: .*line 7/],
  [HOUSE.replace('EPSG:3006', 'Stadtkoordinaten'), /does not know: Stadtkoordinaten/],
  [cityGml([building('<a>'.repeat(300))]), /nested over 200 deep/],
  [
    cityGml([gmlObject('ReliefFeature', 'a', gmlObject('RasterRelief', 'b'))]),
    /only 1 RasterRelief object/,
  ],
])('refuses with the cause (%#)', async (text, cause) => {
  expect(await refusal(read({ 'a.gml': text }))).toMatch(cause)
})

test('a file with any stretch cut out is read, or refused in words', async () => {
  const cut = fc.tuple(fc.nat(HOUSE.length), fc.nat(60))
  await fc.assert(
    fc.asyncProperty(cut, async ([at, length]) => {
      const outcome = await contentsOf(HOUSE.slice(0, at) + HOUSE.slice(at + length)).catch(
        (error) => error,
      )
      expect(
        outcome instanceof UserError || outcome.models[0].parts[0].every(Number.isFinite),
      ).toBe(true)
    }),
    { seed: 1, numRuns: 40 },
  )
})
