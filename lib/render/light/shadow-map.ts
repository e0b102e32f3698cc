import {
  DepthTexture,
  DoubleSide,
  LessEqualCompare,
  LinearFilter,
  Matrix4,
  OrthographicCamera,
  RedFormat,
  ShaderMaterial,
  Vector3,
  WebGLRenderTarget,
  type Box3,
  type IUniform,
  type Scene,
  type WebGLRenderer,
} from 'three'
import { GROWN_VERTEX_GLSL, GROWTH_GLSL } from '@/lib/render/plan/growth'

export const SHADOW_GLSL = /* glsl */ `
  uniform highp sampler2DShadow uShadow;
  uniform mat4 uShadowMatrix;
  uniform vec3 uShadowTexel; // Its size in the map, and along x and y in metres.

  // Steps off the surface by as much as the filter reaches, so that it does not shade itself.
  vec3 shadowPoint(vec3 world, vec3 normal) {
    vec2 lean = abs((uShadowMatrix * vec4(normal, 0.0)).xy) * uShadowTexel.yz / uShadowTexel.x * 0.5;
    float lift = 1.8 * dot(lean, uShadowTexel.yz) + 0.1;
    return (uShadowMatrix * vec4(world + normal * lift, 1.0)).xyz * 0.5 + 0.5;
  }

  float sunlitAt(vec3 point) {
    vec3 reach = vec3(0.75, 0.3, 0.0) * uShadowTexel.x;
    vec3 across = vec3(-reach.y, reach.x, 0.0);
    return 0.25 * (
      textureLod(uShadow, point + reach, 0.0) + textureLod(uShadow, point - reach, 0.0) +
      textureLod(uShadow, point + across, 0.0) + textureLod(uShadow, point - across, 0.0)
    );
  }
`

const VERTEX = /* glsl */ `
  ${GROWTH_GLSL}
  ${GROWN_VERTEX_GLSL}

  void main() {
    gl_Position = projectionMatrix * viewMatrix * vec4(grownVertex(), 1.0);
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

  readonly uniforms = {
    uShadow: { value: this.depth },
    uShadowMatrix: { value: new Matrix4() },
    uShadowTexel: { value: new Vector3() },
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
    this.target.setSize(side, side)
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
    this.aim(towardsSun)

    solids.overrideMaterial = this.material
    renderer.setRenderTarget(this.target)
    renderer.clear(false, true)
    renderer.render(solids, this.camera)
    solids.overrideMaterial = null
  }

  dispose(): void {
    this.target.dispose()
    this.material.dispose()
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
    uniforms.uShadowTexel.value.set(1, max.x - min.x, max.y - min.y).divideScalar(this.target.width)
  }
}
