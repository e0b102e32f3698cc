import {
  DepthTexture,
  DoubleSide,
  LessEqualCompare,
  LinearFilter,
  Matrix4,
  OrthographicCamera,
  RedFormat,
  ShaderMaterial,
  Vector2,
  Vector3,
  Vector4,
  WebGLRenderTarget,
  type Box3,
  type IUniform,
  type Scene,
  type WebGLRenderer,
} from 'three'
import { placeOfWindow, type NearWindow } from '@/lib/render/city/near-window'
import { GROWN_VERTEX_GLSL, GROWTH_GLSL } from '@/lib/render/plan/growth'

/** The texture has the whole city on its left, and beside that a near window of half the side. */
export const NEAR_SHADOW_SHARE = 0.5

export const SHADOW_GLSL = /* glsl */ `
  uniform highp sampler2DShadow uShadow;
  uniform mat4 uShadowMatrix;
  uniform vec3 uShadowTexel; // Its height in the texture, and its size along x and y in metres.
  uniform vec4 uNearShadow; // The window's middle in the texture, and what scales that to 1 at its edge.
  uniform vec2 uNearShadowFit; // How much it shows, and its texel in metres.

  const vec3 CITY_SHADOW_END = vec3(0.666, 1.0, 0.9999);

  vec3 inShadowTexture(vec3 world) {
    return ((uShadowMatrix * vec4(world, 1.0)).xyz + 1.0) * vec3(1.0 / 3.0, 0.5, 0.5);
  }

  // Steps off the surface by as much as the filter reaches, so that it does not shade itself.
  vec3 shadowPoint(vec3 world, vec3 normal) {
    vec2 lean = abs((uShadowMatrix * vec4(normal, 0.0)).xy) * uShadowTexel.yz / uShadowTexel.x * 0.5;
    vec2 texelM = uShadowTexel.yz;
    #ifdef NEAR
      // Only well inside the window, since a triangle may reach from here to where it has ended.
      vec2 spot = abs(inShadowTexture(world).xy - uNearShadow.xy) * uNearShadow.zw;
      float inside = smoothstep(0.9, 1.0, uNearShadowFit.x) * (1.0 - smoothstep(0.35, 0.7, max(spot.x, spot.y)));
      texelM = mix(texelM, uNearShadowFit.yy, inside);
    #endif
    return inShadowTexture(world + normal * (1.8 * dot(lean, texelM) + 0.1));
  }

  // Not \`textureLod\`: on Direct3D, ANGLE makes that a comparison that no vertex shader may use.
  float filteredShadow(vec3 point) {
    vec4 reach = vec4(0.75, 0.3, -0.3, 0.75) * vec2(2.0 / 3.0, 1.0).xyxy * uShadowTexel.x;
    return 0.25 * (
      texture(uShadow, point + vec3(reach.xy, 0.0)) + texture(uShadow, point - vec3(reach.xy, 0.0)) +
      texture(uShadow, point + vec3(reach.zw, 0.0)) + texture(uShadow, point - vec3(reach.zw, 0.0))
    );
  }

  float sunlitAt(vec3 point) {
    #ifdef NEAR
      vec2 spot = (point.xy - uNearShadow.xy) * uNearShadow.zw;
      float near = withinWindow(spot) * uNearShadowFit.x;
      float sunlit = 0.0;
      if (near > 0.0) sunlit = near * filteredShadow(vec3(vec2(5.0 / 6.0, 0.25) + spot * vec2(1.0 / 6.0, 0.25), point.z));
      if (near < 1.0) sunlit += (1.0 - near) * filteredShadow(point);
      return sunlit;
    #else
      return filteredShadow(point);
    #endif
  }
`

const VERTEX = /* glsl */ `
  ${GROWTH_GLSL}
  ${GROWN_VERTEX_GLSL}

  void main() {
    gl_Position = projectionMatrix * (viewMatrix * vec4(grownVertex(), 1.0));
  }
`

/** The city as the sun sees it. It is redrawn only when the sun or the city has moved. */
export class ShadowMap {
  private readonly depth = new DepthTexture(1, 1)
  private readonly target = new WebGLRenderTarget(1, 1, {
    depthTexture: this.depth,
    format: RedFormat,
  })
  private readonly camera = new OrthographicCamera()
  private readonly material = new ShaderMaterial({
    vertexShader: VERTEX,
    fragmentShader: 'void main() { gl_FragColor = vec4(0.0); }',
    side: DoubleSide,
    colorWrite: false,
  })
  private drawnFor?: Vector3
  private nearDrawnFor = ''

