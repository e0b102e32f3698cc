import { ConstantAlphaFactor, CustomBlending, GLSL3, OneMinusConstantAlphaFactor } from 'three'
import { WebGLRenderTarget, type Vector2, type WebGLRenderer } from 'three'
import { disposeSheet, drawSheet, MIPMAPPED, sheet, type Sheet } from '@/lib/render/sheet'
import { Tween } from '@/lib/twin/tween'
import { LayerBrush } from './layer-brush'
import type { ReadyLayer } from './layer-loader'

export const PAINT_GLSL = /* glsl */ `
  uniform sampler2D uLit;
  uniform sampler2D uEmitted;
  uniform sampler2D uOldLit;
  uniform sampler2D uOldEmitted;
  uniform float uFade;
  uniform bool uPainted;

  // The whole stack at one spot. Both colours are premultiplied.
  struct Paint {
    vec3 lit;
    vec3 emitted;
    float cover;
  };

  Paint paintAt(vec2 uv) {
    vec4 lit = vec4(0.0);
    vec3 emitted = vec3(0.0);
    if (uPainted) {
      lit = texture(uLit, uv);
      emitted = texture(uEmitted, uv).rgb;
    }
    if (uFade < 1.0) {
      lit = mix(texture(uOldLit, uv), lit, uFade);
      emitted = mix(texture(uOldEmitted, uv).rgb, emitted, uFade);
    }
    return Paint(lit.rgb, emitted, lit.a);
  }
`

const COPY_FRAGMENT = /* glsl */ `
  uniform sampler2D uLit;
  uniform sampler2D uEmitted;
  layout(location = 0) out vec4 lit;
  layout(location = 1) out vec4 emitted;
  void main() {
    lit = texelFetch(uLit, ivec2(gl_FragCoord.xy), 0);
    emitted = texelFetch(uEmitted, ivec2(gl_FragCoord.xy), 0);
  }
`

const FADE_MS = 1000
/** Adjustments that come closer together than this are a drag, and are followed at once. */
const DRAG_GAP_MS = 400

/**
 * Flattens the stack in map space whenever it changes, so a frame costs the same with any number
 * of layers. The picture before the change is kept, to fade from.
 */
export class Compositor {
  private readonly current = new WebGLRenderTarget(1, 1, { ...MIPMAPPED, count: 2 })
  private readonly old = new WebGLRenderTarget(1, 1, { ...MIPMAPPED, count: 2 })
  private readonly fade = new Tween({ share: 1 })
  private readonly brush = new LayerBrush()
  private painted?: readonly ReadyLayer[]
  private changedMs = -Infinity
  private paintings = 0

  readonly uniforms = {
    uLit: { value: this.current.textures[0] },
    uEmitted: { value: this.current.textures[1] },
    uOldLit: { value: this.old.textures[0] },
    uOldEmitted: { value: this.old.textures[1] },
    uFade: { value: 1 },
    uPainted: { value: false },
  }

  private readonly copy: Sheet = sheet({
    uniforms: this.uniforms,
    fragmentShader: COPY_FRAGMENT,
    glslVersion: GLSL3,
    blending: CustomBlending,
    blendSrc: ConstantAlphaFactor,
    blendDst: OneMinusConstantAlphaFactor,
  })

  /** The next stack is painted afresh, with no fade. */
  resize({ x: width, y: height }: Vector2): void {
    this.current.setSize(width, height)
    this.old.setSize(width, height)
    this.painted = undefined
    this.fade.moveTo({ share: 1 }, 0, 0)
  }

  update(renderer: WebGLRenderer, stack: readonly ReadyLayer[], nowMs: number): void {
    if (stack !== this.painted) {
      if (this.painted && !this.isDrag(stack, nowMs)) this.startFade(renderer, nowMs)
      this.paint(renderer, stack)
      this.changedMs = nowMs
    }
    this.uniforms.uFade.value = this.fade.at(nowMs).share
  }

  /** Differs whenever what shaders read from it does. */
  get revision(): number[] {
    return [this.paintings, this.uniforms.uFade.value]
  }

  isFading(nowMs: number): boolean {
    return this.fade.isMoving(nowMs)
  }

  dispose(): void {
    this.current.dispose()
    this.old.dispose()
    disposeSheet(this.brush.sheet)
    disposeSheet(this.copy)
  }

  private isDrag(stack: readonly ReadyLayer[], nowMs: number): boolean {
    const sameSources =
      stack.length === this.painted?.length &&
      stack.every(({ source }, at) => source === this.painted?.[at]?.source)
    return sameSources && nowMs - this.changedMs < DRAG_GAP_MS
  }

  /** Freezes what is on show, even halfway through another fade, as the picture to fade from. */
  private startFade(renderer: WebGLRenderer, nowMs: number): void {
    this.copy.material.blendAlpha = this.fade.at(nowMs).share
    renderer.setRenderTarget(this.old)
    drawSheet(renderer, this.copy)
    this.fade.moveTo({ share: 0 }, nowMs, 0)
    this.fade.moveTo({ share: 1 }, nowMs, FADE_MS)
  }

  private paint(renderer: WebGLRenderer, stack: readonly ReadyLayer[]): void {
    const visible = stack.filter(({ layer }) => layer.opacity > 0)
    renderer.setRenderTarget(this.current)
    renderer.clear()
    for (const [at, layer] of visible.entries()) {
      // three.js rebuilds mipmaps after every draw, and only the last one needs them.
      const isLast = at === visible.length - 1
      for (const texture of this.current.textures) texture.generateMipmaps = isLast
      this.brush.dip(layer, this.current.height / this.current.width)
      drawSheet(renderer, this.brush.sheet)
    }
    this.uniforms.uPainted.value = visible.length > 0
    this.painted = stack
    this.paintings++
  }
}
