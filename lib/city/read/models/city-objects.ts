// What CityJSON and CityGML have in common: typed objects, each at several levels of detail.
import { lookUp } from '@/lib/city/model/tags'
import type { Crs } from '@/lib/city/read/crs'
import { THEMES } from '@/lib/city/read/themes'
import type { CityFeature, ModelObject, Triangles } from '@/lib/city/source'
import { counted } from '@/lib/city/wording'
import { middleOf, shareWithin, type BoundingBox } from '@/lib/geometry/box'
import { highest, least, sum } from '@/lib/geometry/numbers'
import { facetsOf, type Vertex } from '@/lib/geometry/space'
import { buildingTags, groundLevelIn, type Attributes } from './attributes'
import { cutCellar, cutCellarsUnder } from './cellars'
import {
  bestDetail,
  cornersOfFaces,
  hasWalls,
  planOf,
  scaleOf,
  type Detail,
  type Face,
} from './faces'
import { DistrictCut, type ModelContents, type ModelOptions } from './model-contents'
import { facetsToLonLat } from './placement'

/** In the file's own coordinates. */
export interface TypedObject {
  id?: string
  /** As CityGML names it, such as `BuildingPart`. */
  type: string
  attributes: Attributes
  details: Detail[]
  /** Its lowest contact with the terrain, where the file draws that. */
  groundLevel?: number
}

type Drawn = TypedObject & Detail

const OUTSIDE_OF_BUILDING = /^Building(Part|Installation|ConstructiveElement)?$/
/** What files converted from plain 3D models call everything. */
const UNSPECIFIED = /Generic(CityObject|OccupiedSpace)|OtherConstruction/
const LARGEST_BUILDING_M = 5000
const SQUARE = { place: 'square' }
const GROUND: Record<string, Record<string, string>> = {
  WaterBody: THEMES.water.area,
  Waterway: THEMES.water.area,
  Road: THEMES.streets.area,
  Track: THEMES.streets.area,
  TransportationComplex: THEMES.streets.area,
  Railway: THEMES.railways.area,
  TransportSquare: SQUARE,
  Square: SQUARE,
  PlantCover: { landuse: 'grass' },
  LandUse: { landuse: 'residential' },
  // Piers are what lies over water.
  Bridge: { man_made: 'pier' },
  BridgePart: { man_made: 'pier' },
}

/** Gathers the objects of one file as they are read, and keeps those in the district. */
export class CityObjects {
  readonly district: DistrictCut
  private readonly buildings: ModelObject[] = []
  private readonly unspecified: ModelObject[] = []
  private readonly ground: ModelObject[] = []
  private readonly features: CityFeature[] = []
  private readonly relief: Triangles[] = []
  private readonly skipped = new Map<string, number>()
  private readonly lods = new Set<number>()
  private readonly systems = new Map<string | undefined, Crs>()
  private footprints = 0
  private cellars = 0

  constructor(
    private readonly path: string,
    private readonly options: ModelOptions,
  ) {
    this.district = new DistrictCut(path, options)
  }

  /** The first coordinates in each declared system settle how all of them are read. */
  systemOf(declared: string | undefined, extent: () => BoundingBox, order?: 'official'): Crs {
    const crs =
      this.systems.get(declared) ??
      this.options.placement.crsFor(this.path, declared, extent(), order)
    this.systems.set(declared, crs)
    return crs
  }

  /** A family is one object, followed by its parts. */
  add(family: TypedObject[], crs: Crs): void {
    const drawn = family.flatMap((object): Drawn[] => {
      const detail = bestDetail(object.details, crs)
      return detail ? [{ ...object, ...detail }] : []
    })
    const [head] = family
    if (!head) return
    if (drawn.length === 0) return this.skip(`shapeless ${head.type}`)
    if (head.type === 'TINRelief') return drawn.forEach(({ faces }) => this.addRelief(faces, crs))
    if (!this.district.holds(planOf(drawn.flatMap(({ faces }) => cornersOfFaces(faces))), crs))
      return

    const walls = drawn.filter(({ type }) => OUTSIDE_OF_BUILDING.test(type))
    if (hasStrayCorner(walls, crs)) return this.skip(`misshapen ${head.type}`)
    if (walls.length > 0) this.addBuilding(head, withoutCoarserCopies(walls), crs)
    for (const each of drawn) if (!walls.includes(each)) this.addOther(each, crs)
  }

  addRelief(faces: Face[], crs: Crs): void {
    const near = this.district.nearby(trianglesOf(faces, crs))
    if (near.length > 0) this.relief.push(near)
  }

  skip(type: string): void {
    this.skipped.set(type, (this.skipped.get(type) ?? 0) + 1)
  }

