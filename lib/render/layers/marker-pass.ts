import {
  DynamicDrawUsage,
  GLSL3,
  InstancedBufferGeometry,
  InstancedInterleavedBuffer,
  InterleavedBufferAttribute,
  Mesh,
  PlaneGeometry,
  ShaderMaterial,
  Vector2,
  Vector4,
  type WebGLRenderer,
} from 'three'
import { MAX_MARKERS } from '@/lib/protocol/twin'
import { NO_CAMERA } from '@/lib/render/fullscreen-quad'
import { MarkerPaths, type MovingMarker } from '@/lib/twin/marker-paths'
import { channelsOf, PAINTER_GLSL, type MapRegion } from './paint-target'

const DEFAULTS = { color: '#ffc46b', opacity: 1, emission: 1, density: 0.4 }
/** As many can be shrinking away as are set. */
const CAPACITY = MAX_MARKERS * 2
const FLOATS = 9

const SHARED = /* glsl */ `
  varying vec2 vDisc; // The marker is the circle of radius 1.
  varying vec4 vColor;
  varying vec2 vLook; // Its emission and density.
  const float HALO = 1.6;
`

const VERTEX = /* glsl */ `
  ${SHARED}
  uniform vec2 uMapMetres;
  uniform vec4 uRegion;
  attribute vec3 spot;
  attribute vec4 tint;
  attribute vec2 look;
  void main() {
    vDisc = position.xy * HALO;
    vColor = tint;
    vLook = look;
    vec2 onMap = spot.xy + vDisc * spot.z * uMapMetres.x / uMapMetres;
    gl_Position = vec4((onMap - uRegion.xy) / uRegion.zw * 2.0 - 1.0, 0.0, 1.0);
  }
`

// A solid rim and centre, so that it can be found and aimed however clear the disc between is.
const FRAGMENT = /* glsl */ `
  ${SHARED}
  ${PAINTER_GLSL}
  void main() {
    float radius = length(vDisc);
    vec3 within = clamp((vec3(0.2, 0.86, 1.0) - radius) / dFdx(vDisc.x) + 0.5, 0.0, 1.0);
    float cover = mix(vLook.y, 1.0, within.x + 1.0 - within.y) * within.z;
    paint(vColor * cover, vLook.x, vColor.rgb * (1.0 - smoothstep(0.5, HALO, radius)));
  }
`

/** Draws all markers into the compositor's textures, in one call. */
export class MarkerPass {
  readonly mapMetres = new Vector2(1, 1)
  readonly paths = new MarkerPaths()
  private readonly values = new InstancedInterleavedBuffer(
    new Float32Array(CAPACITY * FLOATS),
    FLOATS,
  )
  private readonly geometry = new InstancedBufferGeometry()
  private readonly region = new Vector4()
  private readonly material = new ShaderMaterial({
    uniforms: { uMapMetres: { value: this.mapMetres }, uRegion: { value: this.region } },
    vertexShader: VERTEX,
    fragmentShader: FRAGMENT,
    glslVersion: GLSL3,
    depthTest: false,
    transparent: true,
    premultipliedAlpha: true,
  })
  private readonly mesh = new Mesh(this.geometry, this.material)
  private filledMs = -Infinity
  private revision = 0

  constructor() {
    const square = new PlaneGeometry(2, 2)
    this.values.setUsage(DynamicDrawUsage)
    this.geometry
      .setIndex(square.index)
      .setAttribute('position', square.getAttribute('position'))
      .setAttribute('spot', new InterleavedBufferAttribute(this.values, 3, 0))
      .setAttribute('tint', new InterleavedBufferAttribute(this.values, 4, 3))
      .setAttribute('look', new InterleavedBufferAttribute(this.values, 2, 7))
    this.geometry.instanceCount = 0
    this.mesh.frustumCulled = false
  }

  get isEmpty(): boolean {
    return this.geometry.instanceCount === 0
  }

  /** Returns a number that differs whenever the markers do. */
  update(nowMs: number): number {
    if (!this.paths.isMoving(this.filledMs)) return this.revision
    const markers = this.paths.at(nowMs).slice(-CAPACITY)
    this.values.set(markers.flatMap(valuesOf), 0).needsUpdate = true
    this.geometry.instanceCount = markers.length
    this.filledMs = nowMs
    return ++this.revision
  }

  draw(renderer: WebGLRenderer, region: MapRegion): void {
    this.region.copy(region)
    renderer.render(this.mesh, NO_CAMERA)
  }

  dispose(): void {
    this.geometry.dispose()
    this.material.dispose()
  }
}

function valuesOf({ u, v, radius, marker }: MovingMarker): number[] {
  const { color, opacity, emission, density } = { ...DEFAULTS, ...marker }
  return [u, v, radius, ...channelsOf(color, opacity), emission, density]
}
