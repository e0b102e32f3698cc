import { cornersIn } from '@/lib/city/model/shapes'
import { lookUp } from '@/lib/city/model/tags'
import type { Crs } from '@/lib/city/read/crs'
import { THEMES } from '@/lib/city/read/themes'
import type { CityFeature, ModelObject, Report, Triangles } from '@/lib/city/source'
import { counted, missedDistrict } from '@/lib/city/wording'
import { boxAround, boxesMeet, middleOf, shareWithin, type BoundingBox } from '@/lib/geometry/box'
import { addTo } from '@/lib/geometry/lists'
import { highest, least, sum } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import type { Vertex } from '@/lib/geometry/space'
import { UserError } from '@/lib/protocol/problem'
import {
  Geometries,
  type Batch,
  type CityObject,
  type Geometry,
  type Header,
} from './cityjson-geometry'
import { facetsToLonLat, type ModelPlacement } from './placement'

export interface ModelOptions {
  placement: ModelPlacement
  /** What lies outside it is dropped as it is read. */
  box?: BoundingBox
  report: Report
}

export interface ModelContents {
  models: ModelObject[]
  features: CityFeature[]
  /** The ground, where the file has a relief. */
  relief?: Triangles[]
  credit?: string
}

const BUILDING = { building: 'yes' }
const OUTSIDE_OF_BUILDING = /^Building(Part|Installation|ConstructiveElement)?$/
/** What files converted from plain 3D models call everything. */
const UNSPECIFIED = /GenericCityObject|OtherConstruction/
const GROUND: Record<string, Record<string, string>> = {
  WaterBody: THEMES.water.area,
  Waterway: THEMES.water.area,
  Road: THEMES.streets.area,
  Railway: THEMES.railways.area,
  TransportSquare: { place: 'square' },
  PlantCover: { landuse: 'grass' },
  LandUse: { landuse: 'residential' },
  // Piers are what lies over water.
  Bridge: { man_made: 'pier' },
  BridgePart: { man_made: 'pier' },
}

/** Gathers the objects of a CityJSON file, batch by batch. */
export class CityObjects {
  private readonly models: ModelObject[] = []
  private readonly unspecified: ModelObject[] = []
  private readonly features: CityFeature[] = []
  private readonly skipped = new Map<string, number>()
  private readonly lods = new Set<number>()
  private readonly outside: PlanePoint[] = []
  private triangles = 0
  private crs?: Crs

  constructor(
    private readonly path: string,
    private readonly header: Header,
    private readonly options: ModelOptions,
  ) {}

  add({ CityObjects: objects, vertices }: Batch): void {
    if (vertices.length === 0) return
    const { scale, translate } = this.header.transform
    for (const vertex of vertices) {
      for (const axis of [0, 1, 2] as const)
        vertex[axis] = vertex[axis] * scale[axis] + translate[axis]
    }
    const declared = this.header.metadata?.referenceSystem ?? undefined
    const crs = (this.crs ??= this.options.placement.crsFor(this.path, declared, planOf(vertices)))
    const geometries = new Geometries(this.header, vertices, crs.unitM === undefined)

    for (const family of familiesOf(objects)) {
      const drawn = family.flatMap((object) => {
        const geometry = geometries.bestOf(object)
        return geometry ? [{ object, geometry }] : []
      })
      const walls = drawn.filter(({ object }) => OUTSIDE_OF_BUILDING.test(object.type))
      if (walls.length > 0) this.addBuilding(walls, geometries, crs)
      for (const each of drawn) if (!walls.includes(each)) this.addOther(each, geometries, crs)
    }
  }

  finish(): ModelContents {
    const { path, features, unspecified, skipped, outside } = this
    const { report, box } = this.options
    const isBuilding = ({ tags }: ModelObject): boolean => tags === BUILDING
    const isPlain = !this.models.some(isBuilding) && this.lods.size === 0
    const models = isPlain ? [...this.models, ...unspecified] : this.models
    if (box && models.length + features.length === 0 && outside.length > 0) {
      throw new UserError(missedDistrict(path, box, boxAround(outside)))
    }

    const lods = [...this.lods].sort().join(', ') || 'unknown'
    const buildings = models.filter(isBuilding).length
    report.read.push(
      `${path}: ${counted(buildings, '3D building')} at level of detail ${lods}, and ` +
        `${counted(models.length + features.length - buildings, 'other object')}, in ${this.crs?.name}`,
    )
    if (unspecified.length > 0 && isPlain) {
      report.warnings.push(`Guessed that the generic objects in ${path} are buildings.`)
    } else if (unspecified.length > 0) skipped.set('generic', unspecified.length)
    if (skipped.size > 0) {
      const kinds = [...skipped].map(([type, count]) => counted(count, `${type} object`))
      report.warnings.push(`Skipped what Kupol does not draw in ${path}: ${kinds.join(', ')}.`)
    }
    return { models, features }
  }

