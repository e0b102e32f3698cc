import {
  ArrayCamera,
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  Scene,
  Vector2,
  type Camera,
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
/** In a box, at full strength. */
const DROPS = 20_000
/** The side of the box of drops around an eye in the street. */
const SMALLEST_BOX_M = 16
/** Each box is this many times as wide as the last. */
const BOX_STEP = 3
/** The slowest drop falls through its box 8 times in this time, and the fastest 13 times. */
const PERIOD_MS = 24_000

/** From 0 to 1. */
const rainStrength = (rainMm: number): number => rainMm / (rainMm + HALF_STRENGTH_MM)

/**
 * Space is tiled with boxes of drops, and the box around the eye is drawn. A box grows with the
 * eye's height, or a flight would race through the drops. On the way, one size fades
 * into the next.
 */
export function rainBoxes(overGroundM: number): { sideM: number; share: number }[] {
  const level = Math.log(Math.max(overGroundM / SMALLEST_BOX_M, 1)) / Math.log(BOX_STEP)
  const share = smoothstep(0.25, 0.75, level % 1)
  const sideM = SMALLEST_BOX_M * BOX_STEP ** Math.floor(level)
  return [
    { sideM, share: 1 - share },
    { sideM: sideM * BOX_STEP, share },
  ].filter((box) => box.share > 0)
}

const STREAKS: SurfaceShader = {
  settings: { transparent: true, depthTest: false, side: DoubleSide, forceSinglePass: true },
  shared: /* glsl */ `
    varying vec3 vStreak; // Across it, along it, and its opacity.
    flat varying vec3 vColor;
  `,
  vertex: /* glsl */ `
    uniform vec2 uRainBox; // Its side, and its share.
    uniform vec2 uRainFall; // The share of its period that has passed, and a pixel's angle.
    attribute vec3 drop; // Its corner, and from 0 to 1 how hard it must rain for it.

    const vec3 WIND = vec3(0.14, -1.0, 0.05);

    void main() {
      vec2 box = uRainBox;
      float falls = 8.0 + floor(fract(drop.z * 613.0) * 6.0);
      // In a space that leans with the wind, drops fall straight down.
      vec3 eye = vec3(cameraPosition.xz + WIND.xz * cameraPosition.y, cameraPosition.y).xzy / box.x;
      vec3 at = fract(position - UP * uRainFall.x * falls - eye) - 0.5;
      at.xz -= WIND.xz * at.y;
      float range = length(at);
      float opacity = box.y * smoothstep(0.0, 0.1, uRain - drop.z);
      opacity *= (1.0 - smoothstep(0.36, 0.5, range)) * smoothstep(0.03, 0.08, range);

      vec3 side = normalize(cross(WIND, at));
      float halfWidth = max(range * uRainFall.y, 0.00022);
      vec3 world = cameraPosition + (at + side * drop.x * halfWidth + WIND * drop.y * falls * 0.0013) * box.x;
      opacity *= smoothstep(0.0, 0.01 * box.x, world.y - groundHeight(world.xz));

      vStreak = vec3(drop.xy, opacity * 0.42 * sqrt(0.00022 / halfWidth));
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
    uRainBox: { value: new Vector2() },
    uRainFall: { value: new Vector2() },
  }
  private fade?: Tween<'strength'>
  private rainMm = 0
  private mesh?: SurfaceMesh
  private overGroundM = 0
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
    const { uRain, uRainFall } = this.uniforms
    uRain.value = this.strengthAt(twin, nowMs)
    this.isTable = frame.pixelM(0) > 0
    this.overGroundM = eye.y - this.setup.land.heightAt(eye.x, eye.z)
    uRainFall.value.set((nowMs / PERIOD_MS) % 1, frame.pixelM(1))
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
    this.mesh.geometry.setDrawRange(0, Math.ceil(this.uniforms.uRain.value * DROPS) * 6)

    // A panorama's halves are laid out for the city's picture, which may have fewer pixels.
    const viewports =
      camera instanceof ArrayCamera ? camera.cameras.map(({ viewport }) => viewport) : []
    const width = pixels.x / viewports.length
    for (const [at, viewport] of viewports.entries()) viewport?.set(at * width, 0, width, pixels.y)
    for (const { sideM, share } of rainBoxes(this.overGroundM)) {
      this.uniforms.uRainBox.value.set(sideM, share)
      renderer.render(this.scene, camera)
    }
    // This gives the whole target back to whatever is drawn next.
    renderer.setRenderTarget(renderer.getRenderTarget())
  }

  dispose(): void {
    this.mesh?.geometry.dispose()
  }
}

/** The drops of the lightest rain come first. */
function dropGeometry(): BufferGeometry {
  const [position, drop] = [new Float32Array(DROPS * 12), new Float32Array(DROPS * 12)]
  for (let each = 0; each < DROPS; each++) {
    const place = times(3, (axis) => scramble(each * 3 + axis + 1))
    for (const [corner, [across, along]] of SQUARE.entries()) {
      position.set(place, (each * 4 + corner) * 3)
      drop.set([across, along, each / DROPS], (each * 4 + corner) * 3)
    }
  }
  return new BufferGeometry()
    .setIndex(repeatedFaces([0, 1, 2, 0, 2, 3], 4, DROPS))
    .setAttribute('position', new BufferAttribute(position, 3))
    .setAttribute('drop', new BufferAttribute(drop, 3))
}
