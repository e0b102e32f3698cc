import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { format, row } from '@/bench/report'
import { times } from '@/lib/geometry/lists'
import { quantile, sum } from '@/lib/geometry/numbers'
import { gridCity, gridHills } from './grid-city'

const ROUNDS = 3
const CHICAGO_BOX = '-87.639466,41.870747,-87.605734,41.889653'
const [SMALL, LARGE] = [5000, 50_000]
const [FEW_CELLS, MANY_CELLS] = [1e6, 1e7]
const WGS84 =
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],' +
  'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]'

const folder = mkdtempSync(join(tmpdir(), 'kupol-bench-'))
const peaks = join(folder, 'peaks')

function secondsOf(command: string, args: string[], env = process.env): number {
  const start = performance.now()
  const { status, stderr, error } = spawnSync(command, args, { env, encoding: 'utf8' })
  if (status !== 0) throw error ?? new Error(`${command} failed: ${stderr}`)
  return (performance.now() - start) / 1000
}

/** The whole command, from its start to its last raster. */
function kupol(...args: string[]): number {
  writeFileSync(peaks, '')
  const probe = new URL('peak-probe.js', import.meta.url).href
  const env = { ...process.env, NODE_OPTIONS: `--import=${probe}`, KUPOL_BENCH_PEAKS: peaks }
  return secondsOf(
    process.execPath,
    ['scripts/kupol.js', 'city', 'add', 'bench', ...args, '--data', folder],
    env,
  )
}

function ogr2ogr(pbf: string): number {
  const out = join(folder, 'ogr.geojson')
  return sum(
    ['points', 'lines', 'multipolygons'].map((layer) => {
      rmSync(out, { force: true })
      return secondsOf('ogr2ogr', ['-q', '-f', 'GeoJSON', out, pbf, layer])
    }),
  )
}

/** Runs the two in turns, so that a drift in the machine's speed hits both. */
function compare(label: string, target: string, ours: () => number, baseline: () => number): void {
  const rounds = times(ROUNDS, () => [baseline(), ours()])
  const [base = NaN, own = NaN] = [0, 1].map((side) =>
    quantile(
      rounds.map((round) => round[side] ?? NaN),
      0.5,
    ),
  )
  console.log(
    row(label, target, `${format(own / base, 1)}× (${format(own, 1)} s over ${format(base, 1)} s)`),
  )
}

/** Of the last import. */
function printPeak(label: string): void {
  const peak = sum(readFileSync(peaks, 'utf8').split('\n').map(Number))
  console.log(row(`Peak memory for ${label}`, '< 2 GB', `${format(peak / 1e9, 2)} GB`))
}

try {
  console.log(`${row('Import', 'Target', 'Measured')}\n${row('---', '---', '--:')}`)
  const { KUPOL_SAMPLES: samples } = process.env
  if (samples && spawnSync('ogr2ogr', ['--version']).status === 0) {
    const pbf = join(samples, 'chicago-loop', 'source.osm.pbf')
    compare(
      'Chicago from PBF, over ogr2ogr',
      '≤ 10×',
      () => kupol(pbf, '--bbox', CHICAGO_BOX),
      () => ogr2ogr(pbf),
    )
  } else {
    console.log(row('Chicago from PBF, over ogr2ogr', '≤ 10×', 'needs KUPOL_SAMPLES and ogr2ogr'))
  }

  const pathOf = (size: number): string => join(folder, `${size}.geojson`)
  for (const size of [SMALL, LARGE]) writeFileSync(pathOf(size), gridCity(size))
  compare(
    `${format(LARGE)} buildings, over ${format(SMALL)}`,
    '≤ 12×',
    () => kupol(pathOf(LARGE)),
    () => kupol(pathOf(SMALL)),
  )
  printPeak(`${format(LARGE)} buildings`)
  const { size } = statSync(join(folder, 'cities', 'bench', 'tiles.bin'))
  console.log(row(`Mesh of ${format(LARGE)} buildings`, '≤ 15 MB', `${format(size / 1e6, 1)} MB`))

  for (const cells of [FEW_CELLS, MANY_CELLS]) {
    writeFileSync(join(folder, `${cells}.asc`), gridHills(SMALL, cells))
    writeFileSync(join(folder, `${cells}.prj`), WGS84)
  }
  const onHills = (cells: number): number => kupol(pathOf(SMALL), join(folder, `${cells}.asc`))
  compare(
    'With terrain, over without',
    '≤ 1.5×',
    () => onHills(FEW_CELLS),
    () => kupol(pathOf(SMALL)),
  )
  compare(
    `${format(MANY_CELLS)} elevation cells, over ${format(FEW_CELLS)}`,
    '≤ 12×',
    () => onHills(MANY_CELLS),
    () => onHills(FEW_CELLS),
  )
  printPeak(`${format(MANY_CELLS)} cells`)
} finally {
  rmSync(folder, { recursive: true, force: true })
}
