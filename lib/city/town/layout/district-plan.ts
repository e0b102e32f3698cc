import type { PlanePoint } from '@/lib/geometry/point'

export type DistrictKind =
  | 'oldTown'
  | 'ramparts'
  | 'tenements'
  | 'towers'
  | 'slabs'
  | 'gardens'
  | 'mills'
  | 'works'
  | 'docks'
  | 'park'
  | 'farms'
  | 'woods'
  | 'shore'
  | 'castle'
  | 'market'
  | 'cathedral'
  | 'station'
  | 'stadium'
  | 'cemetery'
  | 'concertHall'

/** A district takes the sector that holds its anchor, and unclaimed sectors nearby. */
export interface District {
  kind: DistrictKind
  anchor: PlanePoint
  /** The direction of its long streets, anticlockwise from east. */
  degrees: number
  name?: string
}

function district(kind: DistrictKind, anchor: PlanePoint, degrees = 0, name?: string): District {
  return { kind, anchor, degrees, name }
}

export const OLD_TOWN = district('oldTown', [0, 40], 0, 'Gamla staden')
export const RAMPARTS = district('ramparts', [-150, 390])

export const SHORE = district('shore', [0, 0])

/** A district of a set size, which streets fence off from the one around it. */
export interface Precinct extends District {
  size: [length: number, width: number]
}

export const PRECINCTS: Precinct[] = [
  { ...district('market', [-8, 12], -4, 'Stortorget'), size: [92, 100] },
  { ...district('cathedral', [118, 82], 6), size: [148, 92] },
  { ...district('station', [40, 612], 0), size: [210, 80] },
  { ...district('stadium', [-872, -215], -12), size: [200, 170] },
  { ...district('park', [-470, -560], -42, 'Lindparken'), size: [200, 150] },
  { ...district('park', [655, 150], 8, 'Östra parken'), size: [130, 150] },
  { ...district('cemetery', [-290, 715], 6, 'Norra kyrkogården'), size: [150, 120] },
]

export const DISTRICTS: District[] = [
  district('castle', [30, -320], 0, 'Slottsholmen'),
  district('oldTown', [-105, -305]),
  district('oldTown', [-420, -130], 0, 'Brohuvudet'),
  district('tenements', [-210, -420], -25),
  district('tenements', [170, -440], 22, 'Söderstrand'),
  district('tenements', [355, -285], 20),
  district('tenements', [-610, -20], 3),
  district('tenements', [-600, -280], 33, 'Västerstaden'),
  district('tenements', [-300, -620], -42, 'Lindhagen'),
  district('tenements', [160, -630], 10),
  district('tenements', [-560, 300], 52, 'Kvarnbacken'),
  district('tenements', [-340, 470], 30),
  district('tenements', [-80, 520], 2),
  district('towers', [210, 500], 0),
  district('towers', [500, 390], -32, 'Nya centrum'),
  district('tenements', [590, 130], 8, 'Österstaden'),
  district('tenements', [580, -30], 4),
  district('tenements', [120, 730], 0, 'Norrmalm'),
  district('mills', [-620, 165], 0, 'Kvarnstaden'),
  district('mills', [-810, 210], -50),
  district('works', [-370, 590], 8),
  district('works', [950, 20], 10),
  district('towers', [540, 610], -5),
  district('concertHall', [620, -140], 0),
  district('docks', [800, -125], 8, 'Frihamnen'),
  district('mills', [470, -530], 14, 'Gamla varvet'),
  district('slabs', [980, 260], 20, 'Solhöjden'),
  district('slabs', [820, 490], -25),
  district('slabs', [720, 720], 0),
  district('slabs', [-800, -420], 25, 'Ekängen'),
  district('slabs', [130, 840], 0),
  district('gardens', [-860, -20], -35),
  district('gardens', [-750, -680], 28, 'Trädgårdsstaden'),
  district('gardens', [-320, -820], 0),
  district('gardens', [130, -820], -5, 'Sjövik'),
  district('gardens', [-720, 470], -45, 'Björkhagen'),
  district('gardens', [-400, 700], 10),
  district('gardens', [-420, 850], 5),
  district('gardens', [-1060, -190], 90, 'Haga'),
  district('gardens', [-1100, 90], 10),
  district('gardens', [1090, 620], -20, 'Åsen'),
  district('gardens', [440, -810], 80),
  district('farms', [-1120, -520], 20),
  district('farms', [-980, -830], 30),
  district('farms', [-1110, 380], 0),
  district('woods', [-1000, 610], 0),
  district('woods', [-980, 830], 0, 'Storskogen'),
  district('woods', [760, 860], 0),
  district('woods', [1140, 810], 0),
]
