import type { WebGLRenderer } from 'three'
import { disposeSheet, drawSheet, sheet } from '@/lib/render/sheet'
import { Tween } from '@/lib/twin/tween'

const FADE_MS = 1200

const FRAGMENT = /* glsl */ `
  uniform float uOpacity;
  void main() {
    gl_FragColor = vec4(0.0, 0.0, 0.0, uOpacity);
  }
`

/** The blackout. It is drawn last, over the whole picture. */
export class Curtain {
  private readonly uniforms = { uOpacity: { value: 0 } }
  private readonly mesh = sheet({
    uniforms: this.uniforms,
    fragmentShader: FRAGMENT,
    transparent: true,
  })
  private readonly fade = new Tween({ opacity: 0 })
  private down?: boolean

  /** Returns whether that is a change. A page that opens in a blackout starts black. */
  set(down: boolean, nowMs: number): boolean {
    if (down === this.down) return false
    this.fade.moveTo({ opacity: Number(down) }, nowMs, this.down === undefined ? 0 : FADE_MS)
    this.down = down
    return true
  }

  draw(renderer: WebGLRenderer, nowMs: number): void {
    this.uniforms.uOpacity.value = this.fade.at(nowMs).opacity
    if (this.uniforms.uOpacity.value > 0) drawSheet(renderer, this.mesh)
  }

  isMoving(nowMs: number): boolean {
    return this.fade.isMoving(nowMs)
  }

  dispose(): void {
    disposeSheet(this.mesh)
  }
}
