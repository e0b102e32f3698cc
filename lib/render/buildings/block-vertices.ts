import type { PlanePoint } from '@/lib/geometry/point'
import { BUILDING, FINISH, PLACEMENT } from '@/lib/render/city/geometry'
import { facadeOf, roofingOf, type Coating, type Facade } from './facades'
import {
  read,
  triangleArea,
  type MeshSpan,
  type SourceMesh,
  type SourceSurface,
} from './source-mesh'
import { onMap, type FootprintPatch } from './stand-in'
import type { Structure } from './structures'
import { BYTES, DIRECTION, floats, type VertexWriter } from './vertex-writer'

export const CASTER = { position: floats(3), [BUILDING]: floats(2), [PLACEMENT]: floats(2) }
export const ROOF = { ...CASTER, normal: DIRECTION, [FINISH]: BYTES }
export const WALL = { ...ROOF, glazing: BYTES, facade: floats(4) }
export const POINT = {
  position: floats(3),
  extent: floats(4),
  span: floats(2),
  slope: DIRECTION,
  [BUILDING]: floats(2),
  [FINISH]: BYTES,
  roofing: BYTES,
  glazing: BYTES,
}

/** `glazing` holds a storey's height and a bay's width as shares of this. */
export const GLAZING_RANGE_M = 16
/** The y of the normal of the flattest roof that counts as pitched. */
const FLATTEST_PITCH = 0.97

export const slopes = ({ normal }: SourceSurface, vertex: number): boolean =>
  read(normal, vertex * 3 + 1) < FLATTEST_PITCH
const eavesAt = ({ building }: SourceSurface, vertex: number): number =>
  read(building, vertex * 2 + 1)
const bytesOf = ({ color, style }: Coating): number[] => [
  color[0] * 255,
  color[1] * 255,
  color[2] * 255,
  style,
]

export function copyPlaces(out: VertexWriter, source: SourceSurface, span: MeshSpan): void {
  out.copy('position', source.position, span)
  out.copy(BUILDING, source.building, span)
  out.copy(PLACEMENT, source.placement, span)
}

function copyNormals(out: VertexWriter, { normal }: SourceSurface, span: MeshSpan): void {
  const values = out.valuesOf('normal')
  for (let vertex = 0; vertex < span.vertices; vertex++) {
    for (let axis = 0; axis < 3; axis++) {
      values[(out.count + vertex) * 4 + axis] = Math.round(
        read(normal, (span.firstVertex + vertex) * 3 + axis) * 127,
      )
    }
  }
}

/** Calls `visit` for each run of vertices with the same finish and eaves, that all slope or not. */
function forEachPart(
  source: SourceSurface,
  span: MeshSpan,
  visit: (first: number, count: number) => void,
): void {
  const end = span.firstVertex + span.vertices
  for (let first = span.firstVertex, next = first; first < end; first = next) {
    while (
      next < end &&
      read(source.finish, next) === read(source.finish, first) &&
      eavesAt(source, next) === eavesAt(source, first) &&
      slopes(source, next) === slopes(source, first)
    )
      next++
    visit(first, next - first)
  }
}

/** A box's flat roof keeps the colour of the pitched one that it stands in for. */
export function addRoofs(
  out: VertexWriter,
  source: SourceSurface,
  span: MeshSpan,
  { seed }: Structure,
  wasPitched: boolean,
): void {
  copyPlaces(out, source, span)
  copyNormals(out, source, span)
  forEachPart(source, span, (first, count) => {
    const roofing = roofingOf(
      read(source.finish, first),
      seed,
      eavesAt(source, first),
      wasPitched || slopes(source, first),
    )
    out.fill(FINISH, out.count + first - span.firstVertex, count, bytesOf(roofing))
  })
  out.addSpan(source, span)
}

/**
 * Walls take their layer colour from one point on their roof, since projecting straight down would
 * smear every edge in a layer into a stripe. The parts of a building are told apart by their eaves.
 */
export function anchorsOf(roofs: SourceSurface, structure: Structure): Map<number, PlanePoint> {
  const { firstIndex, indices } = structure.roofs
  const largest = new Map<number, number>()
  for (let at = firstIndex; at < firstIndex + indices; at += 3) {
    const eaves = eavesAt(roofs, read(roofs.index, at))
    const rival = largest.get(eaves)
    if (rival === undefined || triangleArea(roofs, at) > triangleArea(roofs, rival))
      largest.set(eaves, at)
  }
  const middle = (at: number, axis: number): number =>
    [0, 1, 2].reduce(
      (total, corner) =>
        total + read(roofs.position, read(roofs.index, at + corner) * 3 + axis) / 3,
      0,
    )
  return new Map([...largest].map(([eaves, at]) => [eaves, [middle(at, 0), middle(at, 2)]]))
}

