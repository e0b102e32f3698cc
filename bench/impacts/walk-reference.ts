import { execFile } from 'node:child_process'
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { promisify } from 'node:util'
import * as z from 'zod'
import type { CityModel, Way } from '@/lib/city/model/city-model'
import { isWalkable } from '@/lib/city/model/ways'
import { subdivide } from '@/lib/geometry/line'
import { at } from '@/lib/geometry/lists'
import { mix } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { closed } from '@/lib/geometry/polygon'

const STEP_M = 4

/** The minutes that networkx gives every few metres of the outdoor ways that lead to a stop. */
export async function timesByNetworkx(
  { ways, tunnels = [], stops, terrain, areas }: CityModel,
  folder: string,
): Promise<{ place: PlanePoint; minutes: number }[]> {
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
  await writeFile(file, JSON.stringify({ ways: lines, stops, places }))
  const { stdout } = await promisify(execFile)(
    '/usr/bin/python3',
    ['bench/impacts/walk.py', file],
    {
      maxBuffer: 2 ** 28,
    },
  )
  const times = z.array(z.number().nullable()).parse(JSON.parse(stdout))
  return times.flatMap((minutes, index) =>
    minutes === null ? [] : { place: at(places, index), minutes },
  )
}
