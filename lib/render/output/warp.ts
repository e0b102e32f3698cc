import { BufferGeometry, DoubleSide, Float32BufferAttribute, Mesh, ShaderMaterial } from 'three'
import { Vector2, WebGLRenderTarget, type WebGLRenderer } from 'three'
import { warpTriangles, type WarpMesh } from '@/lib/protocol/warp-mesh'
import { NO_CAMERA } from '@/lib/render/sheet'

const VERTEX = /* glsl */ `
  uniform vec2 uScale;
  varying vec2 vUv;
  varying float vIntensity;
  void main() {
    vUv = uv;
    vIntensity = position.z;
    gl_Position = vec4(position.xy * uScale, 0.0, 1.0);
  }
`

const FRAGMENT = /* glsl */ `
  uniform sampler2D uMaster;
  varying vec2 vUv;
  varying float vIntensity;
  void main() {
    // Four samples, since the mirror's rim squeezes many of the master's pixels into one.
    vec2 along = dFdx(vUv) * 0.3 + dFdy(vUv) * 0.1;
    vec2 across = dFdy(vUv) * 0.3 - dFdx(vUv) * 0.1;
    vec4 sum = texture(uMaster, vUv + along) + texture(uMaster, vUv - along) +
      texture(uMaster, vUv + across) + texture(uMaster, vUv - across);
    gl_FragColor = vec4(sum.rgb * 0.25 * vIntensity, 1.0);
  }
`

/** Shows a dome master through a warp mesh, fitted to the canvas. */
export class Warp {
  readonly master = new WebGLRenderTarget(1, 1, { depthBuffer: false })
  private readonly scale = new Vector2()
  private readonly aspect: number
  private readonly mesh: Mesh<BufferGeometry, ShaderMaterial>

  constructor(warp: WarpMesh) {
    const positions = warp.nodes.flatMap(([x, y, , , intensity]) => [x, y, intensity])
    const uvs = warp.nodes.flatMap(([, , u, v]) => [u, v])
    const geometry = new BufferGeometry()
      .setIndex(warpTriangles(warp))
      .setAttribute('position', new Float32BufferAttribute(positions, 3))
      .setAttribute('uv', new Float32BufferAttribute(uvs, 2))
    const material = new ShaderMaterial({
      uniforms: { uMaster: { value: this.master.texture }, uScale: { value: this.scale } },
      vertexShader: VERTEX,
      fragmentShader: FRAGMENT,
      depthTest: false,
      side: DoubleSide,
    })
    this.mesh = Object.assign(new Mesh(geometry, material), { frustumCulled: false })
    this.aspect = warp.nodes.reduce((widest, [x]) => Math.max(widest, Math.abs(x)), 0)
  }

  draw(renderer: WebGLRenderer, canvas: Vector2): void {
    const fit = Math.min(1, canvas.x / canvas.y / this.aspect)
    this.scale.set((fit * canvas.y) / canvas.x, fit)
    renderer.setRenderTarget(null)
    renderer.clear()
    renderer.render(this.mesh, NO_CAMERA)
  }

  dispose(): void {
    for (const part of [this.master, this.mesh.geometry, this.mesh.material]) part.dispose()
  }
}
