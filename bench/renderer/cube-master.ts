import {
  CubeCamera,
  Matrix3,
  Vector2,
  WebGLCubeRenderTarget,
  type Camera,
  type Scene,
  type WebGLRenderer,
} from 'three'
import { FrameCache } from '@/lib/render/frame-cache'
import { drawQuad, fullscreenQuad, type FullscreenQuad } from '@/lib/render/fullscreen-quad'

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
  private readonly fisheye: FullscreenQuad
  /** WebGL cannot anti-alias straight into a cube's face. */
  private readonly smooth = new FrameCache()

  constructor(
    masterSide: number,
    private readonly samples: number,
  ) {
    // A face is coarsest in its middle, where it then has the master's pixels a degree.
    const faces = new WebGLCubeRenderTarget(Math.round((masterSide * 2) / Math.PI))
    this.smooth.resize(new Vector2(faces.width, faces.height), samples)
    this.camera = new CubeCamera(2, 30_000, faces)
    const uniforms = { uCube: { value: faces.texture }, uTurn: { value: this.turn } }
    this.fisheye = fullscreenQuad({ uniforms, fragmentShader: FISHEYE })
  }

  draw(renderer: WebGLRenderer, world: Scene, eye: Camera): void {
    this.camera.position.copy(eye.position)
    this.turn.setFromMatrix4(eye.matrixWorld)
    // The frame cache clears for itself.
    renderer.autoClear = this.samples === 0
    if (this.samples > 0) this.drawSmoothFaces(renderer, world)
    else this.camera.update(renderer, world)
    renderer.setRenderTarget(null)
    drawQuad(renderer, this.fisheye)
  }

  private drawSmoothFaces(renderer: WebGLRenderer, world: Scene): void {
    const { camera, smooth } = this
    camera.coordinateSystem = renderer.coordinateSystem
    camera.updateCoordinateSystem()
    camera.updateMatrixWorld()
    for (const [face, eye] of camera.children.entries()) {
      smooth.begin(renderer)
      renderer.render(world, eye as Camera)
      renderer.setRenderTarget(camera.renderTarget, face)
      smooth.show(renderer)
    }
  }
}
