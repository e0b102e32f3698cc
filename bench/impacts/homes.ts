import { join } from 'node:path'
import { format } from '@/bench/report'
import { homes } from '@/lib/city/impacts/homes'
import { boxOfFrame } from '@/lib/city/model/map-frame'
import { NO_FLOOD } from '@/lib/protocol/plan'
import { POPULATION_GRID, runTool, type CheckRow, type Subject } from './subject'

/** GDAL reads the grid by itself, and counts each cell by how much of it is on the map. */
export function check({ survey, layout }: Subject, samples: string): CheckRow[] {
  const path = join(samples, POPULATION_GRID)
  const [, layer] = /^1: (\S+)/m.exec(runTool('ogrinfo', ['-q', path]).stdout) ?? []
  const { minX, minZ, maxX, maxZ } = boxOfFrame(survey.city.frame)
  const cell = 'ST_Transform(geom, 4326)'
  const onMap = `ST_Area(ST_Intersection(${cell}, BuildMbr(${minX}, ${minZ}, ${maxX}, ${maxZ}, 4326)))`
  const sql = `SELECT SUM(population * ${onMap} / ST_Area(${cell})) AS total FROM "${layer}"`
  const { stdout } = runTool('ogrinfo', ['-q', '-dialect', 'INDIRECT_SQLITE', '-sql', sql, path])
  const theirs = Number(/total \(\w+\) = (\S+)/.exec(stdout)?.[1])
  const ours = homes.assess(layout).figure(NO_FLOOD)
  return [
    {
      check: "Residents, over the population grid's sum on the map",
      target: '100%',
      measured: `${format((100 * ours) / theirs, 2)}% (${format(ours)} and ${format(theirs)})`,
    },
  ]
}
