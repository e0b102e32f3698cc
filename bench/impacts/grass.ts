import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { encodeGeoTiff } from '@/lib/city/impacts/maps/geotiff'
import type { Grid } from '@/lib/city/raster/grid'
import { runTool, type Subject } from './subject'

const NO_VALUE = -9999

/**
 * Runs a GRASS command on some maps, which reach it as the GeoTIFFs that users get. The command
 * writes the map `result`. `seconds` is the processor's time for the command alone.
 */
export async function inGrass(
  { survey, folder }: Subject,
  inputs: Record<string, Grid>,
  command: string,
): Promise<{ result: Grid; seconds: number }> {
  const fileOf = (name: string): string => join(folder, `${name}.tif`)
  for (const [name, grid] of Object.entries(inputs)) {
    writeFileSync(fileOf(name), await encodeGeoTiff(grid))
  }
  const names = Object.keys(inputs)
  const out = join(folder, 'result.bin')
  const script = [
    'set -e',
    'export LC_ALL=C',
    ...names.map((name) => `r.in.gdal --quiet input='${fileOf(name)}' output=${name}`),
    `g.region raster=${names[0]}`,
    "TIMEFORMAT='seconds %U %S'",
    `time ${command}`,
    "r.mapcalc --quiet 'floats = float(result)'",
    `r.out.bin --quiet -f input=floats output='${out}' null=${NO_VALUE} --overwrite`,
  ].join('\n')
  const { stderr } = runTool('grass', [
    '--tmp-location',
    fileOf(names[0] ?? ''),
    '--exec',
    'bash',
    '-c',
    script,
  ])

  const [, user, system] = /seconds ([\d.]+) ([\d.]+)/.exec(stderr) ?? []
  const values = new Float32Array(new Uint8Array(readFileSync(out)).buffer)
  const result = survey.ground.map((_, cell) =>
    values[cell] === NO_VALUE ? NaN : (values[cell] ?? NaN),
  )
  return { result, seconds: Number(user) + Number(system) }
}
