import type { TownTags } from '@/lib/city/town/site'
import type { Polyline } from '@/lib/geometry/line'

export interface StreetClass {
  width: number
  /** Metres from the middle of the street to the plots beside it. */
  setback: number
  /** The width of its pavements, where they reach to the houses. */
  pavement?: number
  tags: TownTags
  /** Metres from the middle of the street to its rows of trees. */
  treesAt?: number
}

export interface Street {
  line: Polyline
  type: StreetClass
  name?: string
  /** What its bridges over the river are called. */
  bridge?: string
}

const cobbled = (tags: TownTags): TownTags => ({ ...tags, surface: 'sett' })

const road = (highway: string, lanes: number, maxspeed: number): TownTags => ({
  highway,
  lanes,
  maxspeed,
  lit: 'yes',
})

export const STREETS = {
  boulevard: { width: 15, setback: 15, pavement: 7.5, treesAt: 11, tags: road('primary', 4, 50) },
  highway: { width: 14, setback: 13, treesAt: 10, tags: road('primary', 4, 60) },
  avenue: { width: 11, setback: 12, pavement: 6.5, treesAt: 8.5, tags: road('secondary', 2, 50) },
  collector: { width: 9, setback: 7.5, pavement: 3, tags: road('tertiary', 2, 40) },
  quay: { width: 8, setback: 6, tags: road('tertiary', 2, 30) },
  highStreet: { width: 8, setback: 6.5, tags: cobbled(road('residential', 2, 30)) },
  street: { width: 8, setback: 7.5, pavement: 3.5, tags: road('residential', 2, 30) },
  gardenStreet: { width: 5.5, setback: 4, pavement: 1.25, tags: road('residential', 2, 30) },
  lane: { width: 5.5, setback: 4.2, pavement: 1.5, tags: cobbled(road('living_street', 1, 10)) },
  yardRoad: { width: 7, setback: 5.5, tags: road('service', 2, 30) },
  track: { width: 3.5, setback: 3, tags: { highway: 'service', lit: 'no' } },
  walk: {
    width: 5,
    setback: 4,
    tags: { highway: 'footway', lit: 'yes', surface: 'paving_stones' },
  },
  path: { width: 2.5, setback: 2, tags: { highway: 'path' } },
} satisfies Record<string, StreetClass>

/** A street is smoothed through its points, and loses whatever overshoots its last junction. */
interface PlannedStreet {
  name: string
  type: StreetClass
  through: Polyline
  /** Without a bridge, a street stops at the water. */
  bridge?: string
  /** Ruled from point to point instead of smoothed. */
  straight?: boolean
}

const { avenue, boulevard, collector, highStreet, highway, walk, yardRoad } = STREETS

/** This street follows the old town wall, which had a bastion at each corner. */
// prettier-ignore
export const WALL_STREET: PlannedStreet = {
  name: 'Vallgatan', type: highStreet, straight: true,
  through: [[-362, -20], [-325, 150], [-190, 300], [-45, 338], [115, 332], [250, 228], [315, 88],
    [305, -62], [280, -205]],
}

// prettier-ignore
export const RING_BOULEVARD: PlannedStreet = {
  name: 'Esplanaden', type: boulevard, bridge: 'Esplanadbron', straight: true,
  through: [[-480, 70], [-468, 215], [-360, 344], [-265, 455], [-180, 460], [40, 472], [190, 480],
    [270, 410], [430, 270], [445, 20], [440, -115], [385, -360], [215, -530], [-20, -560],
    [-215, -545], [-430, -330], [-500, -120], [-480, 70]],
}

// prettier-ignore
export const MAIN_STREETS: PlannedStreet[] = [
  WALL_STREET,
  RING_BOULEVARD,
  { name: 'Storgatan', type: highStreet, bridge: 'Slottsbron',
    through: [[-20, -560], [-38, -430], [-48, -320], [-52, -200], [-72, -115], [-62, -30],
      [-48, 60], [-40, 150], [-5, 240], [35, 340], [40, 472]] },
  { name: 'Västerlånggatan', type: highStreet,
    through: [[-360, 344], [-250, 235], [-195, 150], [-120, 95], [-48, 60]] },
  { name: 'Österlånggatan', type: highStreet,
    through: [[-62, -30], [30, -48], [120, -32], [210, -20], [308, 10], [445, 20]] },
  { name: 'Smedjegatan', type: highStreet,
    through: [[-40, 150], [45, 165], [120, 205], [185, 280], [270, 410]] },
  { name: 'Brogatan', type: highStreet, bridge: 'Gamla bron',
    through: [[-430, -330], [-350, -240], [-245, -150], [-170, -75], [-62, -30]] },
  { name: 'Färjegränd', type: walk, bridge: 'Färjespången',
    through: [[210, -20], [222, -110], [275, -215], [330, -320], [385, -360]] },
  { name: 'Söderleden', type: avenue, through: [[-20, -560], [-45, -720], [-130, -930]] },
  { name: 'Landsvägen', type: highway,
    through: [[-430, -330], [-660, -480], [-900, -590], [-1230, -790]] },
  { name: 'Västra allén', type: avenue,
    through: [[-500, -120], [-760, -130], [-1000, -50], [-1230, -20]] },
  { name: 'Bergsvägen', type: avenue,
    through: [[-360, 344], [-530, 480], [-690, 680], [-790, 930]] },
  { name: 'Norrleden', type: highway, through: [[270, 410], [370, 590], [450, 760], [480, 930]] },
  { name: 'Hamnleden', type: highway, through: [[445, 20], [720, 50], [960, 120], [1230, 140]] },
  { name: 'Kvarnvägen', type: collector, bridge: 'Kvarnbron',
    through: [[-520, -930], [-590, -690], [-660, -480], [-745, -300], [-760, -130], [-745, 70],
      [-690, 290], [-530, 480]] },
  { name: 'Järnvägsgatan', type: avenue,
    through: [[-530, 480], [-370, 535], [-170, 565], [40, 572], [220, 575], [370, 590]] },
  { name: 'Stationsgatan', type: boulevard, through: [[40, 472], [40, 572]] },
  { name: 'Östra allén', type: avenue,
    through: [[720, 50], [745, 250], [700, 440], [560, 545], [370, 590]] },
  { name: 'Åsvägen', type: collector,
    through: [[745, 250], [900, 370], [985, 560], [1000, 740], [1080, 930]] },
  { name: 'Höjdvägen', type: collector,
    through: [[-690, 680], [-480, 775], [-200, 790], [120, 775], [450, 760], [730, 790],
      [1000, 740]] },
  { name: 'Kyrkvägen', type: collector,
    through: [[-180, 460], [-225, 620], [-200, 790], [-230, 930]] },
  { name: 'Hagavägen', type: collector, bridge: 'Hagabron',
    through: [[-900, -590], [-985, -330], [-1000, -50], [-1040, 170], [-985, 295], [-890, 335],
      [-690, 290]] },
  { name: 'Ängsvägen', type: collector,
    through: [[-590, -690], [-330, -745], [-45, -720], [200, -745], [385, -700]] },
  { name: 'Varvsgatan', type: collector,
    through: [[385, -360], [372, -520], [385, -700], [350, -930]] },
  { name: 'Magasinsgatan', type: yardRoad,
    through: [[420, -72], [720, -90], [960, -50], [1230, -70]] },
]

// prettier-ignore
export const RAILWAY: Polyline = [
  [-1240, 760], [-950, 715], [-650, 590], [-400, 625], [-170, 652], [40, 655], [250, 658],
  [520, 668], [820, 610], [1240, 430],
]
