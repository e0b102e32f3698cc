// A plain 3D model does not say what its triangles are, so their shapes must. Here z is up.
import { THEMES, type Theme } from '@/lib/city/read/themes'
import {
  boxArea,
  boxAround,
  BoxIndex,
  cornersOf,
  middleOf,
  shareWithin,
  type BoundingBox,
} from '@/lib/geometry/box'
import { addTo, sortedBy } from '@/lib/geometry/lists'
import { highest, least, sum } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { areaVector, type Facet, type Vertex } from '@/lib/geometry/space'
import type { Attributes } from './attributes'
import { isWall } from './faces'

/** Triangles of one material. Corners in the same place are the same object throughout a mesh. */
export interface Patch {
  facets: Facet[]
  /** What its name says that it is, unless that is a building. */
  theme: Theme | undefined
  /** What its colour suggests, should it lie flat. */
  look: Theme
  /** What the file says about the thing that it is a part of. Each thing has one such object. */
  feature?: Attributes
}

interface MeshBuilding {
  parts: Facet[][]
  /** Where the file marks it as one thing. Otherwise it is a guess. */
  feature?: Attributes
}

export interface ClassifiedPatches {
  buildings: MeshBuilding[]
  ground: Map<Theme, Facet[]>
  /** How many pieces stand up but are too thin for buildings. */
  clutter: number
}

interface ModelComponent {
  facets: Facet[]
  box: BoundingBox
  base: number
  top: number
  kind: 'building' | 'thin' | 'flat'
  feature?: Attributes
}

const LOWEST_BUILDING_M = 2
/** For what the file marks as one thing. A kerb or a slab of road is lower. */
const LOWEST_MARKED_M = 0.3
const HIGHEST_QUAY_M = 4
const THINNEST_BUILDING_M = 0.8
/** Walls run at least this share of the way round a building. A quay has less. */
const ENCLOSED = 0.35
const SMALLEST_TERRAIN_M2 = 5000
/** Among this many pieces, one that spans most of the model is its base, however thick it is. */
const CROWD = 10

export function classifyPatches(meshes: readonly Patch[][]): ClassifiedPatches {
  const features = new Map<Attributes, Facet[][]>()
  for (const { feature, theme, facets } of meshes.flat()) {
    if (feature && !theme) addTo(features, feature, facets)
  }
  // Some files mark each wall as a thing of its own, and some the whole of a tile as one.
  const isOneAtMost = ({ facets }: ModelComponent): boolean =>
    byShape([[{ facets, theme: undefined, look: THEMES.ground }]]).buildings.length <= 1
  const marked = [...features]
    .map(([feature, patches]) => ({ ...measure(patches.flat(), LOWEST_MARKED_M), feature }))
    .filter(({ kind, facets }) => kind === 'building' && !facets.every(isWall))
    .filter((piece) => features.size > 1 || isOneAtMost(piece))
  const taken = new Set(marked.map(({ feature }) => feature))
  const isLeft = ({ feature, theme }: Patch): boolean => !feature || !!theme || !taken.has(feature)
  return byShape(
    meshes.map((patches) => patches.filter(isLeft)),
    marked,
  )
}

/** `marked` are known to be buildings, or parts of one. */
function byShape(meshes: readonly Patch[][], marked: ModelComponent[] = []): ClassifiedPatches {
  const ground = new Map<Theme, Facet[]>()
  const looks = new Map<Facet, Theme>()
  for (const { facets, theme, look } of meshes.flat()) {
    for (const facet of facets) looks.set(facet, theme ?? look)
  }
  function lay(facets: readonly Facet[]): void {
    for (const facet of facets) {
      const theme = looks.get(facet)
      if (theme) addTo(ground, theme, facet)
    }
  }

  const pieces = meshes.flatMap((patches) => {
    lay(patches.filter((patch) => patch.theme).flatMap((patch) => patch.facets))
    const unnamed = patches.filter((patch) => !patch.theme).flatMap((patch) => patch.facets)
    const terrain = new Set(connected(unnamed).flatMap(terrainIn))
    lay([...terrain])
    return connected(unnamed.filter((facet) => !terrain.has(facet))).map((facets) =>
      measure(facets),
    )
  })

  const whole = boxAround(pieces.flatMap(({ box }) => cornersOf(box)))
  const isBase = ({ box }: ModelComponent): boolean =>
    pieces.length > CROWD && boxArea(box) > Math.max(boxArea(whole) / 2, SMALLEST_TERRAIN_M2)
  for (const piece of pieces.filter(isBase)) piece.kind = 'flat'

  // Lowest first, so that a roof, a tower or a chimney finds the building that it stands on.
  const standing = new BoxIndex<ModelComponent & { parts: Facet[][] }>([], (piece) => piece.box)
  const buildings: MeshBuilding[] = []
  let clutter = 0
  for (const piece of sortedBy([...marked, ...pieces], ({ base }) => base)) {
    const below = standing.near([middleOf(piece.box)]).find((other) => standsOn(piece, other))
    const parts = below?.parts ?? (piece.kind === 'building' ? [] : undefined)
    if (!parts && piece.kind === 'thin') clutter++
    if (!parts && piece.kind === 'flat') lay(piece.facets)
    if (!parts) continue
    if (!below) buildings.push({ parts, feature: piece.feature })
    parts.push(piece.facets)
    standing.add({ ...piece, parts })
  }
  return {
    buildings: buildings.map((each) => ({ ...each, parts: joinBareWalls(each.parts) })),
    ground,
    clutter,
  }
}

