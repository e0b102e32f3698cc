import {
  CanvasTexture,
  InstancedBufferAttribute,
  InstancedBufferGeometry,
  Mesh,
  PlaneGeometry,
  ShaderMaterial,
  type Texture,
  type Vector2,
  type WebGLRenderer,
} from 'three'
import { REACTIONS } from '@/lib/protocol/participation'
import { NO_CAMERA } from '@/lib/render/fullscreen-quad'
import { createContext2D, fontRevision, FONTS } from './text'

export const MAX_PARTICLES = 160
export const LIFE_MS = 4500
/** So that one burst cannot fill the sky and leave no room for the next. */
const MOST_AT_ONCE = 12
/** Reactions arrive in batches, and set off over this long. */
const STAGGER_MS = 300
const GOLDEN = (Math.sqrt(5) - 1) / 2

interface Particle {
  /** Its index in `REACTIONS`. */
  kind: number
  /** Where it sets off, from 0 to 1. */
  lane: number
  startMs: number
}

/** The reactions that are in the air. */
export class ReactionParticles {
  private particles: Particle[] = []
  private launched = 0

  /** A large batch is thinned, keeping its proportions and at least one of each kind. */
  add(counts: Readonly<Record<string, number>>, nowMs: number): void {
    const wanted = Object.keys(REACTIONS).map((name) => Math.max(0, counts[name] ?? 0))
    const total = wanted.reduce((sum, count) => sum + count, 0)
    const room = Math.min(MOST_AT_ONCE, MAX_PARTICLES - this.at(nowMs).length)
    for (const [kind, count] of wanted.entries()) {
      const shown = Math.min(count, Math.ceil((count * room) / total))
      for (let made = 0; made < shown && this.particles.length < MAX_PARTICLES; made++) {
        const lane = (++this.launched * GOLDEN) % 1
        this.particles.push({ kind, lane, startMs: nowMs + (made / shown) * STAGGER_MS })
      }
    }
  }

  at(nowMs: number): readonly Particle[] {
    this.particles = this.particles.filter(({ startMs }) => nowMs < startMs + LIFE_MS)
    return this.particles
  }
}

const VERTEX = /* glsl */ `
  uniform bool uRound;
  uniform float uAspect;
  uniform float uKinds;
  attribute vec3 particle; // Its kind, its lane, and its age from 0 to 1.
  varying vec2 vUv;
  varying float vOpacity;

  void main() {
    float lane = particle.y;
    float age = clamp(particle.z, 0.0, 1.0);
    float luck = fract(lane * 37.0);
    float rise = (1.0 - pow(1.0 - age, 1.5)) * mix(0.7, 1.0, luck);
    float sway = sin(age * 7.0 + luck * 6.283);
    vec2 corner = position.xy * mix(0.8, 1.15, fract(lane * 91.0)) * smoothstep(0.0, 0.06, age);

    vec2 point;
    if (uRound) {
      // They rise on both sides of the text, with their heads towards the zenith.
      float side = lane * 2.0 - 1.0;
      float azimuth = sign(side) * mix(1.2, 2.1, abs(side)) + sway * 0.035;
      vec2 up = vec2(-sin(azimuth), cos(azimuth));
      float radius = mix(0.93, 0.12, rise);
      // A fisheye stretches whatever is near its rim sideways.
      float stretch = radius * 1.5708 / sin(radius * 1.5708);
      point = up * (corner.y * 0.042 - radius) + vec2(up.y, -up.x) * corner.x * 0.042 * stretch;
    } else {
      vec2 centre = vec2(mix(-0.92, 0.92, lane) + sway * 0.03 / uAspect, mix(-1.0, 0.7, rise));
      point = centre + corner * 0.075 * vec2(1.0 / uAspect, 1.0);
    }

    vUv = vec2((particle.x + uv.x) / uKinds, uv.y);
    vOpacity = 1.0 - smoothstep(0.65, 1.0, age);
    gl_Position = vec4(point, 0.0, 1.0);
  }
`

const FRAGMENT = /* glsl */ `
  uniform sampler2D uAtlas;
  varying vec2 vUv;
  varying float vOpacity;
  void main() {
    gl_FragColor = texture(uAtlas, vUv) * vOpacity;
  }
`

const EMOJI = Object.values(REACTIONS)
const CELL = 256

/** Emoji that float up the picture, all in one draw call. */
export class ReactionPass {
  readonly particles = new ReactionParticles()
  private readonly instances = new InstancedBufferAttribute(new Float32Array(MAX_PARTICLES * 3), 3)
  private readonly uniforms = {
    uAtlas: { value: null as Texture | null },
    uKinds: { value: EMOJI.length },
    uAspect: { value: 1 },
    uRound: { value: false },
  }
  private readonly mesh = new Mesh(
    new InstancedBufferGeometry(),
    new ShaderMaterial({
      uniforms: this.uniforms,
      vertexShader: VERTEX,
      fragmentShader: FRAGMENT,
      depthTest: false,
      transparent: true,
      premultipliedAlpha: true,
    }),
  )
  private paintedWith?: number

  /** On a round picture, up is towards the middle. */
  constructor(isRound: boolean) {
    const { index, attributes } = new PlaneGeometry(2, 2)
    this.mesh.geometry.setIndex(index).attributes = { ...attributes, particle: this.instances }
    this.mesh.frustumCulled = false
    this.uniforms.uRound.value = isRound
  }

  draw(renderer: WebGLRenderer, pixels: Vector2, nowMs: number): void {
    const particles = this.particles.at(nowMs)
    if (particles.length === 0) return
    if (this.paintedWith !== fontRevision()) this.paintAtlas()

    for (const [at, { kind, lane, startMs }] of particles.entries()) {
      this.instances.setXYZ(at, kind, lane, (nowMs - startMs) / LIFE_MS)
    }
    this.instances.needsUpdate = true
    this.mesh.geometry.instanceCount = particles.length
    this.uniforms.uAspect.value = pixels.x / pixels.y
    renderer.render(this.mesh, NO_CAMERA)
  }

  dispose(): void {
    this.uniforms.uAtlas.value?.dispose()
    this.mesh.geometry.dispose()
    this.mesh.material.dispose()
  }

  private paintAtlas(): void {
    const ctx = createContext2D()
    ctx.canvas.width = CELL * EMOJI.length
    ctx.canvas.height = CELL
    ctx.font = `${CELL * 0.72}px ${FONTS.emoji}`
    ctx.textAlign = 'center'
    for (const [at, emoji] of EMOJI.entries()) ctx.fillText(emoji, (at + 0.5) * CELL, CELL * 0.75)

    this.uniforms.uAtlas.value?.dispose()
    this.uniforms.uAtlas.value = new CanvasTexture(ctx.canvas)
    this.uniforms.uAtlas.value.premultiplyAlpha = true
    this.paintedWith = fontRevision()
  }
}
