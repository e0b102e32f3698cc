import { COLORS } from './theme'
import type { Pen } from './typeset'

export type Slot = 'headline' | 'names' | 'join' | 'legend' | 'credit' | 'guide'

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
  paint(pen: Pen): void
}

/** A band of a card. */
export interface Part {
  height: number
  data: unknown
  draw(pen: Pen, x: number, top: number): void
}

export type Box = [x: number, y: number, width: number, height: number]

export function fillRounded(pen: Pen, box: Box, radius: number, fill: Pen['fillStyle']): void {
  pen.beginPath()
  pen.roundRect(...box, radius)
  pen.fillStyle = fill
  pen.fill()
}

/** Dark glass, through which the city still shows. */
export function paintPanel(pen: Pen, [x, y, width, height]: Box, radius = 22): void {
  fillRounded(pen, [x + 1, y + 1, width - 2, height - 2], radius, COLORS.panel)
  pen.strokeStyle = COLORS.hairline
  pen.lineWidth = 1.2
  pen.stroke()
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
