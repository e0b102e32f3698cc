import {
  ArrayCamera,
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  Scene,
  Vector3,
  Vector4,
  type Camera,
  type Vector2,
  type WebGLRenderer,
} from 'three'
import { times } from '@/lib/geometry/lists'
import { smoothstep } from '@/lib/geometry/numbers'
import { DRAW_ORDER, type SurfaceMesh } from '@/lib/render/city/city-meshes'
import type { CityFrame, PartSetup } from '@/lib/render/city/city-part'
import { scramble } from '@/lib/render/city/noise'
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import type { TwinState } from '@/lib/twin/state'
import { Tween } from '@/lib/twin/tween'
import { repeatedFaces } from './copies'
import { SQUARE } from './model-builder'

const FADE_MS = 3000
/** So much rain is drawn at half strength. */
const HALF_STRENGTH_MM = 25
/** In each of the two boxes, at full strength. */
const DROPS = 7000
/** The side of the box of drops around an eye in the street. */
const SMALLEST_BOX_M = 16
/** Each box is this many times as wide as the last. */
const BOX_STEP = 3
/** The slowest drop falls through its box 8 times in this time, and the fastest 13 times. */
const PERIOD_MS = 24_000

/** From 0 to 1. */
export const rainStrength = (rainMm: number): number => rainMm / (rainMm + HALF_STRENGTH_MM)

/**
 * Space is tiled with boxes of drops, and the box around the eye is drawn. A box grows with the
 * eye's height, or a flight would race through the drops. Two sizes are drawn, and one fades into the
 * next. Returns the side and the share of the even size, and then of the odd one.
 */
export function rainBoxes(overGroundM: number): [number, number, number, number] {
  const level = Math.log(Math.max(overGroundM / SMALLEST_BOX_M, 1)) / Math.log(BOX_STEP)
  const lower = Math.floor(level)
  const share = smoothstep(0, 1, level - lower)
  const sideM = SMALLEST_BOX_M * BOX_STEP ** lower
  return lower % 2
    ? [sideM * BOX_STEP, share, sideM, 1 - share]
    : [sideM, 1 - share, sideM * BOX_STEP, share]
}

const STREAKS: SurfaceShader = {
  settings: { transparent: true, depthTest: false, side: DoubleSide, forceSinglePass: true },
  shared: /* glsl */ `
    varying vec3 vStreak; // Across it, along it, and its opacity.
    flat varying vec3 vColor;
  `,
  vertex: /* glsl */ `
    uniform vec4 uRainBoxes;
    uniform vec3 uRainFall; // Its strength, the share of its period that has passed, and a pixel's angle.
    attribute vec4 drop; // Its corner, which box it is in, and from 0 to 1 how hard it must rain for it.

    const vec3 WIND = vec3(0.14, -1.0, 0.05);

    void main() {
      vec2 box = drop.z == 0.0 ? uRainBoxes.xy : uRainBoxes.zw;
      float falls = 8.0 + floor(fract(drop.w * 613.0) * 6.0);
      // In a space that leans with the wind, drops fall straight down.
      vec3 eye = vec3(cameraPosition.xz + WIND.xz * cameraPosition.y, cameraPosition.y).xzy / box.x;
      vec3 at = fract(position - UP * uRainFall.y * falls - eye) - 0.5;
      at.xz -= WIND.xz * at.y;
      float range = length(at);
      float opacity = box.y * smoothstep(0.0, 0.1, uRainFall.x - drop.w);
      opacity *= smoothstep(0.5, 0.36, range) * smoothstep(0.03, 0.08, range);

      vec3 side = normalize(cross(WIND, at));
      float halfWidth = max(range * uRainFall.z, 0.00022);
      vec3 world = cameraPosition + (at + side * drop.x * halfWidth + WIND * drop.y * falls * 0.0013) * box.x;
      opacity *= smoothstep(0.0, 0.01 * box.x, world.y - groundHeight(world.xz));

      vStreak = vec3(drop.xy, opacity * 0.5 * sqrt(0.00022 / halfWidth));
      vColor = vec3(0.4, 0.46, 0.55) + uAmbient * 0.9;
      gl_Position = project(world);
    }
  `,
  fragment: /* glsl */ `
    void main() {
      vec2 body = 1.0 - vStreak.xy * vStreak.xy;
      gl_FragColor = vec4(vColor, body.x * body.y * vStreak.z);
    }
  `,
}

