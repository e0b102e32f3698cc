import { BufferAttribute, BufferGeometry, Triangle } from 'three'
import { buildMesh } from '@/lib/city/mesh/build-mesh'
import type { MeshBuilder } from '@/lib/city/mesh/mesh-builder'
import type { Building, Solid } from '@/lib/city/model/city-model'
import { times } from '@/lib/geometry/lists'
import type { PlanePoint } from '@/lib/geometry/point'
import { structuresOf, type CityStructures } from '@/lib/render/buildings/structures'
import { BUILDING, FINISH, PLACEMENT } from '@/lib/render/city/geometry'

// prettier-ignore
const OUTLINES = {
  oblong: [[0, 0], [20, 0], [20, 10], [0, 10]],
  bent: [[0, 0], [20, 0], [20, 10], [10, 10], [10, 20], [0, 20]],
} satisfies Record<string, PlanePoint[]>

type BuildingDesign = Partial<
  Omit<Building, 'outline'> & Record<'base' | 'eaves' | 'rise' | 'turn', number>
> & { outline?: keyof typeof OUTLINES }

export function building(x: number, z: number, design: BuildingDesign = {}): Building {
  const { outline = 'bent', base = 0, eaves = 12, rise = 0, turn = 0, ...rest } = design
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)]
  const footprint = [
    OUTLINES[outline].map(([u, v]) => [x + u * cos - v * sin, z + u * sin + v * cos]),
  ]
  const roof = { shape: rise ? 'gabled' : 'flat', across: false }
  const hasWindows = rest.kind !== 'church'
  const solid = { footprint, base, eaves, top: eaves + rise, roof, hasWindows } as Solid
  return { outline: [solid.footprint], solids: [solid], floor: 0, ...rest } as Building
}

export function structuresIn(buildings: Building[], { hasSlots = true } = {}): CityStructures {
  const mesh = buildMesh({ buildings, decks: [] })
  const geometryOf = (lists: MeshBuilder): BufferGeometry => {
    if (!hasSlots) lists.placements.values.forEach((_, at, all) => (all[at] = at % 2 ? 0 : -1))
    return new BufferGeometry()
      .setIndex(new BufferAttribute(lists.indices.values, 1))
      .setAttribute('position', new BufferAttribute(lists.positions.values, 3))
      .setAttribute('normal', new BufferAttribute(lists.normals.values, 3))
      .setAttribute('uv', new BufferAttribute(lists.wallPlaces.values, 2))
      .setAttribute(BUILDING, new BufferAttribute(lists.markings.values, 2))
      .setAttribute(PLACEMENT, new BufferAttribute(lists.placements.values, 2))
      .setAttribute(FINISH, new BufferAttribute(lists.finishes.values, 1))
  }
  return structuresOf({ roofs: geometryOf(mesh.roofs), walls: geometryOf(mesh.walls) })
}

/** Those that are drawn. */
export function trianglesOf(geometry: BufferGeometry): Triangle[] {
  const { index, drawRange } = geometry
  const corner = (at: number): number => index?.getX(at) ?? 0
  return times(Math.min(drawRange.count, index?.count ?? 0) / 3, (at) =>
    new Triangle().setFromAttributeAndIndices(
      geometry.getAttribute('position'),
      corner(at * 3),
      corner(at * 3 + 1),
      corner(at * 3 + 2),
    ),
  )
}
