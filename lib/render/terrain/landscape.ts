import { CircleGeometry, PlaneGeometry, type BufferGeometry } from 'three'
import { DRAW_ORDER } from '@/lib/render/city/city-meshes'
import type { CityFrame, CityPart, PartSetup } from '@/lib/render/city/city-part'
import { PLINTH } from '@/lib/render/city/plinth.glsl'
import { SKY } from '@/lib/render/city/sky.glsl'
import { ANISOTROPY } from '@/lib/render/image-texture'
import { GroundMesh } from './ground-mesh'
import { FAR_HILLS, HILLS, PLAIN, PLAIN_MASK } from './landscape.glsl'

/** The ground, and the sky over it. */
export class Landscape implements CityPart {
  /** A flat city needs none. */
  private readonly ground?: GroundMesh
  private readonly picture: BufferGeometry

  constructor({ city, land, meshes }: PartSetup) {
    city.basemap.anisotropy = ANISOTROPY
    this.picture = meshes.lens.isRound ? new CircleGeometry(1.02, 24) : new PlaneGeometry(2, 2)
    if (city.manifest.format === 1) {
      meshes.add(this.picture, PLINTH, DRAW_ORDER.sky)
      return
    }
    meshes.add(this.picture, SKY, DRAW_ORDER.sky)
    if (land.isFlat) {
      meshes.add(this.picture, PLAIN_MASK, DRAW_ORDER.ground)
      meshes.add(this.picture, PLAIN, DRAW_ORDER.ground + 1)
      return
    }
    this.ground = new GroundMesh(land)
    meshes.add(this.ground.near.geometry, HILLS, DRAW_ORDER.ground)
    meshes.add(this.ground.far.geometry, FAR_HILLS, DRAW_ORDER.ground + 1)
  }

  fit(frame: CityFrame): void {
    this.ground?.fit(frame.eye, frame)
  }

  dispose(): void {
    for (const geometry of [this.picture, this.ground?.near.geometry, this.ground?.far.geometry])
      geometry?.dispose()
  }
}
