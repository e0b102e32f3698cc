import type {
  Building,
  CityModel,
  Claddings,
  Shell,
  Solid,
  Terrain,
} from '@/lib/city/model/city-model'
import { isRoof, isWall } from '@/lib/city/model/shells'
import { footingOf, type Footing } from '@/lib/city/terrain/floors'
import { boxAround } from '@/lib/geometry/box'
import { addTo, at, pairs } from '@/lib/geometry/lists'
import { hashPlace, mix } from '@/lib/geometry/numbers'
import { direction, distance, dot, type PlanePoint } from '@/lib/geometry/point'
import { corners, triangulate, type Ring } from '@/lib/geometry/polygon'
import { areaVector, raised, unpack, type Vertex } from '@/lib/geometry/space'
import { packFinish } from '@/lib/protocol/finish'
import { addBridge } from './bridges'
import { MeshBuilder, type CityMesh, type Marking } from './mesh-builder'
import { plinthUnder } from './plinth'
import { shapeRoof } from './roofs/shape-roof'

/** A tile holds whole buildings and bridges from one square of the map, and not too many of them. */
const TILE = { sideM: 500, mostAcross: 16, mostVertices: 60_000 }

export function buildMesh(city: Pick<CityModel, 'buildings' | 'decks' | 'terrain'>): CityMesh {
  const { buildings, decks, terrain } = city
  const mesh = { roofs: new MeshBuilder(), walls: new MeshBuilder() }
  const pieces = [
    ...buildings.map((building, index) => ({
      place: cornerOf(building),
      add: () => addBuilding(mesh, building, index, terrain),
    })),
    ...decks.map((deck) => ({
      place: at(deck.line, 0),
      add: () => addBridge(mesh, deck, terrain),
    })),
  ]

  const { minX, minZ, maxX, maxZ } = boxAround(pieces.map(({ place }) => place))
  const side = Math.max(TILE.sideM, Math.max(maxX - minX, maxZ - minZ) / TILE.mostAcross)
  const squares = new Map<string, typeof pieces>()
  for (const piece of pieces) {
    addTo(squares, piece.place.map((metres) => Math.floor(metres / side)).join(), piece)
  }
  for (const square of squares.values()) {
    for (const piece of square) {
      piece.add()
      const isFull = mesh.roofs.verticesInTile + mesh.walls.verticesInTile > TILE.mostVertices
      if (isFull || piece === square.at(-1)) for (const each of Object.values(mesh)) each.endTile()
    }
  }
  return mesh
}

function cornerOf({ outline }: Building): PlanePoint {
  return outline[0]?.[0][0] ?? [0, 0]
}

function addBuilding(mesh: CityMesh, building: Building, index: number, terrain?: Terrain): void {
  const footing = footingOf(building, terrain)
  const seed = hashPlace(cornerOf(building))
  mesh.roofs.placement = mesh.walls.placement = [index, footing.floor]
  const clad = (own?: Claddings): void => {
    for (const name of ['roofs', 'walls'] as const) {
      const cladding = { ...building.claddings?.[name], ...own?.[name] }
      mesh[name].finish = packFinish({ kind: building.kind, ...cladding })
    }
  }
  clad()
  for (const shell of building.shells ?? []) addShell(mesh, shell, seed, footing)
  for (const solid of building.shells ? [] : building.solids) {
    clad(solid.claddings)
    addSolid(mesh, solid, seed, footing.foot - footing.floor)
  }
  mesh.roofs.finish = mesh.walls.finish = 0
}

/** The cosine of the sharpest bend that a wall's measure runs on around. */
const GENTLE_BEND = Math.cos(Math.PI / 6)

function addSolid({ roofs, walls }: CityMesh, solid: Solid, seed: number, foot: number): void {
  const { footprint, eaves, top } = solid
  const base = solid.base || foot
  const marking: Marking = [seed, solid.hasWindows ? eaves : 0]
  const roof = shapeRoof(footprint, solid.roof)
  const toHeight = ([x, rise, z]: Vertex): Vertex => [x, mix(eaves, top, rise), z]

  for (const face of roof.faces) roofs.add(face.map(toHeight), marking)

  for (const { from, to, start } of footprint.flatMap(measureWalls)) {
    const along = ([x, , z]: Vertex): number => start + distance(from, [x, z])
    for (const [a, b] of pairs(roof.rim(from, to).map(toHeight))) {
      walls.add([[a[0], base, a[2]], a, b, [b[0], base, b[2]]], marking, along)
    }
  }

  if (solid.base === 0) return
  for (const triangle of triangulate(footprint)) {
    walls.add(
      triangle.map((point) => raised(point, base)),
      [seed, 0],
    )
  }
}

/** The measure starts anew at each corner, so that windows keep clear of it. */
function measureWalls(ring: Ring): { from: PlanePoint; to: PlanePoint; start: number }[] {
  let start = 0
  return corners(ring).map(([before, from, to], index) => {
    const runsOn = index > 0 && dot(direction(before, from), direction(from, to)) > GENTLE_BEND
    start = runsOn ? start + distance(before, from) : 0
    return { from, to, start }
  })
}

/** Adds a part of a 3D model as it is, with its walls carried on down to the ground. */
function addShell({ roofs, walls }: CityMesh, shell: Shell, seed: number, footing: Footing): void {
  const marking: Marking = [seed, shell.eaves]
  const facets = unpack(shell.facets)
  for (const facet of facets.filter(isRoof)) roofs.add(facet, marking)

  // The triangles of one wall share a measure that starts at its end, so that windows line up.
  const starts = new Map<string, number>()
  const sides = facets
    .filter((facet) => !isRoof(facet))
    .map((facet) => {
      const [x, , z] = areaVector(facet)
      const angle = Math.atan2(z, x)
      const along = (vertex: Vertex): number =>
        vertex[0] * Math.sin(angle) - vertex[2] * Math.cos(angle)
      const wall = String(Math.round(angle * 8))
      starts.set(wall, Math.min(starts.get(wall) ?? Infinity, ...facet.map(along)))
      return { facet, along, wall }
    })
  const { floor, foot, slope } = footing
  const upright = foot < floor && shell.isGrounded ? facets.filter(isWall) : []
  const plinth = plinthUnder(upright, foot - floor, slope)
  for (const { facet, along, wall } of sides) {
    for (const face of [facet, ...(plinth.get(facet) ?? [])]) {
      walls.add(face, marking, (vertex) => along(vertex) - (starts.get(wall) ?? 0))
    }
  }
}
