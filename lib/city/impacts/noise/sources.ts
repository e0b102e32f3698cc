import type { CityModel, Way } from '@/lib/city/model/city-model'
import { edgesOf } from '@/lib/city/model/map-frame'
import type { Grid } from '@/lib/city/raster/grid'
import { boxHolds } from '@/lib/geometry/box'
import { at, pairs } from '@/lib/geometry/lists'
import { mix } from '@/lib/geometry/numbers'
import { between, distance, type PlanePoint } from '@/lib/geometry/point'
import { flowOn, powerPerMetre, type TrafficFlow } from './emission'

/** Above the road. CNOSSOS-EU has 0.05 m, at which every bump in the heights would be a screen. */
const SOURCE_HEIGHT_M = 0.5
const SAMPLES_IN_CELL = 6

/** `heights` are those of a bridge. */
interface NoisyRoad extends Pick<Way, 'line' | 'heights'> {
  flow: TrafficFlow
}

/** The traffic in one cell, as a point at the middle of its power. */
export interface NoiseSource {
  cell: number
  x: number
  z: number
  /** Above sea level. */
  heightM: number
  power: number
  /** The power per metre of the loudest road in the cell. */
  loudest: number
}

export function noisyRoads({ ways }: CityModel): NoisyRoad[] {
  return ways.flatMap((way) => {
    const flow = flowOn(way)
    return flow ? { ...way, flow } : []
  })
}

/** In the order of their cells. */
export function sourcesOf(roads: readonly NoisyRoad[], ground: Grid): NoiseSource[] {
  const edges = edgesOf(ground.frame)
  const sources = new Map<number, NoiseSource>()
  const add = (place: PlanePoint, deckM: number, perMetre: number, lengthM: number): void => {
    const [x, z] = place
    const cell = ground.cellAt(place)
    let source = sources.get(cell)
    if (!source) sources.set(cell, (source = { cell, x, z, heightM: 0, power: 0, loudest: 0 }))
    source.power += perMetre * lengthM
    const share = (perMetre * lengthM) / source.power
    source.x = mix(source.x, x, share)
    source.z = mix(source.z, z, share)
    source.heightM = mix(source.heightM, Math.max(deckM, ground.get(cell)) + SOURCE_HEIGHT_M, share)
    source.loudest = Math.max(source.loudest, perMetre)
  }

  for (const { line, heights, flow } of roads) {
    const perMetre = powerPerMetre(flow)
    pairs(line).forEach(([from, to], index) => {
      const samples = Math.ceil((SAMPLES_IN_CELL * distance(from, to)) / ground.cellM)
      for (let sample = 0; sample < samples; sample++) {
        const share = (sample + 0.5) / samples
        const place = between(from, to, share)
        const deckM = heights ? mix(at(heights, index), at(heights, index + 1), share) : -Infinity
        if (boxHolds(edges, place)) add(place, deckM, perMetre, distance(from, to) / samples)
      }
    })
  }
  return [...sources.values()].sort((a, b) => a.cell - b.cell)
}
