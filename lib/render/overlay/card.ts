import {
  CanvasTexture,
  LinearFilter,
  PlaneGeometry,
  type Box2,
  type Texture,
  type Vector2,
  type WebGLRenderer,
} from 'three'
import { disposeQuad, drawQuad, fullscreenQuad } from '@/lib/render/fullscreen-quad'
import { COLORS, createContext2D, type Context2D } from './text'

export type Slot = 'headline' | 'names' | 'figures' | 'join' | 'legend' | 'credit' | 'guide'

/** A flat piece of the overlay. Its sizes are in units that a layout turns into pixels or angles. */
export interface Card {
  /** One card fades into the next when this changes. */
  id: string
  slot: Slot
  /** All that the painting depends on. It is painted again only when this changes. */
  data: unknown
  width: number
  height: number
  /** A small card on this one, which can change without this one being painted again. */
  inset?: { card: Card; x: number; y: number }
  paint(ctx: Context2D): void
}

/** A band of a card. */
export interface CardSection {
  height: number
  data: unknown
  draw(ctx: Context2D, x: number, top: number): void
}

export type CardBox = [x: number, y: number, width: number, height: number]

export function fillRounded(
  ctx: Context2D,
  box: CardBox,
  radius: number,
  fill: Context2D['fillStyle'],
): void {
  ctx.beginPath()
  ctx.roundRect(...box, radius)
  ctx.fillStyle = fill
  ctx.fill()
}

/** Dark glass, through which the city still shows. */
export function paintPanel(ctx: Context2D, [x, y, width, height]: CardBox, radius = 22): void {
  fillRounded(ctx, [x + 1, y + 1, width - 2, height - 2], radius, COLORS.panel)
  ctx.strokeStyle = COLORS.hairline
  ctx.lineWidth = 1.2
  ctx.stroke()
}

export interface QuestionShape {
  width: number
  /** With more options than this, they stand in two columns. */
  rows: number
}

export interface NamesShape {
  width: number
  rows: number
  centred: boolean
}

export interface FiguresShape {
  columns: number
  columnWidth: number
}

export interface CardPlacement<Placed = Card> {
  card: Placed
  /** How finely to paint the card. */
  pixelsPerUnit: number
  /** Takes a point on the card, in shares from its top left, to the picture, from -1 to 1. */
  toPicture(across: number, down: number): Vector2
}

/** Where one kind of view has room for cards. */
export interface OverlayLayout {
  question: QuestionShape
  names: NamesShape
  figures: FiguresShape
  /** A card that there is no room for is left out. */
  place(cards: readonly Card[], pixels: Vector2): CardPlacement[]
  /** Where a screen around the audience can be read from the seats, in degrees. */
  safeArea?(pixels: Vector2): Box2
}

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
  private readonly ctx = createContext2D()
  private readonly uniforms = { uCard: { value: null as Texture | null }, uOpacity: { value: 1 } }
  private readonly mesh = fullscreenQuad(
    {
      uniforms: this.uniforms,
      fragmentShader: FRAGMENT,
      transparent: true,
      premultipliedAlpha: true,
    },
    new PlaneGeometry(2, 2, GRID.columns, GRID.rows),
  )
  private painted?: string

  update(placement: CardPlacement<Painting>): void {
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
    drawQuad(renderer, this.mesh)
  }

  dispose(): void {
    this.uniforms.uCard.value?.dispose()
    disposeQuad(this.mesh)
  }

  private paint({ card, pixelsPerUnit }: CardPlacement<Painting>): void {
    const { canvas } = this.ctx
    canvas.width = Math.ceil(card.width * pixelsPerUnit)
    canvas.height = Math.ceil(card.height * pixelsPerUnit)
    this.ctx.scale(canvas.width / card.width, canvas.height / card.height)
    card.paint(this.ctx)

    // A texture cannot change its size, and the card may have.
    this.uniforms.uCard.value?.dispose()
    const texture = new CanvasTexture(canvas)
    texture.premultiplyAlpha = true
    texture.generateMipmaps = false
    texture.minFilter = LinearFilter
    this.uniforms.uCard.value = texture
  }
}
