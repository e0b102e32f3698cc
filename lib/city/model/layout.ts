import { boxAround, boxesMeet, boxHolds, cornersOf, type Box } from '@/lib/city/geometry/box'
import type { Point } from '@/lib/city/geometry/point'
import type { CityFeature, ModelObject } from '@/lib/city/source'
import { isBuildingOrPart } from './buildings'
import type { Building } from './city-model'
import { crop } from './crop'
import { cornersIn } from './extent'
import { isDrawn } from './kinds'
import { edgesOf, projection, type MapFrame } from './map-frame'
import { toShape, type Shape } from './shapes'
import { groundOf, raiseBuilding } from './shells'
import { readTags } from './tags'

/** Lays what was read out on a map, and counts what has no geometry to lay out. */
export class Layout {
  unusable = 0
  /** 3D buildings cannot be cut, so those that cross the edge are left out. */
  crossing = 0
  private readonly project: (position: Point) => Point
  private readonly edges: Box | undefined

  constructor(frame: MapFrame, { crops }: { crops: boolean }) {
    this.project = projection(frame)
    this.edges = crops ? edgesOf(frame) : undefined
  }

  shapesOf(features: readonly CityFeature[]): Shape[] {
    return features.flatMap(({ properties, geometry }) => {
      const tags = readTags(properties)
      return isDrawn(tags) ? this.cropped(toShape(tags, geometry, this.project)) : []
    })
  }

  groundOf(models: readonly ModelObject[]): Shape[] {
    return models.flatMap((model) => {
      const tags = readTags(model.tags)
      if (isBuildingOrPart(tags)) return []
      return this.cropped({ tags, points: [], lines: [], polygons: groundOf(model, this.project) })
    })
  }

  buildingsOf(models: readonly ModelObject[]): Building[] {
    return models
      .filter((model) => isBuildingOrPart(readTags(model.tags)) && this.fits(model))
      .flatMap((model) => raiseBuilding(model, this.project) ?? this.skip())
  }

  private fits({ parts }: ModelObject): boolean {
    const { edges, project } = this
    const corners = cornersOf(boxAround(cornersIn(parts))).map(project)
    if (!edges || corners.every((corner) => boxHolds(edges, corner))) return true
    if (boxesMeet(edges, boxAround(corners))) this.crossing++
    return false
  }

  private cropped(shape: Shape): Shape[] {
    const { points, lines, polygons } = shape
    if (points.length + lines.length + polygons.length === 0) return this.skip()
    return [this.edges ? crop(shape, this.edges) : shape]
  }

  private skip(): [] {
    this.unusable++
    return []
  }
}
