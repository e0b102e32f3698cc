// Real elevation models, checked against GDAL.
import { execFileSync, spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { extentOf } from '@/lib/city/model/drawn-features'
import { frameAround, positionAt } from '@/lib/city/model/map-frame'
import { readPaths } from '@/lib/city/testing/files'
import { times } from '@/lib/geometry/lists'
import { sum } from '@/lib/geometry/numbers'

const SAMPLES = process.env.KUPOL_SAMPLES
const hasGdal = !spawnSync('gdallocationinfo', ['--version']).error
const sample = (path) => join(SAMPLES ?? '', path)

/** The longitude, latitude and height of some of a raster's cells on the map, as GDAL has them. */
function cellsByGdal(raster, frame) {
  const gdal = (program, flags, rows) =>
    execFileSync(program, [...flags, raster], {
      input: rows.map((row) => row.join(' ')).join('\n') + '\n',
    })
      .toString()
      .split('\n', rows.length)
      .map((line) => line.split(' ').map(parseFloat))
  const spread = times(225, (at) =>
    positionAt(frame, { u: 0.08 + 0.06 * (at % 15), v: 0.08 + 0.06 * Math.floor(at / 15) }),
  )
  const middles = gdal('gdaltransform', ['-i', '-t_srs', 'EPSG:4326'], spread).map(([x, y]) => [
    Math.floor(x) + 0.5,
    Math.floor(y) + 0.5,
  ])
  const positions = gdal('gdaltransform', ['-t_srs', 'EPSG:4326'], middles).map(([x, y]) => [x, y])
  return gdal('gdallocationinfo', ['-wgs84', '-valonly'], positions)
    .map(([height], at) => ({ position: positions[at], height }))
    .filter(({ height }) => height > -500)
}

describe.skipIf(!SAMPLES || !hasGdal)('real terrain (needs KUPOL_SAMPLES and GDAL)', () => {
  const MONACO = 'terrain/monaco/monaco-with-heights.osm.pbf'
  const BUILDINGS = 'terrain/gothenburg/buildings.shp'
  test.each([
    [[MONACO, 'terrain/monaco/N43E007.hgt.zip'], 'terrain/monaco/monaco-srtm3.tif', 0.5],
    [[MONACO, 'terrain/monaco/monaco-srtm3.asc'], 'terrain/monaco/monaco-srtm3.tif', 0.5],
    [['terrain/andorra'], 'terrain/andorra/encamp-srtm3.tif', 0.5],
    [['terrain/gothenburg'], 'terrain/gothenburg/dem.tif', 1],
    [[BUILDINGS, 'terrain/gothenburg/dem-4m.xyz'], 'terrain/gothenburg/dem.tif', 2.5],
    [
      ['cityjson/zurich_subset_lod2.city.json', 'terrain/zurich'],
      'terrain/zurich/zurich-eudem25.tif',
      1,
    ],
  ])('%j has the heights of %s', { timeout: 60_000 }, async (paths, reference, toleranceM) => {
    const source = await readPaths(paths.map(sample), paths[0] === BUILDINGS ? { crs: '3006' } : {})
    const cells = cellsByGdal(sample(reference), frameAround(source.box ?? extentOf(source)))
    const errors = cells.map(({ position, height }) =>
      Math.abs(source.elevation.heightAt(position) - height),
    )
    expect(cells.length).toBeGreaterThan(50)
    expect(Math.max(...errors)).toBeLessThan(toleranceM)
  })
})

test.skipIf(!SAMPLES)(
  "Helsinki's grid keeps its residents (needs KUPOL_SAMPLES)",
  async () => {
    const { population } = await readPaths([sample('helsinki/Helsinki.osm.pbf')], {
      population: sample('helsinki/helsinki_population_grid_2020.gpkg'),
      bbox: { minX: 24.89, minZ: 60.14, maxX: 24.98, maxZ: 60.19 },
    })
    expect(population).toHaveLength(92)
    expect(sum(population.map(({ residents }) => residents))).toBeCloseTo(71_724)
  },
  60_000,
)
