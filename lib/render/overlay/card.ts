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
import type { SlideWish } from '@/lib/render/media/slide-place'
import { COLORS, createContext2D, type Context2D } from './text'

export type Slot =
  'headline' | 'names' | 'figures' | 'join' | 'legend' | 'tags' | 'credit' | 'caption'

/** In units, which a layout turns into pixels or angles. */
export interface CardSize {
  width: number
  height: number
}

/** What is said aloud has this room, whoever says it and however long it is. */
export const SPEECH_ROOM: CardSize = { width: 800, height: 108 }

/** A flat piece of the overlay. */
export interface Card extends CardSize {
  /** One card fades into the next when this changes. */
  id: string
  slot: Slot
  /** All that the painting depends on. It is painted again only when this changes. */
  data: unknown
  /** The room to keep for it, so that nothing moves as cards of other sizes take its place. */
  room?: CardSize
  /** What is left of it once `text` has been read. Another text makes it grow again. */
  shrinks?: { text: string; to: Card }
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
export function paintPanel(ctx: Context2D, [x, y, width, height]: CardBox, radius = 16): void {
  fillRounded(ctx, [x + 1, y + 1, width - 2, height - 2], radius, COLORS.panel)
  ctx.strokeStyle = COLORS.hairline
  ctx.lineWidth = 1.2
  ctx.stroke()
}

export interface CardPlacement<Placed = Card> {
  card: Placed
  /** How finely to paint the card. */
  pixelsPerUnit: number
  /** Takes a point on the card, in shares from its top left, to the picture, from -1 to 1. */
  toPicture(across: number, down: number): Vector2
}

export interface QuestionShape {
  width: number
  /** With more options than this, they stand in columns. */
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

/** Where a kind of sign would stand if nothing were in its way. */
export interface SignHome {
  /** In shares of the area, from its lower left. */
  at: [across: number, up: number]
  /** What it costs to stand the area's whole width or height away. Hiding only city costs 1. */
  pull: [across: number, up: number]
}

/**
 * What signs hang on, in coordinates of its own with y up: degrees around the audience, or pixels
 * on a screen. A sign keeps its shape in them when it moves sideways.
 */
export interface SignSurface {
  /** Where every seat can read without craning. */
  area: Box2
  /** A strip under that, for the credit. */
  foot: Box2
  /** Between two signs. */
  gap: number
  /** Of the area's upper corners, where a sign seems to lean, because its top is towards the zenith. */
  leanCost: number
  /** How far around the point looked at is kept clear, in radians. */
  focusAngle: number
  /** How finely to paint a card. */
  pixelsPerUnit: number
  /** A point on a card whose middle is at `centre`, in shares from its top left. */
  pointOn(centre: Vector2, size: CardSize, across: number, down: number): Vector2
  /** The nearest place and size on whole pixels, where text stays sharp. */
  sharpened?(centre: Vector2, size: CardSize): [centre: Vector2, size: CardSize]
  /** From -1 to 1. */
  toPicture(point: Vector2): Vector2
  /** What a slide covers. */
  underSlide(slide: SlideWish): Box2
}

/** How one kind of view has room for cards. */
export interface OverlayLayout {
  question: QuestionShape
  names: NamesShape
  figures: FiguresShape
  /** A screen is small from the back of a hall, where its QR code must still scan. */
  lobbyScale: number
  homes: Record<Slot, SignHome>
  surface(pixels: Vector2): SignSurface
  /** The surface's area, if it is around the audience. */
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
