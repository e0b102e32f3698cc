import { Matrix3, Vector2, type Texture, type WebGLRenderer } from 'three'
import { disposeQuad, drawQuad, fullscreenQuad } from '@/lib/render/fullscreen-quad'
import { isOpaque, type MediaLayer } from './media-layer'
import { mappingOf, type MediaMapping, type MediaScreen } from './media-mapping'
import { MEDIA_FRAGMENT } from './media.glsl'

type LayerUniform = MediaMapping & { isOpaque: boolean; weight: number }

const NO_LAYER: LayerUniform = {
  lens: 0,
  lensShape: new Vector2(),
  toFile: new Matrix3(),
  surface: 0,
  halfFov: 0,
  isOpaque: false,
  weight: 0,
}

/** Draws pictures and films over the current target, by a ray for each pixel. */
export class MediaPass {
  private readonly uniforms = {
    uLayers: { value: [NO_LAYER, NO_LAYER] },
    uFirst: { value: null as Texture | null },
    uSecond: { value: null as Texture | null },
  }
  private readonly mesh = fullscreenQuad({
    uniforms: this.uniforms,
    fragmentShader: MEDIA_FRAGMENT,
    transparent: true,
    premultipliedAlpha: true,
  })

  /** Of more than two layers, as when a presenter hurries on, the strongest two share the weight. */
  draw(renderer: WebGLRenderer, layers: readonly MediaLayer[], screen: MediaScreen): void {
    if (layers.length === 0) return
    const drawn = [...layers].sort((a, b) => b.weight - a.weight).slice(0, 2)
    const scale = Math.min(1, weightOf(layers)) / weightOf(drawn)
    const [first, second] = drawn
    const { uLayers, uFirst, uSecond } = this.uniforms
    uLayers.value = [first, second].map((layer) =>
      layer
        ? { ...mappingOf(layer, screen), isOpaque: isOpaque(layer), weight: layer.weight * scale }
        : NO_LAYER,
    )
    uFirst.value = first?.file.texture ?? null
    uSecond.value = second?.file.texture ?? null
    drawQuad(renderer, this.mesh)
  }

  dispose(): void {
    disposeQuad(this.mesh)
  }
}

const weightOf = (layers: readonly MediaLayer[]): number =>
  layers.reduce((sum, { weight }) => sum + weight, 0)
