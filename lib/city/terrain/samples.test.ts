// Cities on real elevation models, checked against GDAL.
import { execFileSync, spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { buildMesh } from '@/lib/city/mesh/build-mesh'
import { buildModel } from '@/lib/city/model/build-model'
import { boxOfFrame } from '@/lib/city/model/map-frame'
import { baseOf } from '@/lib/city/model/shells'
import { readPaths } from '@/lib/city/testing/files'
import { misplaced } from '@/lib/city/testing/hills'
import { steps } from '@/lib/geometry/lists'
import { highest, quantile } from '@/lib/geometry/numbers'
import { coverTest } from '@/lib/geometry/polygon'

const SAMPLES = process.env.KUPOL_SAMPLES
const hasGdal = !spawnSync('gdalwarp', ['--version']).error
const sample = (path) => join(SAMPLES ?? '', path)
const sourceOf = (...paths) => readPaths(paths.map(sample))

/** How far the ground is from GDAL's reading of a model, at points all over the land. */
function errorsOf({ frame, terrain, waters }, raster) {
  const { minX, minZ, maxX, maxZ } = boxOfFrame(frame)
  const [columns, rows] = [120, 90]
  // The scales keep GDAL from averaging over the large cells, so that it reads at their middles.
  const flags = `-q -t_srs EPSG:4326 -te ${minX} ${minZ} ${maxX} ${maxZ} -ts ${columns} ${rows} -r bilinear -wo XSCALE=1 -wo YSCALE=1 -et 0 -ot Float32 -dstnodata -9999 -of XYZ`
  const text = execFileSync('gdalwarp', [...flags.split(' '), sample(raster), '/vsistdout/'])
  const isWet = coverTest(waters.map(({ polygon }) => polygon))
  return String(text)
    .trim()
    .split('\n')
    .flatMap((line, cell) => {
      const height = Number(line.split(' ')[2])
      const x = (((cell % columns) + 0.5) / columns - 0.5) * frame.widthM
      const z = ((Math.floor(cell / columns) + 0.5) / rows - 0.5) * frame.heightM
      return height < -500 || isWet([x, z])
        ? []
        : [Math.abs(terrain.ground.heightAt(x, z) - height)]
    })
}

describe.skipIf(!SAMPLES || !hasGdal)('real ground (needs KUPOL_SAMPLES and GDAL)', () => {
  test('Gothenburg is within 1 m of its 2 m model', async () => {
    const dem = 'terrain/gothenburg/dem.tif'
    const errors = errorsOf(
      buildModel(await sourceOf('terrain/gothenburg/buildings.shp', dem)),
      dem,
    )
    expect(errors.length).toBeGreaterThan(5000)
    expect(highest(errors)).toBeLessThan(1)
  })

  test.each([
    ['monaco/monaco-with-heights.osm.pbf', 'monaco/monaco-srtm3.tif', 1],
    ['andorra/encamp.osm.pbf', 'andorra/encamp-srtm3.tif', 2],
  ])(
    'in %s no building floats or is buried, and the hills are the model’s',
    async (streets, dem, exaggeration) => {
      const source = await sourceOf(`terrain/${streets}`, `terrain/${dem}`)
      const city = buildModel({ ...source, exaggeration })
      expect(misplaced(city, buildMesh(city))).toEqual([])
      const errors = errorsOf(city, `terrain/${dem}`)
      expect(quantile(errors, 0.5)).toBeLessThan(1.5)
      expect(quantile(errors, 0.95)).toBeLessThan(8)

      const { frame, terrain, waters } = city
      const isSea = coverTest(
        waters.filter(({ body }) => body === 'sea').map(({ polygon }) => polygon),
      )
      const sea = steps(-frame.widthM / 2, frame.widthM / 2, 25).flatMap((x) =>
        steps(-frame.heightM / 2, frame.heightM / 2, 25).flatMap((z) =>
          isSea([x, z]) ? [terrain.ground.heightAt(x, z)] : [],
        ),
      )
      expect(terrain.lowestM).toBeGreaterThanOrEqual(0)
      // Piers stand in the rest of it.
      expect(quantile(sea, 0.99)).toBe(0)
    },
  )

  test('Zürich’s models keep their own heights, and stand on its 25 m model', async () => {
    const dem = 'terrain/zurich/zurich-eudem25.tif'
    const source = await sourceOf('cityjson/zurich_subset_lod2.city.json', dem)
    const city = buildModel(source)
    expect(misplaced(city, buildMesh(city))).toEqual([])
    const bases = new Map(source.models.map((model) => [model.id, baseOf(model)]))
    const kept = city.buildings.filter(({ id, floor }) => floor === bases.get(id))
    expect(kept.length).toBeGreaterThan(city.buildings.length * 0.75)
    expect(quantile(errorsOf(city, dem), 0.95)).toBeLessThan(1)
  })
})
