import { CanvasTexture, LinearFilter, PlaneGeometry, type Texture, type WebGLRenderer } from 'three'
import { disposeSheet, drawSheet, sheet } from '@/lib/render/sheet'
import type { Card } from './card'
import type { Placement } from './layout'
import { createPen } from './typeset'

const FRAGMENT = /* glsl */ `
  uniform sampler2D uCard;
  uniform float uOpacity;
  varying vec2 vUv;
  void main() {
    gl_FragColor = texture(uCard, vUv) * uOpacity;
  }
`

type Painting = Omit<Card, 'id' | 'slot'>

/** Fine enough for a dome's curves to look smooth. */
const GRID = { columns: 32, rows: 16 }

/** One card on the GPU: painted on a canvas, and stretched over a grid that its layout bends. */
export class CardMesh {
  private readonly pen = createPen()
  private readonly uniforms = { uCard: { value: null as Texture | null }, uOpacity: { value: 1 } }
  private readonly mesh = sheet(
    {
      uniforms: this.uniforms,
      fragmentShader: FRAGMENT,
      transparent: true,
      premultipliedAlpha: true,
    },
    new PlaneGeometry(2, 2, GRID.columns, GRID.rows),
  )
  private painted?: string

  update(placement: Placement<Painting>): void {
    const { position, uv } = this.mesh.geometry.attributes
    if (!position || !uv) return
    for (let vertex = 0; vertex < uv.count; vertex++) {
      const { x, y } = placement.toPicture(uv.getX(vertex), 1 - uv.getY(vertex))
      position.setXY(vertex, x, y)
    }
    position.needsUpdate = true

    const look = JSON.stringify([placement.card.data, placement.pixelsPerUnit])
    if (look !== this.painted) this.paint(placement)
    this.painted = look
  }

  draw(renderer: WebGLRenderer, opacity: number): void {
    this.uniforms.uOpacity.value = opacity
    drawSheet(renderer, this.mesh)
  }

  dispose(): void {
    this.uniforms.uCard.value?.dispose()
    disposeSheet(this.mesh)
  }

  private paint({ card, pixelsPerUnit }: Placement<Painting>): void {
    const { canvas } = this.pen
    canvas.width = Math.ceil(card.width * pixelsPerUnit)
    canvas.height = Math.ceil(card.height * pixelsPerUnit)
    this.pen.scale(canvas.width / card.width, canvas.height / card.height)
    card.paint(this.pen)

    // A texture cannot change its size, and the card may have.
    this.uniforms.uCard.value?.dispose()
    const texture = new CanvasTexture(canvas)
    texture.premultiplyAlpha = true
    texture.generateMipmaps = false
    texture.minFilter = LinearFilter
    this.uniforms.uCard.value = texture
  }
}
