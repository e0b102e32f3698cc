import { boxOfFrame, projection, type MapFrame } from '@/lib/city/model/map-frame'
import type { SystemClues } from '@/lib/city/read/rasters/place-rasters'
import type { Scratch } from '@/lib/city/read/scratch'
import type { PopulationCell } from '@/lib/city/source'
import { plainName } from '@/lib/city/wording'
import { boxAround, boxesMeet } from '@/lib/geometry/box'
import type { PlanePoint } from '@/lib/geometry/point'
import { ringArea } from '@/lib/geometry/polygon'

const DENSITY = /(^| )(dens\w*|pd|per km2?|km2|dichte|tathet)( |$)/

export interface PopulationOrder extends SystemClues {
  /** The field that has the residents. */
  field?: string
  scratch: Scratch
}

export interface PopulationGrid {
  name: string
  cells: PopulationCell[]
  /** Where it lies, if that is not on the map. */
  miss?: string
}

export const isDensity = (name: string): boolean => DENSITY.test(plainName(name))

export function squareKm(outline: PlanePoint[], frame: MapFrame): number {
  return outline.length < 3 ? 0 : Math.abs(ringArea(outline.map(projection(frame)))) / 1e6
}

export function onMap(cells: PopulationCell[], frame: MapFrame): PopulationCell[] {
  const map = boxOfFrame(frame)
  return cells.filter(({ outline }) => boxesMeet(boxAround(outline), map))
}
