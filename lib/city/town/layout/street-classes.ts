import type { Line } from '@/lib/city/geometry/line'
import type { Tags } from '@/lib/city/town/site'

export interface StreetClass {
  width: number
  /** Metres from the middle of the street to the plots beside it. */
  setback: number
  tags: Tags
  /** Metres from the middle of the street to its rows of trees. */
  treesAt?: number
}

export interface Street {
  line: Line
  type: StreetClass
  name?: string
  /** What its bridges over the river are called. */
  bridge?: string
}

const road = (highway: string, lanes: number, maxspeed: number): Tags => ({
  highway,
  lanes,
  maxspeed,
  lit: 'yes',
})

export const STREETS = {
  boulevard: { width: 15, setback: 15, treesAt: 11, tags: road('primary', 4, 50) },
  highway: { width: 14, setback: 13, treesAt: 10, tags: road('primary', 4, 60) },
  avenue: { width: 11, setback: 12, treesAt: 8.5, tags: road('secondary', 2, 50) },
  collector: { width: 9, setback: 7.5, tags: road('tertiary', 2, 40) },
  quay: { width: 8, setback: 6, tags: road('tertiary', 2, 30) },
  highStreet: { width: 8, setback: 6.5, tags: road('residential', 2, 30) },
  street: { width: 8, setback: 7.5, tags: road('residential', 2, 30) },
  gardenStreet: { width: 5.5, setback: 4, tags: road('residential', 2, 30) },
  lane: { width: 5.5, setback: 4.2, tags: road('living_street', 1, 10) },
  yardRoad: { width: 7, setback: 5.5, tags: road('service', 2, 30) },
  track: { width: 3.5, setback: 3, tags: { highway: 'service', lit: 'no' } },
  walk: { width: 5, setback: 4, tags: { highway: 'footway', lit: 'yes' } },
  path: { width: 2.5, setback: 2, tags: { highway: 'path' } },
} satisfies Record<string, StreetClass>