function standsOn({ base, box, feature }: ModelComponent, other: ModelComponent): boolean {
  // What the file marks apart may be a neighbour up the hill, unless it sits right on the other.
  if (feature && (shareWithin(box, other.box) < 0.9 || base > other.top + LOWEST_MARKED_M))
    return false
  const middle = Math.max(other.base + LOWEST_BUILDING_M, (other.base + other.top) / 2)
  return base >= middle && base < other.top + LOWEST_BUILDING_M
}

/** Walls and a roof that were separate meshes are one part. */
function joinBareWalls(parts: Facet[][]): Facet[][] {
  return parts.some((part) => part.every(isWall)) ? [parts.flat()] : parts
}

const areaOf = (facets: readonly Facet[]): number =>
  sum(facets.map((facet) => Math.hypot(...areaVector(facet))))

const heightsOf = (facets: readonly Facet[]): number[] => facets.flat().map(([, , z]) => z)

/** The mean height of a surface. */
const levelOf = (facets: readonly Facet[]): number =>
  sum(facets.map((facet) => areaOf([facet]) * sum(heightsOf([facet])))) / 3 / areaOf(facets)

/** Where buildings are welded to the ground, that is a wide surface with the walls above it. */
function terrainIn(facets: Facet[]): Facet[] {
  const walls = facets.filter(isWall)
  if (walls.length === 0) return []
  const wide = connected(facets.filter((facet) => !isWall(facet))).filter(
    (surface) => areaOf(surface) > SMALLEST_TERRAIN_M2,
  )
  return wide.filter((surface) => levelOf(surface) < levelOf(walls)).flat()
}

function measure(facets: Facet[], lowestM = LOWEST_BUILDING_M): ModelComponent {
  const walls = facets.filter(isWall)
  const [base, top] = [least(heightsOf(facets)), highest(heightsOf(facets))]
  const box = boxAround(facets.flat().map(([x, y]): PlanePoint => [x, y]))
  const wallHeight = highest(heightsOf(walls)) - base
  const around = areaOf(walls) / wallHeight
  const roofs = facets.filter((facet) => !isWall(facet) && least(heightsOf([facet])) > base)
  // Walls with no roof may have theirs in another mesh.
  const covered = roofs.length > 0 ? areaOf(roofs) : boxArea(box)

  const rise = (roofs.length > 0 ? levelOf(roofs) : top) - base
  const isEnclosed = around > ENCLOSED * 4 * Math.sqrt(covered)
  // A terraced house may have only its front and its back, but stands higher than a quay.
  const stands = isEnclosed ? rise >= lowestM : rise >= HIGHEST_QUAY_M && wallHeight > rise / 2
  const isThin = (2 * covered) / around < THINNEST_BUILDING_M
  return { facets, box, base, top, kind: stands ? (isThin ? 'thin' : 'building') : 'flat' }
}

/** Splits facets into the sets that share corners. */
function connected(facets: readonly Facet[]): Facet[][] {
  const around = new Map<Vertex, Facet[]>()
  for (const facet of facets) {
    for (const corner of facet) addTo(around, corner, facet)
  }
  const left = new Set(facets)
  const sets: Facet[][] = []
  for (const first of left) {
    const set = [first]
    left.delete(first)
    for (const facet of set) {
      for (const corner of facet) {
        for (const next of around.get(corner) ?? []) if (left.delete(next)) set.push(next)
        around.delete(corner)
      }
    }
    sets.push(set)
  }
  return sets
}
