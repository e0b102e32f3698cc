import { fontRevision } from './fonts'
import { isRightToLeft, shorten, wrap, wrapEvenly } from './line-breaks'
import { COLORS, FONTS } from './theme'

export type Pen = CanvasRenderingContext2D

export interface TextStyle {
  size: number
  weight?: number
  face?: keyof typeof FONTS
  color?: string
  /** Between letters, as a share of the size. */
  tracking?: number
}

export interface TextRoom {
  width: number
  lines?: number
  /** How small the text may get before it is shortened instead. */
  smallest?: number
}

/** Text that has been fitted to its room, and is ready to draw. */
export interface TextBlock {
  width: number
  height: number
  /** `top` is the top of the first line, and `x` the side that `align` names. */
  draw(pen: Pen, x: number, top: number, align?: 'left' | 'center' | 'right'): void
}

const LINE_HEIGHT = 1.2
const BASELINE = 0.96
const REMEMBERED = 500

/** Moving bars are laid out on every frame, and breaking their text is most of that work. */
const fitted = new Map<string, TextBlock>()
let ruler: Pen | undefined

export function createPen(): Pen {
  const pen = document.createElement('canvas').getContext('2d', { willReadFrequently: true })
  if (!pen) throw new Error('The browser has no memory left for a canvas')
  return pen
}

export function typeset(text: string, style: TextStyle, room: TextRoom): TextBlock {
  const key = JSON.stringify([text, style, room, fontRevision()])
  if (fitted.size > REMEMBERED) fitted.clear()
  const block = fitted.get(key) ?? fit(text, style, room)
  fitted.set(key, block)
  return block
}

function fit(text: string, style: TextStyle, room: TextRoom): TextBlock {
  const { width, lines: mostLines = 1, smallest = style.size } = room
  const pen = (ruler ??= createPen())
  const measure = (line: string): number => pen.measureText(line).width
  applyStyle(pen, style)

  const wrapped = wrap(text, width, measure)
  if (wrapped.length > mostLines && style.size > smallest) {
    return fit(text, { ...style, size: Math.max(smallest, style.size * 0.92) }, room)
  }
  const rest = mostLines === 1 ? wrap(text, Infinity, measure) : wrapped.slice(mostLines - 1)
  const lines =
    wrapped.length > mostLines
      ? [...wrapped.slice(0, mostLines - 1), shorten(rest.join(' '), width, measure)]
      : wrapEvenly(text, width, measure)

  const widest = Math.max(0, ...lines.map(measure))
  const direction = isRightToLeft(text) ? 'rtl' : 'ltr'

  return {
    width: widest,
    height: lines.length * style.size * LINE_HEIGHT,
    draw(target, x, top, align = 'left') {
      applyStyle(target, style)
      // Right-to-left lines are flush right within their block.
      const isFlipped = direction === 'rtl' && align === 'left'
      const anchor = isFlipped ? x + widest : x
      target.direction = direction
      target.textAlign = isFlipped ? 'right' : align
      for (const [at, line] of lines.entries()) {
        target.fillText(line, anchor, top + style.size * (at * LINE_HEIGHT + BASELINE))
      }
    },
  }
}

function applyStyle(pen: Pen, style: TextStyle): void {
  const { size, weight = 500, face = 'text', color = COLORS.ink, tracking = 0 } = style
  pen.font = `${weight} ${size}px ${FONTS[face]}`
  pen.letterSpacing = `${tracking * size}px`
  pen.textRendering = 'geometricPrecision'
  pen.fillStyle = color
}
