import { createServer } from 'node:http'
import { gzipSync } from 'node:zlib'
import { zipSync } from 'fflate'
import { describe, expect, onTestFinished, test } from 'vitest'
import { sharp } from '@/lib/city/raster/sharp'
import { parseCrs } from '@/lib/city/read/crs'
import { fixture, refusal } from '@/lib/city/testing/files'
import { asciiGrid, FRAME, position, rastersOf, tiff } from '@/lib/city/testing/rasters'
import { pairs, steps, times } from '@/lib/geometry/lists'

const slope = (east, north) => 100 + east / 20 + north / 50
const hills = (east, north) => 100 + 30 * Math.sin(east / 90) * Math.cos(north / 120)
const PLACES = steps(-370, 370, 37).flatMap((east) =>
  steps(-270, 270, 45).map((north) => [east, north]),
)
const worstError = ({ heightAt }, truth) =>
  Math.max(...PLACES.map((place) => Math.abs(heightAt(...place) - truth(...place))))
const steepestStep = ({ heightAt }) =>
  Math.max(
    ...pairs(steps(-380, 380, 1).map((east) => heightAt(east, 10))).map(([a, b]) =>
      Math.abs(a - b),
    ),
  )

test('tiles join with no seam, gzipped too, and reach past the map as far as they go', async () => {
  const whole = await rastersOf({ 'dem.asc': asciiGrid(hills) })
  const tiled = await rastersOf({
    'dem-w.asc': asciiGrid(hills, { east: 0 }),
    'dem-ne.asc.gz': gzipSync(asciiGrid(hills, { west: 0, south: 0 })),
    'dem-se.asc': asciiGrid(hills, { west: -20, north: 0 }),
  })
  expect(worstError(whole, hills)).toBeLessThan(0.25)
  expect(worstError(tiled, whole.heightAt)).toBeLessThan(0.001)
  expect([tiled.heightAt(550, 0), tiled.heightAt(700, 0)]).toEqual([
    expect.closeTo(hills(550, 0), 0),
    NaN,
  ])
  expect(tiled.elevation.cellM).toBe(20)
  expect(tiled.said).toMatch(/Guessed EPSG:3006 for dem-w.asc and 2 other files/)
})

test('the finer model wins, and the coarser bends to meet it', async () => {
  const fine = asciiGrid((...place) => slope(...place) + 10, {
    cell: 5,
    west: -100,
    east: 100,
    south: -100,
    north: 100,
  })
  const ground = await rastersOf({
    'fine-dem.asc': fine,
    'dem.asc': asciiGrid(slope, { cell: 25 }),
  })
  expect([0, 95, 380].map((east) => ground.heightAt(east, 0) - slope(east, 0))).toEqual(
    [10, 10, 0].map((rise) => expect.closeTo(rise, 0)),
  )
  expect(steepestStep(ground)).toBeLessThan(0.5)
  expect(ground.elevation.cellM).toBe(25)
})

test.each([
  [-32_768, -32_768, /Filled voids .* on 4% of the map/],
  [-9999, undefined, /Guessed that -9999 in dem.asc means that there is no height/],
  [0, undefined, /Guessed that 0 in dem.asc/],
])('a void of %d is filled from the ground around it', async (value, noData, remark) => {
  const holed = (east, north) => (Math.hypot(east, north) < 80 ? value : slope(east, north))
  const ground = await rastersOf({ 'dem.asc': asciiGrid(holed, { noData }) })
  expect(worstError(ground, slope)).toBeLessThan(1)
  expect(ground.said).toMatch(remark)
})

test('a model of part of the map is carried on, and one that misses it is named', async () => {
  const half = await rastersOf({ 'dem.asc': asciiGrid(slope, { east: 0 }) })
  expect(half.said).toMatch(/covers only 50% of the map/)
  expect([half.heightAt(380, 0), half.heightAt(500, 0)]).toEqual([expect.closeTo(100, -1), NaN])
  expect(steepestStep(half)).toBeLessThan(0.5)

  const far = asciiGrid(slope, { west: 3000, east: 3200 })
  const missed = await rastersOf({ 'dem.asc': far, 'dem.prj': 'EPSG:3006' })
  expect(missed.elevation).toBeUndefined()
  expect(missed.said).toMatch(
    /dem.asc is not on the map\. In EPSG:3006 it lies from 59\.31[^]*The city is flat/,
  )
  expect(await refusal(rastersOf({ 'dem.asc': far }))).toMatch(/names no coordinate system.*--crs/)
})