  finish(): ModelContents {
    const { path, features, unspecified, skipped, relief } = this
    const { warnings, read } = this.options.report
    const isPlain = this.lods.size === 0
    const buildings = isPlain ? unspecified : this.buildings
    const models = [...buildings, ...this.ground]
    if (!isPlain && unspecified.length > 0) skipped.set('generic', unspecified.length)
    const kinds = [...skipped].map(([type, count]) => counted(count, `${type} object`)).join(', ')
    if (models.length + features.length + relief.length === 0) {
      return this.district.nothing(`has nothing that Kupol draws${kinds && `, only ${kinds}`}.`)
    }

    const lods = [...this.lods].sort().join(', ') || 'unknown'
    const others = this.ground.length + features.length - this.footprints
    const reliefTriangles = sum(relief.map(({ length }) => length / 9))
    const found = [
      buildings.length > 0 &&
        `${counted(buildings.length, '3D building')} at level of detail ${lods}`,
      this.footprints > 0 && counted(this.footprints, 'building outline'),
      others > 0 && counted(others, 'other object'),
      reliefTriangles > 0 && `a relief of ${counted(reliefTriangles, 'triangle')}`,
    ]
    const systems = new Set([...this.systems.values()].map(({ name }) => name))
    read.push(`${path}: ${found.filter(Boolean).join(', ')}, in ${[...systems].join(' and ')}`)

    if (isPlain && unspecified.length > 0) {
      warnings.push(`Guessed that the generic objects in ${path} are buildings.`)
    }
    if (kinds) warnings.push(`Skipped what Kupol does not draw in ${path}: ${kinds}.`)
    const cellars = this.cellars + cutCellarsUnder(relief, buildings)
    if (cellars > 0) {
      warnings.push(
        `Left out what is under the ground of ${counted(cellars, 'building')} in ${path}.`,
      )
    }
    return { models, features, relief }
  }

  private addBuilding(head: TypedObject, members: Drawn[], crs: Crs): void {
    const solid = members.filter(({ lod }) => lod >= 1)
    if (!solid.some(({ faces }) => hasWalls(faces, crs))) {
      this.lods.add(0)
      return members.forEach((member) => this.addFootprint(head, member, crs))
    }
    for (const { lod } of solid) this.lods.add(lod)
    const parts = solid.map(({ faces }) => trianglesOf(faces, crs))
    const attributes = { ...solid[0]?.attributes, ...head.attributes }
    const building = { id: head.id, tags: buildingTags(attributes), parts }
    const levels = [head, ...solid].flatMap(
      (each) => each.groundLevel ?? groundLevelIn(each.attributes, this.options.groundField) ?? [],
    )
    if (cutCellar(building, least(levels) * (crs.unitM ?? 1))) this.cellars++
    this.keep(this.buildings, building)
  }

  private addFootprint(head: TypedObject, { id, attributes, faces }: Drawn, crs: Crs): void {
    const all = { ...head.attributes, ...attributes }
    const coordinates = faces.map((rings) =>
      rings.map((ring) => [...ring, ...ring.slice(0, 1)].map(([x, y]) => crs.toLonLat([x, y]))),
    )
    this.footprints++
    this.district.count(cornersOfFaces(faces).length)
    this.features.push({
      type: 'Feature',
      id,
      properties: { ...buildingTags(all), height: all.measuredHeight },
      geometry: { type: 'MultiPolygon', coordinates },
    })
  }

  private addOther({ id, type, attributes, faces }: Drawn, crs: Crs): void {
    const tags = lookUp(GROUND, type)
    if (tags) return this.keep(this.ground, { id, tags, parts: [trianglesOf(faces, crs)] })
    if (UNSPECIFIED.test(type)) {
      const parts = [trianglesOf(faces, crs)]
      return this.keep(this.unspecified, { id, tags: buildingTags(attributes), parts })
    }
    if (type !== 'SolitaryVegetationObject') return this.skip(type)

    const corners = cornersOfFaces(faces)
    const heights = corners.map(([, , z]) => z * (crs.unitM ?? 1))
    const height = highest(heights) - least(heights) || (attributes.height ?? null)
    this.district.count(1)
    this.features.push({
      type: 'Feature',
      properties: { ...THEMES.trees.point, height },
      geometry: { type: 'Point', coordinates: crs.toLonLat(middleOf(planOf(corners))) },
    })
  }

  private keep(list: ModelObject[], model: ModelObject): void {
    const triangles = sum(model.parts.map((part) => part.length / 9))
    this.district.count(triangles)
    if (triangles > 0) list.push(model)
  }
}

function trianglesOf(faces: Face[], crs: Crs): Triangles {
  const scale = scaleOf(crs)
  return facetsToLonLat(
    faces.flatMap((rings) => facetsOf(rings, scale)),
    crs,
  )
}

/** One mistyped number would stretch the map, or stand a spike on it. */
function hasStrayCorner(members: Drawn[], crs: Crs): boolean {
  const corners = members.flatMap(({ faces }) => cornersOfFaces(faces))
  return scaleOf(crs).some((scale, axis) => {
    const along = corners.map((corner) => (corner[axis] ?? 0) * scale * (crs.unitM ?? 1))
    return highest(along) - least(along) > LARGEST_BUILDING_M
  })
}

/** A building and its parts may each hold the same house, in more or less detail. */
function withoutCoarserCopies(family: Drawn[]): Drawn[] {
  const cornersOf = ({ faces }: Drawn): Vertex[] => cornersOfFaces(faces)
  return family.filter((member) => {
    const bodies = family.filter(
      ({ lod, type }) => lod > member.lod && type !== 'BuildingInstallation',
    )
    return (
      bodies.length === 0 ||
      shareWithin(planOf(cornersOf(member)), planOf(bodies.flatMap(cornersOf))) < 0.5
    )
  })
}
