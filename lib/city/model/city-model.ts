import type { RgbaImage } from '@/lib/city/raster/picture'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import type { Polyline } from '@/lib/geometry/line'
import type { PlanePoint } from '@/lib/geometry/point'
import type { Polygon } from '@/lib/geometry/polygon'
import type { BuildingKind, Cladding } from '@/lib/protocol/finish'
import type { MapFrame } from './map-frame'

/** A city in metres, free of any file format. The mesh and the layers are derived from it alone. */
export interface CityModel {
  frame: MapFrame
  /** Without it, the city is flat. */
  terrain?: Terrain
  /** A building's index here is its number in the mesh and everywhere else. */
  buildings: Building[]
  /** Largest first, so that painting them in order leaves the small ones on top. */
  areas: Area[]
  waters: Water[]
  /** Centrelines, drawn in the direction of flow. */
  waterways: Polyline[]
  /** Roads, paths and tracks that are open to the sky. */
  ways: Way[]
  /** Tunnels, underpasses and indoor passages that one may walk in. They are never drawn. */
  tunnels?: Way[]
  decks: Deck[]
  /** Where ways cross water at ground level, on causeways and bridges too short for a deck. */
  flatCrossings: Crossing[]
  trees: Tree[]
  lamps: PlanePoint[]
  stops: PlanePoint[]
  /** The cells of a population grid, whole even where they reach past the map. */
  population?: { outline: PlanePoint[]; residents: number }[]
  /** An orthophoto that covers exactly the map. It is not stored with the model. */
  photo?: RgbaImage
  warnings: string[]
}

/** The conditioned ground, in true metres above sea level. */
export interface Terrain {
  /** Covers exactly the map. Under water it is the water's surface. */
  ground: HeightGrid
  /** Coarse, and reaches far past the map. On the map, its posts have the height of `ground`. */
  surroundings: HeightGrid
  /** The posts of `surroundings`: over 0.5 on sea or lake, and under it on land. */
  openWater: HeightGrid
  /** Of `ground`. */
  lowestM: number
  highestM: number
  /** The cell size of the elevation model. */
  cellM: number
  /** How many times taller the hills are drawn. */
  exaggeration: number
}

export interface Building extends BuildingForm {
  /** The source's own id, or else its place on Earth. It is the same at each import. */
  id: string
  /** Metres above sea level that its heights count from. It is 0 in a flat city. */
  floor: number
  /** How much of its floor area is dwellings, from 0 to 1. An estimate. */
  dwellingShare: number
  /** Only where the data says. */
  storeys?: number
  kind?: BuildingKind
  /** It holds for each part that says nothing else. */
  claddings?: Claddings
}

export type Claddings = Partial<Record<'walls' | 'roofs', Cladding>>

export interface BuildingForm {
  outline: Polygon[]
  solids: Solid[]
  /** Its real shape, if a 3D model gave one. The solids then only stand in for it on the layers. */
  shells?: Shell[]
}

export interface Shell {
  /** Packed, with x east, y up from the floor and z south. */
  facets: Float64Array
  eaves: number
  /** It stands on the ground, and not on another part. */
  isGrounded: boolean
}

/** A footprint with walls from `base` to `eaves`, and a roof from there to `top`. */
export interface Solid {
  footprint: Polygon
  base: number
  eaves: number
  top: number
  roof: RoofStyle
  hasWindows: boolean
  claddings?: Claddings
}

export type RoofShape =
  | 'flat'
  | 'gabled'
  | 'gambrel'
  | 'round'
  | 'hipped'
  | 'half-hipped'
  | 'mansard'
  | 'skillion'
  | 'pyramidal'
  | 'dome'
  | 'onion'

export interface RoofStyle {
  shape: RoofShape
  /** Whether the ridge runs along the footprint's short side. */
  across: boolean
  /** The way that the roof slopes down, as a unit vector. */
  downhill?: PlanePoint
}

export type GreenKind = 'park' | 'grass' | 'garden' | 'wood' | 'pitch'
export type AreaKind =
  | GreenKind
  | 'farmland'
  | 'sand'
  | 'residential'
  | 'commercial'
  | 'industrial'
  | 'civic'
  | 'railway'
  | 'parking'
  | 'plaza'
  | 'roadway'
  | 'pier'

export interface Area {
  kind: AreaKind
  polygon: Polygon
  /** Closed to the public, as a garden may be. */
  isPrivate?: boolean
}

export interface Water {
  polygon: Polygon
  /** A lake, harbour or sea, which has no current even where a river's centreline crosses it. */
  isStill: boolean
  /** Only where the data says that it is one of these. */
  body?: 'sea' | 'river'
}

export type RoadKind = 'motorway' | 'primary' | 'secondary' | 'tertiary' | 'street' | 'service'
export type WayKind = RoadKind | 'pedestrian' | 'path' | 'sidewalk' | 'crossing' | 'rail' | 'tram'

export interface Way {
  kind: WayKind
  line: Polyline
  width: number
  isBridge: boolean
  /** Of a bridge on terrain: metres above sea level at each point of its line. */
  heights?: number[]
  isLit: boolean
  /** OpenStreetMap's `layer`, which says what lies over what. Without it, 0. */
  layer?: number
  /** Whether one may walk here, if that is not as usual for its kind. Ask `isWalkable`. */
  foot?: boolean
  /** Without it, asphalt on a road and paving elsewhere. */
  surface?: 'asphalt' | 'paving' | 'cobbles' | 'gravel'
  /** The width of a road's pavements, where the data says. It may be 0. */
  pavement?: number
  /** A crossing without stripes, or a road without lines. */
  isUnmarked?: boolean
  /** Those of a road's points that are marked crossings. */
  zebras?: PlanePoint[]
  /** Only roads have it. A one-way road is drawn in its direction. */
  traffic?: { lanes: number; speedKmh: number; isOneWay: boolean }
}

/** The stretch of a way that spans water. */
export interface Crossing {
  line: Polyline
  width: number
}

/** The deck of a bridge, which may carry several ways. */
export interface Deck extends Crossing {
  /** At each point of its line: metres above sea level, or above the ground of a flat city. */
  heights: number[]
  /** Metres along its line. */
  piers: number[]
}

export interface Tree {
  at: PlanePoint
  height: number
  radius: number
}
