import {
  Camera,
  LinearMipmapLinearFilter,
  Mesh,
  PlaneGeometry,
  ShaderMaterial,
  type RenderTargetOptions,
  type ShaderMaterialParameters,
  type WebGLRenderer,
} from 'three'

/** For a render target that covers the map and is seen from any distance. */
export const MIPMAPPED: RenderTargetOptions = {
  depthBuffer: false,
  generateMipmaps: true,
  minFilter: LinearMipmapLinearFilter,
}

/** For shaders that place their vertices themselves. */
export const NO_CAMERA = new Camera()

const VERTEX = /* glsl */ `
  varying vec2 vUv;
  void main() {
    vUv = uv;
    gl_Position = vec4(position.xy, 0.0, 1.0);
  }
`

export type FullscreenQuad = Mesh<PlaneGeometry, ShaderMaterial>

/** A mesh that runs a fragment shader over a whole target, with `vUv` from 0 to 1. */
export function fullscreenQuad(
  parameters: ShaderMaterialParameters,
  grid = new PlaneGeometry(2, 2),
): FullscreenQuad {
  const material = new ShaderMaterial({ vertexShader: VERTEX, depthTest: false, ...parameters })
  const mesh = new Mesh(grid, material)
  mesh.frustumCulled = false
  return mesh
}

export function drawQuad(renderer: WebGLRenderer, mesh: FullscreenQuad): void {
  renderer.render(mesh, NO_CAMERA)
}

export function disposeQuad(mesh: FullscreenQuad): void {
  mesh.geometry.dispose()
  mesh.material.dispose()
}
