import { CanvasTexture, InstancedBufferAttribute, InstancedBufferGeometry, Mesh } from 'three'
import { PlaneGeometry, ShaderMaterial } from 'three'
import type { Texture, Vector2, WebGLRenderer } from 'three'
import { REACTIONS } from '@/lib/protocol/participation'
import { fontRevision } from '@/lib/render/overlay/fonts'
import { FONTS } from '@/lib/render/overlay/theme'
import { createPen } from '@/lib/render/overlay/typeset'
import { NO_CAMERA } from '@/lib/render/sheet'
import { FRAGMENT, VERTEX } from './reactions.glsl'
import { LIFE_MS, MAX_FLOATERS, Swarm } from './swarm'

const EMOJI = Object.values(REACTIONS)
const CELL = 256

/** Emoji that float up the picture, all in one draw call. */
export class Reactions {
  readonly swarm = new Swarm()
  private readonly floaters = new InstancedBufferAttribute(new Float32Array(MAX_FLOATERS * 3), 3)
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
    this.mesh.geometry.setIndex(index).attributes = { ...attributes, floater: this.floaters }
    this.mesh.frustumCulled = false
    this.uniforms.uRound.value = isRound
  }

  draw(renderer: WebGLRenderer, pixels: Vector2, nowMs: number): void {
    const floaters = this.swarm.at(nowMs)
    if (floaters.length === 0) return
    if (this.paintedWith !== fontRevision()) this.paintAtlas()

    for (const [at, { kind, lane, startMs }] of floaters.entries()) {
      this.floaters.setXYZ(at, kind, lane, (nowMs - startMs) / LIFE_MS)
    }
    this.floaters.needsUpdate = true
    this.mesh.geometry.instanceCount = floaters.length
    this.uniforms.uAspect.value = pixels.x / pixels.y
    renderer.render(this.mesh, NO_CAMERA)
  }

  dispose(): void {
    this.uniforms.uAtlas.value?.dispose()
    this.mesh.geometry.dispose()
    this.mesh.material.dispose()
  }

  private paintAtlas(): void {
    const pen = createPen()
    pen.canvas.width = CELL * EMOJI.length
    pen.canvas.height = CELL
    pen.font = `${CELL * 0.72}px ${FONTS.emoji}`
    pen.textAlign = 'center'
    for (const [at, emoji] of EMOJI.entries()) pen.fillText(emoji, (at + 0.5) * CELL, CELL * 0.75)

    this.uniforms.uAtlas.value?.dispose()
    this.uniforms.uAtlas.value = new CanvasTexture(pen.canvas)
    this.uniforms.uAtlas.value.premultiplyAlpha = true
    this.paintedWith = fontRevision()
  }
}