  readonly uniforms = {
    uShadow: { value: this.depth },
    uShadowMatrix: { value: new Matrix4() },
    uShadowTexel: { value: new Vector3() },
    uNearShadow: { value: new Vector4() },
    uNearShadowFit: { value: new Vector2() },
  }

  constructor(
    private readonly bounds: Box3,
    growth: Record<string, IUniform>,
  ) {
    this.material.uniforms = growth
    this.depth.compareFunction = LessEqualCompare
    this.depth.minFilter = this.depth.magFilter = LinearFilter
  }

  resize(side: number): void {
    this.target.setSize(side * (1 + NEAR_SHADOW_SHARE), side)
    this.forget()
  }

  /** The next update draws it, wherever the sun is. */
  forget(): void {
    this.drawnFor = undefined
  }

  update(renderer: WebGLRenderer, solids: Scene, towardsSun: Vector3, sunShines: boolean): void {
    // Even at night it is drawn once, so that shaders have a texture to read.
    if (this.drawnFor && (!sunShines || this.drawnFor.equals(towardsSun))) return
    this.drawnFor = towardsSun.clone()
    this.nearDrawnFor = ''
    this.aim(towardsSun)
    this.draw(renderer, solids, this.camera, 0, this.target.height)
  }

  /** Call after `update`. `y` is the height of the ground in the window's middle. */
  updateNear(
    renderer: WebGLRenderer,
    solids: Scene,
    window: NearWindow | undefined,
    y: number,
  ): void {
    const { uNearShadow, uNearShadowFit } = this.uniforms
    uNearShadowFit.value.x = window?.strength ?? 0
    if (!window || placeOfWindow(window) === this.nearDrawnFor) return
    this.nearDrawnFor = placeOfWindow(window)

    const { left, right, bottom, top, matrixWorldInverse } = this.camera
    const side = this.target.height * NEAR_SHADOW_SHARE
    const [texelM, halfM] = [window.sideM / side, window.sideM / 2]
    // On whole texels, so that no edge of a shadow moves when the window does.
    const middle = new Vector3(window.x, y, window.z).applyMatrix4(matrixWorldInverse)
    middle.divideScalar(texelM).round().multiplyScalar(texelM)
    const [across, up] = [(right - left) * (1 + NEAR_SHADOW_SHARE), top - bottom]
    uNearShadow.value.set(
      (middle.x - left) / across,
      (middle.y - bottom) / up,
      across / halfM,
      up / halfM,
    )
    uNearShadowFit.value.y = texelM

    const camera = Object.assign(this.camera.clone(), {
      left: middle.x - halfM,
      right: middle.x + halfM,
      bottom: middle.y - halfM,
      top: middle.y + halfM,
    })
    camera.updateProjectionMatrix()
    this.draw(renderer, solids, camera, this.target.height, side)
  }

  dispose(): void {
    this.target.dispose()
    this.material.dispose()
  }

  private draw(
    renderer: WebGLRenderer,
    solids: Scene,
    camera: OrthographicCamera,
    x: number,
    side: number,
  ): void {
    const { target } = this
    target.scissor.copy(target.viewport.set(x, 0, side, side))
    target.scissorTest = true
    solids.overrideMaterial = this.material
    renderer.setRenderTarget(target)
    renderer.clear(false, true)
    renderer.render(solids, camera)
    solids.overrideMaterial = null
  }

  private aim(towardsSun: Vector3): void {
    const { camera, uniforms } = this
    camera.position.copy(towardsSun)
    camera.lookAt(0, 0, 0)
    camera.updateMatrixWorld()

    const { min, max } = this.bounds.clone().applyMatrix4(camera.matrixWorldInverse)
    Object.assign(camera, { left: min.x, right: max.x, bottom: min.y, top: max.y })
    Object.assign(camera, { near: -max.z, far: -min.z })
    camera.updateProjectionMatrix()

    const { projectionMatrix, matrixWorldInverse } = camera
    uniforms.uShadowMatrix.value.multiplyMatrices(projectionMatrix, matrixWorldInverse)
    uniforms.uShadowTexel.value
      .set(1, max.x - min.x, max.y - min.y)
      .divideScalar(this.target.height)
  }
}
