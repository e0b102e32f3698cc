import { DataTexture, FloatType, RGBAFormat } from 'three'
import { BUILDING, PLACEMENT } from '@/lib/render/city/geometry'
import { easeInOut, easeOut, Tween } from '@/lib/twin/tween'

const SLOTS_A_ROW = 1024
const APPEAR_MS = 2600
/** A height that follows a slider must keep up with it. */
const ADJUST_MS = 700
/** How much of its highlight a new thing keeps once it stands. */
const LASTING_GLOW = 0.4
const GLOW_FADE_MS = 1400

/** For vertex shaders. A slot is a building's index, or one that the plan has been lent. */
export const GROWTH_GLSL = /* glsl */ `
  uniform highp sampler2D uGrowth;
  uniform bool uHasPlan;

  const vec3 NEW_COLOR = vec3(1.0, 0.68, 0.36);

  struct Growth {
    float now; // Its height in metres, or for what has none, its share from 0 to 1.
    float built; // The same, as its mesh has it.
    float full; // The same, where it is heading, or was before it began to sink.
    float glow; // How much it stands out as new, or below 0, as being taken down.
  };

  Growth growthOf(float slot) {
    vec4 texel = vec4(0.0);
    if (uHasPlan && slot >= 0.0) {
      int at = int(slot + 0.5);
      texel = texelFetch(uGrowth, ivec2(at % ${SLOTS_A_ROW}, at / ${SLOTS_A_ROW}), 0);
    }
    if (texel.y <= 0.0) texel = vec4(1.0, 1.0, 1.0, 0.0);
    return Growth(texel.x, texel.y, texel.z, texel.w);
  }

  vec3 highlighted(vec3 color, float glow) {
    return mix(color, glow > 0.0 ? NEW_COLOR * 0.92 : vec3(0.9, 0.42, 0.34), min(abs(glow) * 1.3, 0.75));
  }

  // Walls stretch, and what is above the eaves is lifted whole, so that a roof keeps its pitch.
  float grownHeight(float height, float eaves, float now, float built) {
    if (height <= 0.0) return height;
    if (now <= built) return height * now / built;
    return height + (now - built) * min(height / max(eaves, 0.01), 1.0);
  }

  vec3 grown(vec3 point, float floorY, float eaves, Growth growth) {
    if (growth.now == growth.built) return point;
    // What is gone has no area left to draw.
    if (growth.now <= 0.0) return vec3(0.0);
    // The last of it goes under the ground, rather than flicker on it.
    float sunk = 3.0 * (1.0 - smoothstep(0.0, 0.15, growth.now / growth.full));
    return vec3(point.x, floorY + grownHeight(point.y - floorY, eaves, growth.now, growth.built) - sunk, point.z);
  }
`

/** For the vertex shaders of meshes that have a building's attributes. It follows `GROWTH_GLSL`. */
export const GROWN_VERTEX_GLSL = /* glsl */ `
  attribute vec2 ${BUILDING};
  attribute vec2 ${PLACEMENT};

  vec3 grownVertex() {
    return grown(position, ${PLACEMENT}.y, ${BUILDING}.y, growthOf(${PLACEMENT}.x));
  }
`

/** Where something should get to, in the terms of the shader's `Growth`. */
export interface GrowthGoal {
  built: number
  to: number
  /** It is the city's own, so without a plan it stands as it is built. */
  isOld: boolean
  /** A proposal comes and goes quickly, and leaves no mark on the city. */
  isProposal?: boolean
  delayMs: number
}

/** What a step has changed in the city: how something stands, or at least its highlight. */
export interface GrowthChanges {
  shape: boolean
  look: boolean
}

interface Growing extends GrowthGoal {
  full: number
  size: Tween<'now'>
  glow: Tween<'now'>
}

/** How tall each building and each part of the plan stands, as a texture that follows the clock. */
export class GrowthTable {
  /** Differs whenever the texture does. */
  revision = 0
  private readonly values: Float32Array
  private readonly texture: DataTexture
  private readonly entries = new Map<number, Growing>()
  private readonly moving = new Set<number>()
  /** From then on only the slots that move are sent, however large the city. */
  private isOnCard = false
  readonly uniforms

