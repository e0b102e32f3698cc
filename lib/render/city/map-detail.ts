import { MathUtils, Vector2, type Vector3, type WebGLRenderer } from 'three'
import { NEAR_SHADOW_SHARE } from '@/lib/render/light/shadow-map'
import { nearWindow, type NearWindow } from './near-window'

const COARSEST = 512
/** On a wider map, the screen shows only a part, so its textures need twice the texels. */
const WIDE_M = 6000
/** At a low quality, any coarser lit ground would serve too little of the picture. */
const LIT_SIDES = { least: 2048, most: 4096 }
/** A layer that moves paints its near window in every frame. */
const FINEST_NEAR = 2048
/** A camera that stands looks at least this far. */
const NEAREST_FOCUS_M = 30

/** How fine the textures over the map are: about as fine as the screen can show. */
export class MapDetail {
  /** The pixels along the map's longer side. */
  side = 0

  constructor(readonly mapMetres: Vector2) {}

  get pixels(): Vector2 {
    return this.pixelsFor(this.side)
  }

  /** Of the lit ground, which takes the place of a basemap that is finer than the rest. */
  get litPixels(): Vector2 {
    return this.pixelsFor(MathUtils.clamp(this.side * 1.5, LIT_SIDES.least, LIT_SIDES.most))
  }

  get nearSide(): number {
    return Math.min(this.side, FINEST_NEAR)
  }

  /** Returns whether the textures must change their size. */
  fit(renderer: WebGLRenderer, screen: Vector2, finest: number): boolean {
    const before = this.side
    // Some textures hold two pictures.
    const most = Math.min(finest, renderer.capabilities.maxTextureSize / 2)
    const texelsAPixel = this.mapMetres.x > WIDE_M ? 3 : 1.5
    const wanted = MathUtils.ceilPowerOfTwo(Math.max(screen.x, screen.y) * texelsAPixel)
    this.side = MathUtils.clamp(wanted, COARSEST, most)
    return this.side !== before
  }

  /** Where layers and shadows need finer textures. `pixelAngle` is in radians. */
  nearWindows(
    eye: Vector3,
    focus: Vector3,
    pixelAngle: number,
  ): Partial<Record<'paint' | 'shadow', NearWindow>> {
    const pixelM = Math.max(eye.distanceTo(focus), NEAREST_FOCUS_M) * pixelAngle
    const texelM = Math.max(this.mapMetres.x, this.mapMetres.y) / this.side
    return {
      paint: nearWindow(focus, pixelM, texelM, this.nearSide),
      shadow: nearWindow(focus, pixelM, texelM, this.side * NEAR_SHADOW_SHARE),
    }
  }

  private pixelsFor(side: number): Vector2 {
    const { mapMetres } = this
    return mapMetres
      .clone()
      .multiplyScalar(side / Math.max(mapMetres.x, mapMetres.y))
      .round()
  }
}
