import type { CityModel, Crossing, Shell, Solid } from '@/lib/city/model/city-model'
import { isRoof } from '@/lib/city/model/shells'
import { footingOf } from '@/lib/city/terrain/floors'
import { lineLength, offsetLine } from '@/lib/geometry/line'
import { pairs } from '@/lib/geometry/lists'
import { clamp, hashPlace, mix } from '@/lib/geometry/numbers'
import { direction, distance, dot, type PlanePoint } from '@/lib/geometry/point'
import { corners, triangulate, type Ring } from '@/lib/geometry/polygon'
import { areaVector, unpack, type Vertex } from '@/lib/geometry/space'
import { MeshBuilder, raised, type CityMesh, type Marking, type MeshFace } from './mesh-builder'
import { shapeRoof } from './roofs/shape-roof'

export function buildMesh(city: Pick<CityModel, 'buildings' | 'decks' | 'terrain'>): CityMesh {
  const mesh = { roofs: new MeshBuilder(), walls: new MeshBuilder() }
  for (const [index, building] of city.buildings.entries()) {
    const { outline, solids, shells } = building
    const { floor, foot } = footingOf(building, city.terrain)
    mesh.roofs.placement = mesh.walls.placement = [index, floor]
    const seed = hashPlace(outline[0]?.[0][0] ?? [0, 0])
    if (shells) for (const shell of shells) addShell(mesh, shell, seed)
    else for (const solid of solids) addSolid(mesh, solid, seed, foot - floor)
  }
  mesh.roofs.placement = mesh.walls.placement = [-1, 0]
  for (const deck of city.decks) addBridge(mesh, deck)
  return mesh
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

/** Adds a part of a 3D model as it is. */
function addShell({ roofs, walls }: CityMesh, shell: Shell, seed: number): void {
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
  for (const { facet, along, wall } of sides) {
    walls.add(facet, marking, (vertex) => along(vertex) - (starts.get(wall) ?? 0))
  }
}

const MARKING: Marking = [0.5, 0]
/** Keeps the ends of a deck from flickering against the ground. */
const KERB_M = 0.15
const GIRDER_M = 0.8
const PARAPET_M = 0.7
const SPAN_M = 28
const PIER_M = 3

/** A cut across the bridge. */
interface Rib {
  left: PlanePoint
  right: PlanePoint
  top: number
  underside: number
}

function addBridge({ roofs, walls }: CityMesh, deck: Crossing): void {
  for (const [a, b] of pairs(layRibs(deck))) {
    roofs.add(
      [
        raised(a.left, a.top),
        raised(a.right, a.top),
        raised(b.right, b.top),
        raised(b.left, b.top),
      ],
      MARKING,
    )
    const soffit = [
      raised(a.left, a.underside),
      raised(b.left, b.underside),
      raised(b.right, b.underside),
      raised(a.right, a.underside),
    ]
    for (const face of [soffit, ...flank(a, b, 'left'), ...flank(b, a, 'right')]) {
      walls.add(face, MARKING)
    }
  }
}

/** The outside of the bridge, and the inside of its parapet. */
function flank(a: Rib, b: Rib, side: 'left' | 'right'): MeshFace[] {
  const rail = [raised(a[side], a.top + PARAPET_M), raised(b[side], b.top + PARAPET_M)]
  return [
    [raised(a[side], a.underside), ...rail, raised(b[side], b.underside)],
    [raised(a[side], a.top), ...rail, raised(b[side], b.top)].reverse(),
  ]
}

/** The deck is one gentle curve. Under it, arches spring from piers that stand in the water. */
function layRibs({ line, width }: Crossing): Rib[] {
  const length = lineLength(line)
  const rise = clamp(length * 0.05, 1, 6)
  const span = length / Math.max(1, Math.round(length / SPAN_M))
  const lefts = offsetLine(line, -width / 2)
  const rights = offsetLine(line, width / 2)

  let travelled = 0
  return line.map((point, index) => {
    travelled += distance(line[index - 1] ?? point, point)
    const top = KERB_M + rise * (1 - ((2 * travelled) / length - 1) ** 2)
    const fromCrown = Math.abs((travelled % span) - span / 2) / (span / 2 - PIER_M / 2)
    const arch = Math.sqrt(Math.max(0, 1 - fromCrown ** 2))
    return {
      left: lefts[index] ?? point,
      right: rights[index] ?? point,
      top,
      underside: Math.max(0, top - GIRDER_M) * arch,
    }
  })
}
