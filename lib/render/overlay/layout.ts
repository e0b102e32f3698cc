import type { Vector2 } from 'three'
import type { Card, NamesShape, QuestionShape } from './card'

export interface Placement<Placed = Card> {
  card: Placed
  /** How finely to paint the card. */
  pixelsPerUnit: number
  /** Takes a point on the card, in shares from its top left, to the picture, from -1 to 1. */
  toPicture(across: number, down: number): Vector2
}

/** Where one kind of view has room for cards. */
export interface Layout {
  question: QuestionShape
  names: NamesShape
  /** A card that there is no room for is left out. */
  place(cards: readonly Card[], pixels: Vector2): Placement[]
}
