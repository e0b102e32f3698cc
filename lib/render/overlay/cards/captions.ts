import { paintPanel, type Card, type Slot } from '@/lib/render/overlay/card'
import { COLORS } from '@/lib/render/overlay/theme'
import { typeset, type TextBlock } from '@/lib/render/overlay/typeset'

export function titleCard(title: string, widest: number): Card {
  const room = { width: widest - 48, lines: 2, smallest: 26 }
  const text = typeset(title, { face: 'display', weight: 600, size: 36 }, room)
  return caption(`title ${title}`, 'headline', text, 12)
}

export function creditCard(credit: string): Card {
  const room = { width: 900, lines: 2, smallest: 16 }
  const text = typeset(credit, { size: 19, weight: 450, color: COLORS.muted }, room)
  return caption(`credit ${credit}`, 'credit', text, 5)
}

function caption(id: string, slot: Slot, text: TextBlock, padding: number): Card {
  const width = text.width + 4 * padding
  const height = text.height + 2 * padding
  return {
    id,
    slot,
    data: id,
    width,
    height,
    paint(pen) {
      paintPanel(pen, [0, 0, width, height], padding * 1.6)
      text.draw(pen, 2 * padding, padding)
    },
  }
}