/** Falling rain. It is drawn over the city's finished picture, so that a still city stays cached. */
export class Rain {
  private readonly scene = new Scene()
  private readonly uniforms = {
    uRain: { value: 0 },
    uRainBoxes: { value: new Vector4() },
    uRainFall: { value: new Vector3() },
  }
  private fade?: Tween<'strength'>
  private rainMm = 0
  private mesh?: SurfaceMesh
  private isTable = false

  constructor(private readonly setup: PartSetup) {
    Object.assign(setup.meshes.uniforms, this.uniforms)
  }

  get isFalling(): boolean {
    return this.uniforms.uRain.value > 0 && !this.isTable
  }

  /** From 0 to 1. The rain that a view finds when it starts is there at once. */
  strengthAt({ flood: { rainMm } }: TwinState, nowMs: number): number {
    const goal = { strength: rainStrength(rainMm) }
    if (rainMm !== this.rainMm) this.fade?.moveTo(goal, nowMs, FADE_MS)
    this.rainMm = rainMm
    return (this.fade ??= new Tween(goal)).at(nowMs).strength
  }

  /** Returns its strength. */
  fit(frame: CityFrame): number {
    const { twin, nowMs, eye } = frame
    const { uRain, uRainBoxes, uRainFall } = this.uniforms
    uRain.value = this.strengthAt(twin, nowMs)
    this.isTable = frame.pixelM(0) > 0
    uRainBoxes.value.fromArray(rainBoxes(eye.y - this.setup.land.heightAt(eye.x, eye.z)))
    uRainFall.value.set(uRain.value, (nowMs / PERIOD_MS) % 1, frame.pixelM(1))
    return uRain.value
  }

  isMoving(nowMs: number): boolean {
    return this.fade?.isMoving(nowMs) ?? false
  }

  /** Onto the current target, which has so many `pixels`. */
  draw(renderer: WebGLRenderer, camera: Camera, pixels: Vector2): void {
    if (!this.isFalling) return
    if (!this.mesh) {
      this.mesh = this.setup.meshes.add(dropGeometry(), STREAKS, DRAW_ORDER.near)
      this.scene.add(this.mesh)
    }
    this.mesh.geometry.setDrawRange(0, Math.ceil(this.uniforms.uRain.value * DROPS) * 12)

    // A panorama's halves are laid out for the city's picture, which may have fewer pixels.
    const viewports =
      camera instanceof ArrayCamera ? camera.cameras.map(({ viewport }) => viewport) : []
    const width = pixels.x / viewports.length
    for (const [at, viewport] of viewports.entries()) viewport?.set(at * width, 0, width, pixels.y)
    renderer.render(this.scene, camera)
    renderer.setRenderTarget(renderer.getRenderTarget())
  }

  dispose(): void {
    this.mesh?.geometry.dispose()
  }
}

/** Drops take turns between the two boxes, and those of the lightest rain come first. */
function dropGeometry(): BufferGeometry {
  const [position, drop] = [new Float32Array(DROPS * 24), new Float32Array(DROPS * 32)]
  for (let each = 0; each < DROPS * 2; each++) {
    const place = times(3, (axis) => scramble(each * 3 + axis + 1))
    for (const [corner, [across, along]] of SQUARE.entries()) {
      position.set(place, (each * 4 + corner) * 3)
      drop.set([across, along, each % 2, each / (DROPS * 2)], (each * 4 + corner) * 4)
    }
  }
  return new BufferGeometry()
    .setIndex(repeatedFaces([0, 1, 2, 0, 2, 3], 4, DROPS * 2))
    .setAttribute('position', new BufferAttribute(position, 3))
    .setAttribute('drop', new BufferAttribute(drop, 4))
}