/** `facade` is the bays along the wall, the height up to which it has windows, and its anchor. */
export function addWalls(
  out: VertexWriter,
  source: SourceSurface,
  span: MeshSpan,
  structure: Structure,
  anchors: Map<number, PlanePoint>,
): void {
  const { position, uv, index } = source
  const [values, glazing] = [out.valuesOf('facade'), out.valuesOf('glazing')]
  const shift = out.count - span.firstVertex
  const churches = new Set<number>()
  copyPlaces(out, source, span)
  copyNormals(out, source, span)
  forEachPart(source, span, (first, count) => {
    const eaves = eavesAt(source, first)
    const facade = facadeOf(
      read(source.finish, first),
      structure.seed,
      structure.maxY - structure.floorY,
    )
    out.fill(FINISH, first + shift, count, bytesOf(facade))
    out.fill('glazing', first + shift, count, glazingOf(facade))
    const anchor = anchors.get(eaves)
    for (let vertex = first; vertex < first + count; vertex++) {
      const at = (vertex + shift) * 4
      values[at] = read(uv, vertex * 2) / facade.bayM
      values[at + 1] = eaves
      values[at + 2] = anchor?.[0] ?? read(position, vertex * 3)
      values[at + 3] = anchor?.[1] ?? read(position, vertex * 3 + 2)
      if (facade.kind === 'church' && eaves === 0) churches.add(vertex)
    }
  })

  // A wall that was raised from a footprint is a row of panels, and gets a whole number of bays.
  const end = span.firstIndex + span.indices
  for (let at = span.firstIndex; at < end;) {
    const first = read(index, at)
    let next = first
    while (
      at < end &&
      read(index, at) === next &&
      isPanel(source, at) &&
      (next === first || runsOn(source, next))
    ) {
      at += 6
      next += 4
    }
    if (next === first) at += 3
    else fitBays(first, next)
  }
  out.addSpan(source, span)

  function fitBays(first: number, next: number): void {
    const bays = read(values, (next - 1 + shift) * 4)
    // A church has no storeys in the mesh, so its windows go up to its lower corner.
    const topY = Math.min(read(position, first * 3 + 4), read(position, next * 3 - 5))
    const whole = bays < 0.75 ? 0 : Math.round(bays)
    for (let at = (first + shift) * 4; at < (next + shift) * 4; at += 4) {
      if (whole === 0) values[at + 1] = 0
      else {
        if (churches.has(first)) values[at + 1] = topY - structure.floorY
        values[at] = (read(values, at) * whole) / bays
        glazing[at + 3] = (read(glazing, at + 3) * bays) / whole
      }
    }
  }
}

/** Whether two triangles make a four-sided face whose first edge is upright. */
function isPanel({ index, position }: SourceSurface, at: number): boolean {
  const first = read(index, at) * 3
  return (
    index[at + 3] === index[at] &&
    position[first] === position[first + 3] &&
    position[first + 2] === position[first + 5]
  )
}

const runsOn = ({ uv }: SourceSurface, vertex: number): boolean =>
  Math.abs(read(uv, vertex * 2) - read(uv, vertex * 2 - 2)) < 0.02 && read(uv, vertex * 2) > 0

function glazingOf({ pane, storeyM, bayM }: Facade): number[] {
  return [
    pane[0] * 255,
    pane[1] * 255,
    (storeyM / GLAZING_RANGE_M) * 255,
    (bayM / GLAZING_RANGE_M) * 255,
  ]
}

/**
 * A point for a building's box or for one of its wings. `extent` is half its length as a vector, half
 * its width and half its height. `span` is the way along it to the middle of `long`, and half of that
 * one's length, by which it is put in front of the other wing or behind it.
 */
export function addPoint(
  out: VertexWriter,
  { roofs, walls }: SourceMesh,
  structure: Structure,
  patch: FootprintPatch | undefined = structure.standIn,
  long = patch,
): void {
  const { standIn, floorY, seed } = structure
  if (!standIn || !patch || !long) return
  const [bottom, top] = [Math.max(structure.minY, floorY), standIn.top]
  const [roof, wall] = [structure.roofs.typical, structure.walls.typical]
  const facade = facadeOf(read(walls.finish, wall), seed, structure.maxY - floorY)
  const roofing = roofingOf(
    read(roofs.finish, roof),
    seed,
    eavesAt(roofs, roof),
    slopes(roofs, roof),
  )
  const [x, z] = onMap(standIn, patch.u, patch.v)
  const at = out.count++
  out.fill('position', at, 1, [x, (bottom + top) / 2, z])
  out.fill('extent', at, 1, [
    ...onMap(standIn, Math.max(patch.halfLength, 0.01), 0),
    patch.halfWidth,
    (top - bottom) / 2,
  ])
  out.fill('span', at, 1, [long.u - patch.u, long.halfLength])
  out.fill(
    'slope',
    at,
    1,
    [0, 1, 2].map((axis) => Math.round(read(roofs.normal, roof * 3 + axis) * 127)),
  )
  out.fill(BUILDING, at, 1, [seed, eavesAt(walls, wall)])
  out.fill(FINISH, at, 1, bytesOf(facade))
  out.fill('roofing', at, 1, bytesOf(roofing))
  out.fill('glazing', at, 1, glazingOf(facade))
}
