import { CircleGeometry, PlaneGeometry, Vector2, type BufferGeometry, type Vector3 } from 'three'
import { DRAW_ORDER, type SurfaceMesh } from '@/lib/render/city/city-meshes'
import type { CityFrame, PartSetup } from '@/lib/render/city/city-part'
import { PLINTH } from '@/lib/render/city/plinth.glsl'
import { SKY, skyGeometry } from '@/lib/render/city/sky'
import { ANISOTROPY } from '@/lib/render/image-texture'
import { GroundMesh } from './ground-mesh'
import { GroundSurvey, INSHORE } from './ground-survey'
import { groundShader } from './landscape.glsl'
import { LitGround } from './lit-ground'

/** What the landscape must know of a frame, beyond what the city's parts do. */
interface LandFrame extends CityFrame {
  /** Differs whenever the light on the ground does. */
  lighting: unknown
  /** How finely to bake the lit map. It is unset in a still picture, which is drawn exactly. */
  litPixels?: Vector2
  hasNearShadows: boolean
}

/** The ground, and the sky over it. */
export class Landscape {
  private readonly backdrop: BufferGeometry
  /** A city on a plinth has none. */
  private ground?: GroundMesh
  private readonly survey: GroundSurvey
  private readonly lit: LitGround
  private readonly batches = new Map<BufferGeometry, SurfaceMesh>()

  constructor(private readonly setup: PartSetup) {
    const { city, land, meshes } = setup
    const { format, widthM, heightM } = city.manifest
    city.basemap.anisotropy = ANISOTROPY
    this.survey = new GroundSurvey(new Vector2(widthM, heightM))
    this.lit = new LitGround(meshes, new Vector2(widthM, heightM))
    const picture = meshes.lens.isRound ? new CircleGeometry(1.02, 24) : new PlaneGeometry(2, 2)
    this.backdrop = format === 1 ? picture : skyGeometry()
    meshes.add(this.backdrop, format === 1 ? PLINTH : SKY, DRAW_ORDER.sky)
    if (format > 1) this.ground = new GroundMesh(land, this.survey)
  }

  /** The city's maps must be baked by now. */
  fit(frame: LandFrame): void {
    const { city, land, meshes } = this.setup
    if (!this.ground) return
    if (frame.isLarge && !this.survey.isTaken) {
      this.survey.take(frame.renderer, meshes.uniforms)
      for (const mesh of this.batches.values()) mesh.removeFromParent()
      this.batches.clear()
      this.ground.dispose()
      this.ground = new GroundMesh(land, this.survey)
    }

    const { renderer, lighting, litPixels, nowMs } = frame
    const isLit = litPixels && this.lit.update(renderer, lighting, litPixels, nowMs)
    if (!litPixels) this.lit.pause()
    // The baked ground has no streets, and its water does not mirror the city.
    const { uHasStreets, uStreetView } = meshes.uniforms
    const streetsM = uHasStreets?.value ? (uStreetView?.value as Vector3).y : 0
    const streetPixelM = streetsM && frame.pixelM(streetsM)
    // Live ground is no sharper than the basemap, unless a near window has finer shadows.
    const { widthM } = city.manifest
    const finestM = frame.hasNearShadows ? 0 : widthM / city.basemap.image.width
    this.ground.fit(frame.eye, frame, (cell) => {
      const canBake = isLit && cell.pixelM >= streetPixelM
      return (canBake ? this.lit.kindOf(cell, finestM) : undefined) ?? cell.needs & ~INSHORE
    })
    for (const [kind, geometry] of this.ground.batches) {
      const mesh =
        this.batches.get(geometry) ?? meshes.add(geometry, groundShader(kind), DRAW_ORDER.ground)
      mesh.visible = geometry.drawRange.count > 0
      this.batches.set(geometry, mesh)
    }
  }

  /** Call when the GPU has lost what was baked. */
  forgetTextures(): void {
    this.lit.pause(0)
  }

  dispose(): void {
    this.backdrop.dispose()
    this.ground?.dispose()
    this.lit.dispose()
  }
}
