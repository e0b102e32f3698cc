import {
  ArrayCamera,
  Matrix4,
  PerspectiveCamera,
  Vector4,
  WebGLRenderTarget,
  type Camera,
  type Object3D,
  type Texture,
  type WebGLRenderer,
} from 'three'
import { DRAW_ORDER, type CityMeshes } from '@/lib/render/city/city-meshes'
import type { PictureSetup } from '@/lib/render/city/city-part'

/** Ripples blur a reflection, so it needs few pixels: this share of the picture's side, and no more than these. */
const SCALE = 0.4
const LARGEST_SIDE = 1536

/** What stands by the water, seen from as far below its surface as the eye is above, through the same lens. */
export class WaterMirror {
  readonly uniforms = {
    uMirror: { value: null as Texture | null },
    /** One pixel of the picture as a share of it, the y of the mirror, and how much it shows. */
    uMirrorView: { value: new Vector4() },
  }
  private readonly target = new WebGLRenderTarget(1, 1)

  /** Flat land is drawn by rays, and hides nothing that a mirror would show. */
  constructor(
    private readonly meshes: CityMeshes,
    private readonly hasHills: boolean,
  ) {}

  hide(): void {
    this.uniforms.uMirror.value = null
    this.uniforms.uMirrorView.value.w = 0
  }

  draw(
    renderer: WebGLRenderer,
    { camera, pixels, features }: PictureSetup,
    { y, share }: { y: number; share: number },
  ): void {
    const { target, meshes } = this
    const scale = Math.min(SCALE, LARGEST_SIDE / Math.max(pixels.x, pixels.y))
    const before = renderer.getRenderTarget()
    this.hide()
    target.setSize(Math.ceil(pixels.x * scale), Math.ceil(pixels.y * scale))
    renderer.setRenderTarget(target)
    renderer.clear()

    const hidden = meshes.world.children.filter((mesh) => mesh.visible && !this.shows(mesh))
    for (const mesh of hidden) mesh.visible = false
    // No shader reads this scale. It tells three.js that a mirror turns every face round.
    meshes.world.scale.y = -1
    meshes.draw(renderer, mirrored(camera, y, scale), features && { ...features, STREETS: false })
    meshes.world.scale.y = 1
    for (const mesh of hidden) mesh.visible = true

    renderer.setRenderTarget(before)
    this.uniforms.uMirror.value = target.texture
    this.uniforms.uMirrorView.value.set(1 / pixels.x, 1 / pixels.y, y, share)
  }

  dispose(): void {
    this.target.dispose()
  }

  private shows({ renderOrder }: Object3D): boolean {
    return renderOrder < DRAW_ORDER.streets || (this.hasHills && renderOrder === DRAW_ORDER.ground)
  }
}

function mirrored(camera: Camera, y: number, scale: number): PerspectiveCamera {
  // The halves of a panorama are otherwise where the last frame left them.
  camera.updateMatrixWorld()
  const twin =
    camera instanceof ArrayCamera
      ? new ArrayCamera(camera.cameras.map((part) => mirrored(part, y, scale)))
      : new PerspectiveCamera()
  const flip = new Matrix4().makeScale(1, -1, 1).setPosition(0, 2 * y, 0)
  twin.matrixWorldAutoUpdate = false
  twin.matrixWorld.multiplyMatrices(flip, camera.matrixWorld)
  twin.matrixWorldInverse.copy(twin.matrixWorld).invert()
  twin.projectionMatrix.copy(camera.projectionMatrix)
  twin.viewport = camera.viewport?.clone().multiplyScalar(scale).round()
  return twin
}