test('--crs places a model that names no system, and leaves one alone that does', async () => {
  const points = steps(-600, 600, 50).flatMap((east) =>
    steps(-500, 500, 50).map(
      (north) => `${6_580_000 + north} ${674_000 + east} ${slope(east, north)}`,
    ),
  )
  const given = await rastersOf(
    { 'a.xyz': points.join('\n') },
    {},
    { systems: [], crs: parseCrs('3006', '') },
  )
  expect(worstError(given, slope)).toBeLessThan(0.01)
  expect(given.said).toMatch(/with the northing first/)
  const own = await rastersOf({ 'a.tif': fixture('values.tif') }, {}, { crs: parseCrs('3857', '') })
  expect(own.heightAt(0, 0)).toBeCloseTo(16, 1)
  expect(own.said).toMatch(/Guessed that a.tif is an elevation model/)
})

describe('feet', () => {
  const inFeet = asciiGrid((...place) => slope(...place) / 0.3048)
  test.each([
    [{ 'dem.asc': inFeet }, { terrainUnit: 'ft' }, /from feet/],
    [{ 'dem.asc': inFeet, 'dem.prj': 'Projection UTM\nZunits FEET' }, {}, /from feet/],
    [{ 'dem_ft.asc': inFeet }, {}, /in feet, since its name says so.*--terrain-unit m/],
    [
      { 'dem.asc': inFeet, 'srtm.asc': asciiGrid(slope, { cell: 100 }) },
      {},
      /3\.3 times those of srtm.asc/,
    ],
  ])('become metres (%#)', async (files, options, remark) => {
    const ground = await rastersOf(files, options)
    expect(worstError(ground, slope)).toBeLessThan(0.01)
    expect(ground.said).toMatch(remark)
  })
})

describe('a surface model', () => {
  const roofs = (east, north) =>
    slope(east, north) + ((east + 600) % 60 < 30 && (north + 600) % 60 < 30 ? 15 : 0)
  test.each([
    [
      { 'dsm.asc': asciiGrid(roofs, { cell: 4 }), 'dem.asc': asciiGrid(slope, { cell: 10 }) },
      /Skipped dsm.asc .* surface model/,
    ],
    [
      { 'a.asc': asciiGrid(roofs, { cell: 5 }), 'b.asc': asciiGrid(slope, { cell: 5 }) },
      /a.asc lies higher than another/,
    ],
    [
      { 'a.asc': asciiGrid(roofs, { cell: 4 }), 'b.asc': asciiGrid(slope, { cell: 5 }) },
      /Skipped a.asc .* surface model/,
    ],
    [{ 'dsm.asc': asciiGrid(roofs, { cell: 5 }) }, /dsm.asc is a surface model.*DTM/],
  ])('does not put roofs in the ground (%#)', async (files, remark) => {
    const ground = await rastersOf(files)
    expect(worstError(ground, slope)).toBeLessThan(Object.keys(files).length > 1 ? 0.01 : 2)
    expect(ground.said).toMatch(remark)
  })
})

test.each([
  [{ 'a.tif': tiff('jpeg.tif') }, {}, /Skipped a.tif, since it is a picture.*--photo/],
  [{ 'dem_hillshade.asc': asciiGrid(slope) }, {}, /its name says that it is no elevation model/],
  [{ 'a.asc': asciiGrid((east) => 90_000 + east) }, {}, /cannot be heights/],
  [{ 'dem.asc': asciiGrid(slope) }, { flat: true }, /Skipped dem.asc, because of --flat/],
])('what is not used as elevation is named (%#)', async (files, options, remark) => {
  const { elevation, said } = await rastersOf(files, options)
  expect([elevation, said]).toEqual([undefined, expect.stringMatching(remark)])
})

