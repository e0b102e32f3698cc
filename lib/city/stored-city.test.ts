import { once } from 'node:events'
import { cp, mkdtemp, readFile, rm, stat, truncate, writeFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { gunzipSync } from 'node:zlib'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { CityManifest, CityStreets } from '@/lib/protocol/city'
import { MeshTiles } from '@/lib/protocol/mesh-tiles'
import { unpackGrid } from '@/lib/protocol/packed-numbers'
import { joinTiles, parseGlb } from '@/lib/render/city/load-meshes'
import { damagedFiles } from '@/lib/server/cities/city-folders'
import { tilesAsGlb } from '@/lib/server/cities/tiles-as-glb'
import { contentRoutes } from '@/lib/server/http/content-routes'
import { mapRoutes } from '@/lib/server/http/map-routes'
import { importCity } from './import-city'
import { buildMesh } from './mesh/build-mesh'
import { buildModel } from './model/build-model'
import { blankPicture } from './raster/picture'
import { sharp } from './raster/sharp'
import { readModel } from './stored-model'
import { box, GROUND, line, scratchFolder } from './testing/features'
import { elevationOf } from './testing/hills'
import { openCity } from './testing/probes'

const jsonIn = async (folder, file) => JSON.parse(await readFile(join(folder, file), 'utf8'))
const blobIn = async (folder, file) => new Blob([await readFile(join(folder, file))])

describe('a city on terrain', () => {
  // A white photograph of the northern half.
  const photo = blankPicture(40, 30)
  photo.data.fill(255, 0, photo.data.length / 2)
  const source = {
    title: 'Hill',
    credit: 'Test data',
    features: [
      ...GROUND,
      box([200, -150, 240, -120], { building: 'yes', height: '50', 'roof:shape': 'hipped' }),
      box([-20, 100, 10, 120], { building: 'yes', height: '9' }),
      // prettier-ignore
      line([[0, -50], [0, 50]], { highway: 'primary', bridge: 'yes' }),
    ],
    elevation: elevationOf((_, z) => 200 + Math.abs(z) / 4),
    exaggeration: 2,
    photo,
  }
  let folder, summary, manifest
  beforeAll(async () => {
    folder = join(await mkdtemp(join(tmpdir(), 'kupol-city-')), 'hill')
    summary = await importCity(source, folder)
    manifest = CityManifest.parse(await jsonIn(folder, 'city.json'))
  })
  afterAll(() => rm(join(folder, '..'), { recursive: true }))

  test('is summed up in true metres, and drawn stretched', async () => {
    expect(summary).toMatchObject({
      terrain: { lowestM: 200, highestM: 275, cellM: 30 },
      medianHeightM: 9,
      tallestHeightM: 50,
    })
    const [{ heights }] = CityStreets.parse(await jsonIn(folder, 'streets.json'))
    expect(Math.min(...heights)).toBeCloseTo(25.3, 0)
    expect(manifest.tallestM).toBeGreaterThanOrEqual(150)
  })

  test('gives its model back', async () => {
    const [stored, built] = [await readModel(folder), buildModel(source)]
    expect(stored.terrain).toEqual(built.terrain)
    expect(stored.buildings.map(({ id }) => id)).toEqual(built.buildings.map(({ id }) => id))
    expect(stored.buildings[1].floor).toBeCloseTo(230, 1)
  })

  test('has the same meshes in its tiles, in mesh.glb and as they were built', async () => {
    const tiles = MeshTiles.parse(await jsonIn(folder, 'tiles.json'))
    const joined = await joinTiles(await blobIn(folder, 'tiles.bin'), tiles)
    const glb = await tilesAsGlb(folder, 'Test data')
    const bytes = await buffer(glb.chunks)
    const [served, built] = [await parseGlb(new Blob([bytes])), buildMesh(buildModel(source))]
    expect([bytes.length, tiles.length]).toEqual([glb.byteLength, 3])

    for (const surface of ['roofs', 'walls']) {
      expect(joined[surface].index.array).toEqual(built[surface].indices.values)
      expect(served[surface].index.array).toEqual(built[surface].indices.values)
      expect(served[surface].attributes.position.array).toEqual(
        joined[surface].attributes.position.array,
      )
      const lists = {
        position: 'positions',
        normal: 'normals',
        _building: 'markings',
        _placement: 'placements',
        _finish: 'finishes',
      }
      for (const [name, list] of Object.entries(
        surface === 'walls' ? { ...lists, uv: 'wallPlaces' } : lists,
      )) {
        const { array } = joined[surface].getAttribute(name)
        const errors = built[surface][list].values.map((value, at) => Math.abs(value - array[at]))
        expect(Math.max(...errors)).toBeLessThan(0.004)
      }
    }
    const { bounds } = tiles.find((tile) => tile.roofs.bounds.max[0] === 240).roofs
    expect([bounds.min[2], Math.round(bounds.max[1])]).toEqual([-150, 118])
  })

  test('is served with its hills shaded on the phones’ map, and with a mesh.glb', async () => {
    const city = { folder, manifest, version: 'one' }
    const routes = [
      ...mapRoutes(() => city),
      ...contentRoutes({ city: () => city, requireToken() {} }),
    ]
    const server = createServer((request, response) => {
      const url = new URL(request.url, 'http://127.0.0.1')
      void routes
        .find(({ path }) => url.pathname.startsWith(path))
        .handle({ request, response, url })
    })
    onTestFinished(() => void server.close().closeAllConnections())
    await once(server.listen(0, '127.0.0.1'), 'listening')
    const get = (path, headers) =>
      fetch(`http://127.0.0.1:${server.address().port}${path}`, { headers })

    const { roofs } = await parseGlb(await (await get('/api/city/mesh.glb')).blob())
    expect(roofs.index.count).toBeGreaterThan(0)
    expect((await get('/api/city/mesh.glb', { 'if-none-match': '"one"' })).status).toBe(304)

    // The southern slope faces the light. Unshaded, its blue would be 0x38 × 1.55.
    const map = await sharp(await (await get('/api/map')).arrayBuffer())
      .raw()
      .toBuffer()
    const blueAt = (row) => map[(row * 1600 + 1200) * 3 + 2]
    expect(blueAt(1000)).toBeGreaterThan(0x38 * 1.55 * 1.2)
    expect(blueAt(300)).toBeLessThan(62 * 1.55 * 0.8)
  })

  test('keeps the numbers behind a layer', async () => {
    const { values } = manifest.layers.find(({ name }) => name === 'heights')
    const grid = unpackGrid(gunzipSync(await readFile(join(folder, values.file))), values)
    const at = (x, z) =>
      grid[
        Math.floor((z / 600 + 0.5) * values.rows) * values.columns +
          Math.floor((x / 800 + 0.5) * values.columns)
      ]
    expect([values.unit, at(220, -135), at(0, 110), at(100, 0)]).toEqual(['m', 50, 9, NaN])
  })

  test('shows a photograph darkened, and the drawn map where that is clear', async () => {
    const basemap = await (await openCity(folder)).layer('basemap')
    expect(basemap.at(100, -200)).toEqual([62, 62, 62, 255])
    expect(basemap.at(100, 200)).toEqual([0x2b, 0x30, 0x38, 255])
  })

  test('has each damaged file named', async () => {
    expect(await damagedFiles(folder, manifest)).toEqual([])
    const copy = scratchFolder()
    await cp(folder, copy, { recursive: true })
    const sizeOf = async (file) => (await stat(join(copy, file))).size
    await truncate(join(copy, 'tiles.bin'), (await sizeOf('tiles.bin')) - 1)
    await writeFile(join(copy, 'model.json.gz'), Buffer.alloc(await sizeOf('model.json.gz')))
    await rm(join(copy, 'terrain/ground.bin.gz'))
    expect(await damagedFiles(copy, manifest)).toEqual([
      'tiles.bin',
      'model.json.gz',
      'terrain/ground.bin.gz',
    ])
    await expect(readModel(copy)).rejects.toThrow('model.json.gz is damaged. Add the city again.')
    await expect(tilesAsGlb(copy, '')).rejects.toThrow('tiles.bin is damaged')
  })
})

test('a folder as the first release wrote it opens whole, flat, and with its meshes', async () => {
  const folder = fileURLToPath(new URL('testing/fixtures/format-1', import.meta.url))
  const manifest = CityManifest.parse(await jsonIn(folder, 'city.json'))
  expect(manifest).toMatchObject({ format: 1, terrain: null, tallestM: 50 })
  expect([await damagedFiles(folder, manifest), await readModel(folder)]).toEqual([[], undefined])

  const { roofs, walls } = await parseGlb(await blobIn(folder, 'mesh.glb'))
  roofs.computeBoundingBox()
  expect(roofs.boundingBox.max.y).toBe(50)
  expect(new Set(walls.getAttribute('_placement').array)).toEqual(new Set([-1, 0]))
})