  constructor(slots: number) {
    const rows = Math.ceil(slots / SLOTS_A_ROW)
    this.values = new Float32Array(rows * SLOTS_A_ROW * 4)
    this.texture = new DataTexture(this.values, SLOTS_A_ROW, rows, RGBAFormat, FloatType)
    this.resend()
    this.texture.onUpdate = () => (this.isOnCard = true)
    this.uniforms = { uGrowth: { value: this.texture }, uHasPlan: { value: false } }
  }

  /** Whatever has no goal goes back to how it is without a plan. `nowMs` of −∞ makes it all instant. */
  aim(goals: ReadonlyMap<number, GrowthGoal>, nowMs: number): void {
    for (const [slot, entry] of this.entries) {
      if (!goals.has(slot)) this.move(slot, { ...entry, to: restingSize(entry), delayMs: 0 }, nowMs)
    }
    for (const [slot, goal] of goals) this.move(slot, goal, nowMs)
  }

  /** Whether a slot stands or sinks, and so cannot be lent again. */
  has(slot: number): boolean {
    return this.entries.has(slot)
  }

  sizeOf(slot: number, nowMs: number): number | undefined {
    return this.entries.get(slot)?.size.at(nowMs).now
  }

  /** Whether the last `update` left anything on its way. */
  get isMoving(): boolean {
    return this.moving.size > 0
  }

  update(nowMs: number): GrowthChanges {
    const changed = { shape: false, look: false }
    if (!this.isMoving) return changed
    for (const slot of this.moving) {
      const entry = this.entries.get(slot)
      if (!entry) continue
      const { built, full, size, glow } = entry
      const { now } = size.at(nowMs)
      changed.look ||= !entry.isProposal
      changed.shape ||= !entry.isProposal && this.values[slot * 4] !== Math.fround(now)
      this.values.set([now, built, full, glow.at(nowMs).now], slot * 4)
      if (this.isOnCard) this.texture.addUpdateRange(slot * 4, 4)
      if (size.isMoving(nowMs) || glow.isMoving(nowMs)) continue
      this.moving.delete(slot)
      if (now === restingSize(entry)) this.entries.delete(slot)
    }
    this.uniforms.uHasPlan.value = true
    this.texture.needsUpdate = true
    this.revision++
    return changed
  }

  /** Call when the GPU may have lost it. */
  resend(): void {
    this.isOnCard = false
    this.texture.clearUpdateRanges()
    this.texture.needsUpdate = true
  }

  dispose(): void {
    this.texture.dispose()
  }

  private move(slot: number, goal: GrowthGoal, nowMs: number): void {
    const known = this.entries.get(slot)
    if (known?.to === goal.to && known.built === goal.built) return
    const from = known?.to ?? restingSize(goal)
    const { size = new Tween({ now: from }), glow = new Tween({ now: 0 }) } = known ?? {}
    const isAdjustment = known !== undefined && from > 0 && goal.to > 0
    const [startMs, isChanged] = [nowMs + goal.delayMs, goal.to !== restingSize(goal)]

    const appearMs = goal.isProposal ? ADJUST_MS : APPEAR_MS
    if (isAdjustment) size.moveTo({ now: goal.to }, nowMs, ADJUST_MS, easeOut)
    else size.moveTo({ now: goal.to }, known ? nowMs : startMs, appearMs, easeInOut)
    if (!isAdjustment && isChanged && goal.to > 0) {
      glow.moveTo({ now: 1 }, nowMs, 0)
      glow.moveTo({ now: LASTING_GLOW }, startMs + appearMs, GLOW_FADE_MS)
    } else {
      const lasting = goal.to > 0 ? LASTING_GLOW : -LASTING_GLOW
      glow.moveTo({ now: isChanged ? lasting : 0 }, nowMs, ADJUST_MS)
    }
    this.entries.set(slot, { ...goal, full: goal.to || from || goal.built, size, glow })
    this.moving.add(slot)
  }
}

const restingSize = ({ isOld, built }: GrowthGoal): number => (isOld ? built : 0)
