import {
  HalfFloatType,
  LinearFilter,
  RedFormat,
  Texture,
  WebGLRenderTarget,
  type Vector2,
  type WebGLRenderer,
} from 'three'
import { disposeQuad, drawQuad, fullscreenQuad } from '@/lib/render/fullscreen-quad'
import { imageTexture } from '@/lib/render/image-texture'
import { linear, Tween } from '@/lib/twin/tween'

/** The depth of a flood over the map, as `IMPACT_ROUTES.water` gives it. */
export interface FloodDepths {
  bitmap: ImageBitmap
  levelM: number
}

const RISE_MS = 3500
/** Water that follows a slider must keep up with it. */
const QUICKEST_RISE_MS = 500
/** Rain, or a new wall, moves the water by about this much. */
const LEAST_RISE_M = 0.6

export const FLOOD_GLSL = /* glsl */ `
  uniform sampler2D uFlood;
  uniform bool uHasFlood;

  float floodDepthAt(vec2 place) {
    #ifndef FLOOD
      return 0.0;
    #endif
    if (!uHasFlood) return 0.0;
    // It ebbs out over the map's last metres, since nothing is known beyond them.
    vec2 inside = uMapSize * 0.5 - abs(place);
    return textureLod(uFlood, mapUv(place), 0.0).r * smoothstep(0.0, 25.0, min(inside.x, inside.y));
  }

  // Lighter than any river, so that a flood is told from the sea.
  vec3 floodColor(float depth) {
    return mix(vec3(0.22, 0.62, 0.78), vec3(0.07, 0.36, 0.72), smoothstep(0.0, 2.5, depth));
  }

  // A flood is a little aglow, so that it shows at any hour.
  vec3 floodLight(vec3 light) {
    return light * 0.55 + 0.4;
  }
`

// The surface rises everywhere at one pace, so the water creeps from deep places to shallow ones.
const RISE_FRAGMENT = /* glsl */ `
  uniform sampler2D uFrom;
  uniform sampler2D uTo;
  uniform float uShare;
  uniform float uRiseM;
  varying vec2 vUv;

  // Four reads round off the corners of the cells.
  float depthIn(sampler2D flood) {
    vec2 reach = 0.3 / vec2(textureSize(flood, 0));
    vec4 sum = texture(flood, vUv + reach) + texture(flood, vUv - reach);
    reach.x = -reach.x;
    sum += texture(flood, vUv + reach) + texture(flood, vUv - reach);
    return dot(sum.rg * 0.25, vec2(256.0, 1.0)) * 2.55;
  }

  void main() {
    float from = depthIn(uFrom);
    float to = depthIn(uTo);
    float creeping = to > from ? max(from, to - (1.0 - uShare) * uRiseM) : max(to, from - uShare * uRiseM);
    creeping = mix(from, creeping, min(uShare * 5.0, 1.0));
    gl_FragColor = vec4(mix(creeping, to, smoothstep(0.8, 1.0, uShare)));
  }
`

/** The water on the city, which rises and falls from one computed flood to the next. */
export class FloodWater {
  /** Differs whenever the picture of it does. */
  revision = 0
  private readonly target = new WebGLRenderTarget(1, 1, {
    type: HalfFloatType,
    format: RedFormat,
    depthBuffer: false,
  })
  private readonly dry = new Texture()
  private readonly step = {
    uFrom: { value: this.dry },
    uTo: { value: this.dry },
    uShare: { value: 1 },
    uRiseM: { value: 0 },
  }
  private readonly quad = fullscreenQuad({ uniforms: this.step, fragmentShader: RISE_FRAGMENT })
  private readonly rise = new Tween({ share: 1 })
  private shown?: FloodDepths
  private changedMs = -Infinity
  private isStale = false

  readonly uniforms = { uFlood: { value: this.target.texture }, uHasFlood: { value: false } }

  /** Takes up new depths once the rise before them has ended. `nowMs` of −∞ gets there at once. */
  show(depths: FloodDepths | undefined, nowMs: number): void {
    if (depths === this.shown || (nowMs > -Infinity && this.rise.isMoving(nowMs))) return
    const { uFrom, uTo, uRiseM } = this.step
    const riseM = Math.abs((depths?.levelM ?? 0) - (this.shown?.levelM ?? 0))
    const isStream = nowMs - this.changedMs < RISE_MS + QUICKEST_RISE_MS
    const durationMs = isStream || (riseM > 0 && riseM < LEAST_RISE_M) ? QUICKEST_RISE_MS : RISE_MS
    uFrom.value.dispose()
    uFrom.value = uTo.value
    uTo.value = depths ? depthTexture(depths) : this.dry
    uRiseM.value = Math.max(riseM, LEAST_RISE_M)
    this.rise.moveTo({ share: 0 }, nowMs, 0)
    this.rise.moveTo({ share: 1 }, nowMs, durationMs, linear)
    this.shown = depths
    this.changedMs = nowMs
    this.isStale = true
  }

  resize({ x, y }: Vector2): void {
    this.target.setSize(x, y)
    this.isStale = true
  }

  update(renderer: WebGLRenderer, nowMs: number): void {
    if (!this.isStale) return
    this.isStale = this.rise.isMoving(nowMs)
    this.uniforms.uHasFlood.value = this.shown !== undefined || this.isStale
    this.revision++
    if (!this.uniforms.uHasFlood.value) return
    this.step.uShare.value = this.rise.at(nowMs).share
    renderer.setRenderTarget(this.target)
    drawQuad(renderer, this.quad)
  }

  get isMoving(): boolean {
    return this.isStale
  }

  dispose(): void {
    for (const part of [this.step.uFrom.value, this.step.uTo.value, this.target]) part.dispose()
    disposeQuad(this.quad)
  }
}

/** A mipmap would round the high byte, which is metres of water. */
function depthTexture({ bitmap }: FloodDepths): Texture {
  return Object.assign(imageTexture(bitmap), { generateMipmaps: false, minFilter: LinearFilter })
}
