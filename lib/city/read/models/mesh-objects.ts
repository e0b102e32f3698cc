import type { Crs } from '@/lib/city/read/crs'
import type { ModelObject } from '@/lib/city/source'
import { counted } from '@/lib/city/wording'
import { BoxIndex, cornersOf, shareWithin, type BoundingBox } from '@/lib/geometry/box'
import { highest, least } from '@/lib/geometry/numbers'
import type { Facet, Vertex } from '@/lib/geometry/space'
import { buildingTags, groundLevelIn, idIn } from './attributes'
import { cutCellar } from './cellars'
import { classifyPatches, type ClassifiedPatches, type Patch } from './classify-patches'
import { planOf } from './faces'
import { DistrictCut, type ModelContents, type ModelOptions } from './model-contents'
import { facetsToLonLat, metresAround } from './placement'
import { toGeodetic } from './transforms'

interface TileBuilding {
  box: BoundingBox
  id?: string
}

/** Two tiles hold the same building if its boxes share this much of each other. */
const SAME = 0.9
/** A coarse building gives way to finer ones that have this much of their box in it. */
const REFINED = 0.5

export const cornersOfMeshes = (meshes: Patch[][]): Vertex[] => [
  ...new Set(meshes.flat().flatMap((patch) => patch.facets.flat())),
]

export function moveCorners(meshes: Patch[][], move: (corner: Vertex) => Vertex): void {
  for (const corner of cornersOfMeshes(meshes)) corner.splice(0, 3, ...move(corner))
}

export function heightOf(corners: Vertex[]): number {
  const heights = corners.map(([, , z]) => z)
  return highest(heights) - least(heights)
}

/** Gathers the buildings and the ground of a plain model, or of one tile after another. */
export class MeshObjects {
  readonly district: DistrictCut
  private readonly models: ModelObject[] = []
  private readonly standing = new BoxIndex<TileBuilding>([], ({ box }) => box)
  private readonly counts = { marked: 0, guessed: 0, clutter: 0 }
  private crs?: Crs

  constructor(
    private readonly path: string,
    private readonly options: ModelOptions,
  ) {
    this.district = new DistrictCut(path, options)
  }

  /** Flattens the Earth under some meshes, so that they stand upright however far they spread. */
  addEarthCentred(meshes: Patch[][], isCoarse = false): void {
    const first = meshes.flat()[0]?.facets[0]?.[0]
    if (!first) return
    const [longitude, latitude] = toGeodetic(first)
    const crs = (this.crs ??= {
      ...metresAround([0, 0], [longitude, latitude]),
      name: 'Earth-centred coordinates',
    })
    moveCorners(meshes, (corner) => {
      const [x, y, height] = toGeodetic(corner)
      return [...crs.fromLonLat([x, y]), height]
    })
    this.add(classifyPatches(meshes), crs, isCoarse)
  }

  /** A coarse tile only fills in where finer ones, which come first, have left a gap. */
  add({ buildings, ground, clutter }: ClassifiedPatches, crs: Crs, isCoarse = false): void {
    this.crs ??= crs
    this.counts.clutter += clutter
    const added: TileBuilding[] = []
    for (const { parts, feature } of buildings) {
      const own = { box: planOf(parts.flat(2)), id: feature && idIn(feature) }
      if (!this.district.holds(own.box, crs) || this.has(own, isCoarse)) continue
      const building = this.keep({ id: own.id, tags: buildingTags(feature ?? {}) }, parts, crs)
      cutCellar(building, groundLevelIn(feature ?? {}, this.options.groundField) ?? NaN)
      this.counts[feature ? 'marked' : 'guessed']++
      added.push(own)
    }
    for (const building of added) this.standing.add(building)
    for (const [{ area }, lying] of ground) {
      if (area && this.district.holds(planOf(lying.flat()), crs))
        this.keep({ tags: area }, [lying], crs)
    }
  }

  /** `size` says how much was read, such as "2 tiles". */
  finish(size: string, whyEmpty = 'has no buildings in it.'): ModelContents {
    const { path, models } = this
    const { marked, guessed, clutter } = this.counts
    const { read, warnings } = this.options.report
    if (models.length === 0) return this.district.nothing(whyEmpty)
    read.push(
      `${path}: ${counted(marked + guessed, '3D building')} from ${size}, in ${this.crs?.name}`,
    )
    if (guessed > 0) {
      warnings.push(
        `Guessed by their shapes that ${counted(guessed, 'piece')} of ${path} are buildings, ` +
          'and by names and colours what the ground is.',
      )
    }
    if (clutter > 0)
      warnings.push(`Skipped ${counted(clutter, 'piece')} of ${path} as thin as fences.`)
    return { models, features: [] }
  }

  private has({ box, id }: TileBuilding, isCoarse: boolean): boolean {
    return this.standing.near(cornersOf(box)).some((other) => {
      const shares = [shareWithin(box, other.box), shareWithin(other.box, box)]
      if (isCoarse) return (id !== undefined && id === other.id) || highest(shares) > REFINED
      return least(shares) > SAME
    })
  }

  private keep(about: Omit<ModelObject, 'parts'>, parts: Facet[][], crs: Crs): ModelObject {
    this.district.count(parts.flat().length)
    const model = { ...about, parts: parts.map((part) => facetsToLonLat(part, crs)) }
    this.models.push(model)
    return model
  }
}
