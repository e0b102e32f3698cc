import {
  BufferGeometry,
  DoubleSide,
  Float32BufferAttribute,
  Mesh,
  ShaderMaterial,
  Vector2,
  WebGLRenderTarget,
  type WebGLRenderer,
} from 'three'
import { errorMessage } from '@/lib/protocol/problem'
import { warpTriangles, type WarpMesh } from '@/lib/protocol/warp-mesh'
import type { Content } from './content'
import { NO_CAMERA } from './fullscreen-quad'

/** Neither field is set while the mesh loads. */
interface LoadedWarp {
  mesh?: WarpMesh
  problem?: string
}

/** Keeps the mirror view's mesh, which an operator can change at any time. */
export class WarpLoader {
  loaded: LoadedWarp = {}
  private wanted?: Promise<LoadedWarp>

  constructor(
    private readonly content: Content,
    private readonly onLoaded: () => void,
  ) {}

  /** With no name, it takes the data folder's only mesh. */
  load(name: string | undefined): void {
    const wanted = this.fetch(name).catch((error: unknown) => ({ problem: errorMessage(error) }))
    this.wanted = wanted
    void wanted.then((loaded) => {
      if (this.wanted !== wanted) return
      this.loaded = loaded
      this.onLoaded()
    })
  }

  private async fetch(name: string | undefined): Promise<LoadedWarp> {
    const [only, another] = name === undefined ? await this.content.warpMeshes() : [name]
    if (!only) return { problem: 'Put the mirror’s mesh, a .data file, in Kupol’s data folder.' }
    if (another) return { problem: 'The data folder has several. Choose one in the panel.' }
    return { mesh: await this.content.warpMesh(only) }
  }
}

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
export class WarpPass {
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