test('a stray file in a folder is skipped, but a damaged model is refused', async () => {
  const zipOf = (name) => ({
    'a.zip': zipSync({
      [name]: Buffer.from('-----BEGIN'),
      'dem.asc': Buffer.from(asciiGrid(slope)),
    }),
  })
  expect((await rastersOf(zipOf('signature.asc'))).said).toMatch(
    /Skipped a file: .*signature.asc is not an Esri/,
  )
  expect(await refusal(rastersOf(zipOf('dem-2.asc')))).toMatch(/dem-2.asc is not an Esri/)
})

test("a 3D model's relief is the ground", async () => {
  const corner = (east, north) => [...position(east, north), slope(east, north)]
  const [a, b, c, d] = [corner(-500, -400), corner(500, -400), corner(500, 400), corner(-500, 400)]
  const ground = await rastersOf({}, {}, { relief: [Float64Array.from([a, b, c, a, d, c].flat())] })
  expect(worstError(ground, slope)).toBeLessThan(0.01)
})

describe('terrain tiles', () => {
  const SIDE = 32
  const heightOf = (longitude) => 500 + (longitude - FRAME.longitude) * 2000

  function tileAt(z, x) {
    const pixels = times(SIDE * SIDE, (at) => {
      const code = Math.round(
        (heightOf(((x + ((at % SIDE) + 0.5) / SIDE) / 2 ** z) * 360 - 180) + 32_768) * 256,
      )
      return [code >> 16, (code >> 8) & 255, code & 255]
    })
    return sharp(Buffer.from(pixels.flat()), { raw: { width: SIDE, height: SIDE, channels: 3 } })
      .png()
      .toBuffer()
  }

  /** `answer` may give a status or a body in place of a tile. */
  async function download(answer = () => undefined, files = {}) {
    const asked = []
    const server = createServer(async (request, response) => {
      const [z, x] = request.url.match(/\d+/g).map(Number)
      const other = answer(z, asked.push(z))
      response.statusCode = typeof other === 'number' ? other : 200
      response.end(other === undefined ? await tileAt(z, x) : String(other))
    })
    await new Promise((listening) => server.listen(0, '127.0.0.1', listening))
    onTestFinished(() => void server.close())
    const terrainUrl = `http://127.0.0.1:${server.address().port}/{z}/{x}/{y}.png`
    return { ...(await rastersOf(files, { terrainUrl })), asked }
  }
  const truth = (...place) => heightOf(position(...place)[0])

  test('give the map and its surroundings, with their credit', async () => {
    const ground = await download()
    expect(worstError(ground, truth)).toBeLessThan(0.02)
    expect(ground.heightAt(7000, -5000)).toBeCloseTo(truth(7000, -5000), 1)
    expect([Math.max(...ground.asked), ground.asked.length < 30]).toEqual([15, true])
    expect(ground.credits[0]).toMatch(/Mapzen, U\.S\. Geological Survey.*Copernicus/)
  })

  test("may stop at a lower zoom, and give way to the user's files", async () => {
    const ground = await download((z) => (z > 13 ? 404 : undefined), {
      'dem.asc': asciiGrid(slope, { cell: 100 }),
    })
    expect(worstError(ground, slope)).toBeLessThan(0.01)
    expect(ground.heightAt(5000, 0)).toBeCloseTo(truth(5000, 0), 0)
  })

  test.each([
    [() => 403, /status 403/, 1],
    [() => '<html>Sign in</html>', /not a picture of heights/, 1],
    [(_, count) => (count > 1 ? 400 : undefined), /status 400/, 5],
  ])('leave the city flat if one fails (%#)', async (answer, cause, mostRequests) => {
    const { elevation, credits, said, asked } = await download(answer)
    expect([elevation, credits, asked.length <= mostRequests]).toEqual([undefined, undefined, true])
    expect(said).toMatch(cause)
    expect(said).toMatch(/The city is flat/)
  })
})
