import { join } from 'node:path'
import { prepareDataset } from '../datasets/prepare-dataset'
import { projection } from '../model/map-frame'
import { sharp } from '../raster/sharp'
import { Scratch } from '../read/scratch'
import { scratchFolder } from './features'
import { folderOf } from './files'
import { pixelAt } from './probes'
import { FRAME, position } from './rasters'

export const CITY = { ...FRAME, title: 'Stockholm', unplaced: false }
export const [LOW, HIGH, CLEAR] = [
  [63, 60, 187, 255],
  [255, 240, 138, 255],
  [0, 0, 0, 0],
]

/** Prepares the first of some files. */
export async function prepare(files, options = {}, city = CITY) {
  const report = { read: [], warnings: [] }
  const path = join(folderOf(files), Object.keys(files)[0])
  const prepared = await prepareDataset(
    { path, city, title: 'Data', options, report },
    new Scratch(scratchFolder()),
  )
  const labels = prepared.legend?.stops.map(({ label }) => label)
  async function colorsAt(...places) {
    const { data, info } = await sharp(prepared.content).raw().toBuffer({ resolveWithObject: true })
    return places.map((place) =>
      pixelAt({ ...info, data }, city, ...projection(city)(position(...place))),
    )
  }
  return { ...prepared, labels, colorsAt, said: [...report.read, ...report.warnings].join('\n') }
}
