import { CubeCamera, Matrix3, WebGLCubeRenderTarget } from 'three'
import type { Camera, Scene, WebGLRenderer } from 'three'
import { drawSheet, sheet, type Sheet } from '@/lib/render/sheet'

const FISHEYE = /* glsl */ `
  uniform samplerCube uCube;
  uniform mat3 uTurn;
  varying vec2 vUv;
  void main() {
    vec2 screen = vUv * 2.0 - 1.0;
    float fromPole = length(screen) * 1.5707963;
    vec3 ray = uTurn * vec3(normalize(screen) * sin(fromPole), -cos(fromPole));
    gl_FragColor = vec4(texture(uCube, ray).rgb * step(length(screen), 1.0), 1.0);
  }
`

/** The usual way to a 180° master: six faces, and then a fisheye lookup. */
export class CubeMaster {
  private readonly camera: CubeCamera
  private readonly turn = new Matrix3()
  private readonly fisheye: Sheet

  constructor(masterSide: number) {
    // A face is coarsest in its middle, where it then has the master's pixels a degree.
    const faces = new WebGLCubeRenderTarget(Math.round((masterSide * 2) / Math.PI))
    this.camera = new CubeCamera(2, 30_000, faces)
    const uniforms = { uCube: { value: faces.texture }, uTurn: { value: this.turn } }
    this.fisheye = sheet({ uniforms, fragmentShader: FISHEYE })
  }

  draw(renderer: WebGLRenderer, world: Scene, eye: Camera): void {
    this.camera.position.copy(eye.position)
    this.turn.setFromMatrix4(eye.matrixWorld)
    renderer.autoClear = true
    this.camera.update(renderer, world)
    renderer.setRenderTarget(null)
    drawSheet(renderer, this.fisheye)
  }
}
