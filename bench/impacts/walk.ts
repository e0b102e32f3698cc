import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import * as z from 'zod'
import { format } from '@/bench/report'
import { walk } from '@/lib/city/impacts/walk/model'
import type { CityModel, Way } from '@/lib/city/model/city-model'
import { isWalkable } from '@/lib/city/model/ways'
import { subdivide } from '@/lib/geometry/line'
import { at } from '@/lib/geometry/lists'
import { mix, quantile, sum } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { closed } from '@/lib/geometry/polygon'
import { NO_FLOOD } from '@/lib/protocol/plan'
import { percent, runTool, type CheckRow, type Subject } from './subject'

const STEP_M = 4
/** Nearer than this, one cell is more than 5% of the walk. */
const SHORTEST_MINUTES = 1

/** networkx joins ways only where they share a point, and knows no cells and no open ground. */
export function check({ survey, layout, folder }: Subject): CheckRow[] {
  if (survey.city.stops.length === 0) return []
  const map = walk.assess(layout).map(NO_FLOOD)
  const walks = timesByNetworkx(survey.city, folder)
    .map(({ place, minutes }) => ({ ours: map.get(map.cellAt(place)), theirs: minutes }))
    .filter(({ ours, theirs }) => theirs >= SHORTEST_MINUTES && !Number.isNaN(ours))
  const apart = walks.map(({ ours, theirs }) => Math.abs(ours / theirs - 1))
  const ratio = sum(walks.map(({ ours }) => ours)) / sum(walks.map(({ theirs }) => theirs))
  const close = apart.filter((share) => share <= 0.05).length / apart.length
  return [
    {
      check: 'Walking times, apart from those of networkx',
      target: '≤ 5%',
      measured: `A median of ${percent(quantile(apart, 0.5))}, and ${percent(Math.abs(ratio - 1))} in the mean (${percent(close)} of ${format(apart.length)} places within 5%)`,
    },
  ]
}

/** The minutes that networkx gives every few metres of the outdoor ways that lead to a stop. */
function timesByNetworkx(
  { ways, tunnels = [], stops, terrain, areas }: CityModel,
  folder: string,
): { place: PlanePoint; minutes: number }[] {
  const groundAt = (point: PlanePoint): number => terrain?.ground.heightAt(...point) ?? 0
  const withHeights = ({ line }: Pick<Way, 'line'>, isSpan: boolean): number[][] =>
    subdivide(line, STEP_M).map((point, index, { length }) => {
      const evenM = mix(groundAt(at(line, 0)), groundAt(at(line, -1)), index / (length - 1))
      return [...point, isSpan ? evenM : groundAt(point)]
    })
  const outdoors = ways.filter(isWalkable)
  const places = outdoors.flatMap(({ line }) => subdivide(line, STEP_M))
  const lines = [
    ...outdoors.map((way) => withHeights(way, way.isBridge)),
    ...tunnels.map((way) => withHeights(way, true)),
    ...areas
      .filter(({ kind }) => kind === 'plaza')
      .map(({ polygon }) => withHeights({ line: closed(polygon[0]) }, false)),
  ]
  const file = join(folder, 'ways.json')
  writeFileSync(file, JSON.stringify({ ways: lines, stops, places }))
  const { stdout } = runTool('/usr/bin/python3', ['bench/impacts/walk.py', file])
  const times = z.array(z.number().nullable()).parse(JSON.parse(stdout))
  return times.flatMap((minutes, index) =>
    minutes === null ? [] : { place: at(places, index), minutes },
  )
}