  private addBuilding(family: Drawn[], geometries: Geometries, crs: Crs): void {
    const kept = withoutCoarserCopies(family, geometries)
    const solid = kept.filter(({ geometry }) => geometry.lod >= 1)
    for (const { geometry } of solid.length > 0 ? solid : kept) this.lods.add(geometry.lod)
    if (solid.length > 0) {
      const parts = solid.map(({ geometry }) => facetsToLonLat(geometries.facetsOf(geometry), crs))
      return this.keep(this.models, { tags: BUILDING, parts })
    }
    for (const { object, geometry } of kept) {
      const coordinates = geometries
        .facesOf(geometry)
        .map((rings) => rings.map((ring) => ring.map(([x, y]) => crs.toLonLat([x, y]))))
      const { measuredHeight: height, storeysAboveGround: levels } = object.attributes
      const properties = { ...BUILDING, height, 'building:levels': levels }
      this.features.push({
        type: 'Feature',
        properties,
        geometry: { type: 'MultiPolygon', coordinates },
      })
    }
  }

  private addOther({ object: { type }, geometry }: Drawn, geometries: Geometries, crs: Crs): void {
    const tags = UNSPECIFIED.test(type) ? BUILDING : lookUp(GROUND, type)
    if (tags) {
      const parts = [facetsToLonLat(geometries.facetsOf(geometry), crs)]
      return this.keep(tags === BUILDING ? this.unspecified : this.models, { tags, parts })
    }
    const corners = type === 'SolitaryVegetationObject' ? geometries.facesOf(geometry).flat(2) : []
    if (corners.length === 0) return void this.skipped.set(type, (this.skipped.get(type) ?? 0) + 1)

    const heights = corners.map(([, , z]) => z * (crs.unitM ?? 1))
    this.features.push({
      type: 'Feature',
      properties: { ...THEMES.trees.point, height: highest(heights) - least(heights) || null },
      geometry: { type: 'Point', coordinates: crs.toLonLat(middleOf(planOf(corners))) },
    })
  }

  private keep(list: ModelObject[], model: ModelObject): void {
    const { box, placement } = this.options
    const extent = boxAround(cornersIn(model.parts))
    if (extent.minX > extent.maxX) return
    if (box && !placement.local && !boxesMeet(box, extent))
      return void this.outside.push(middleOf(extent))
    list.push(model)
    this.triangles += sum(model.parts.map((part) => part.length / 9))
    checkTriangles(
      this.triangles,
      this.path,
      'Choose a district with --bbox, or with --centre and --width.',
    )
  }
}

/** A building and its parts may each hold the same house, in more or less detail. */
function withoutCoarserCopies(family: Drawn[], geometries: Geometries): Drawn[] {
  const cornersOf = ({ geometry }: Drawn): Vertex[] => geometries.facesOf(geometry).flat(2)
  return family.filter((member) => {
    const finer = family.filter(({ geometry }) => geometry.lod > member.geometry.lod)
    const bodies = finer.filter(({ object }) => object.type !== 'BuildingInstallation')
    return (
      bodies.length === 0 ||
      shareWithin(planOf(cornersOf(member)), planOf(bodies.flatMap(cornersOf))) < 0.5
    )
  })
}

interface Drawn {
  object: CityObject
  geometry: Geometry
}

function planOf(vertices: readonly Vertex[]): BoundingBox {
  return boxAround(vertices.map(([x, y]): PlanePoint => [x, y]))
}

/** Groups each building with its parts. A group of objects does not make its members one. */
function familiesOf(objects: Record<string, CityObject>): CityObject[][] {
  const families = new Map<CityObject, CityObject[]>()
  for (const object of Object.values(objects)) {
    const line = [object]
    for (let last = object; ;) {
      const parent = lookUp(objects, last.parents[0])
      if (!parent?.type.startsWith('Building') || line.includes(parent)) break
      line.push((last = parent))
    }
    addTo(families, line.at(-1) ?? object, object)
  }
  return [...families.values()]
}

/** More would run out of memory, and take a minute to find that out. */
const MOST_TRIANGLES = 1_500_000

export function checkTriangles(count: number, path: string, remedy: string): void {
  if (count <= MOST_TRIANGLES) return
  throw new UserError(`${path} has over ${counted(MOST_TRIANGLES, 'triangle')}. ${remedy}`)
}
