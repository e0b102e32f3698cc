import { MAP_ASPECT, type MapFrame } from '@/lib/city/model/map-frame'
import { HeightGrid, type GridShape } from '@/lib/geometry/height-grid'

/** One elevation model, in however many files. */
export interface GroundModel {
  /** For messages. */
  name: string
  /** Its form, such as "in EPSG:3006". */
  about: string
  cellM: number
  /** Where models overlap, the one with the lowest wins. It is mostly the cell size. */
  rank: number
  /** The length in metres of the unit of its heights, if that is known. */
  unitM?: number
  /** What suggests feet, where the unit is not known. */
  signOfFeet?: string
  /** It has the tops of buildings and trees. */
  isSurface?: boolean
  /** Nothing says that its values are heights. */
  isGuess?: boolean
  /** Its heights at some posts, in its own unit, and NaN where it has none. */
  heightsOn(posts: PostGrid): Promise<HeightGrid>
  /** What was mended while it was read. */
  remarks?(): string[]
}

/** Posts over a map and around it. Their frame reaches to the outermost ones. */
export interface PostGrid extends GridShape {
  frame: MapFrame
  /** They are for the land beyond the map, where not everything needs to be read. */
  areFar: boolean
}

export function postsOver(
  map: MapFrame,
  marginM: number,
  spacingM: number,
  areFar = false,
): PostGrid {
  const count = (lengthM: number): number => 2 * Math.ceil((lengthM / 2 + marginM) / spacingM) + 1
  const [columns, rows] = [count(map.widthM), count(map.widthM / MAP_ASPECT)]
  const frame = { ...map, widthM: (columns - 1) * spacingM, heightM: (rows - 1) * spacingM }
  return { columns, rows, spacingM, frame, areFar }
}

export function noHeights(posts: GridShape): HeightGrid {
  const grid = new HeightGrid(posts)
  grid.heights.fill(NaN)
  return grid
}
