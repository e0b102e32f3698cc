import { fillRounded, paintPanel, type Card, type CardSection } from '@/lib/render/overlay/card'
import { paintPicture, type CardPicture } from '@/lib/render/overlay/pictures'
import { EYEBROW, typeset } from '@/lib/render/overlay/text'

const [STRIPE, SIDE, EDGE] = [6, 16, 10]
const PICTURE_ASPECT = 1.5

interface Statement {
  eyebrow: string
  text: string
  color: string
  picture?: CardPicture
  /** Drawn under the text, in the width that it is given. */
  footer?: (width: number) => CardSection
}

/** A few large words under a small heading: a result, or a guest's question. */
export function statementCard(name: string, statement: Statement, widest: number): Card {
  const { eyebrow, text } = statement
  const size = text.length > 60 ? 27 : text.length > 24 ? 32 : 38
  return {
    ...cardOf(name, statement, size, widest),
    shrinks: {
      text: `${eyebrow.replace(/\d/g, '')} ${text}`,
      to: cardOf(name, { ...statement, eyebrow: '' }, 24, widest),
    },
  }
}

function cardOf(name: string, statement: Statement, size: number, widest: number): Card {
  const { picture, color } = statement
  const pictureHeight = picture ? (statement.eyebrow ? 100 : 56) : 0
  const pictureWidth = pictureHeight * PICTURE_ASPECT
  const left = SIDE + STRIPE + 12
  const right = picture ? SIDE + pictureWidth + EDGE : SIDE + 2
  const room = { width: widest - left - SIDE }
  const eyebrow = typeset(statement.eyebrow, EYEBROW, { ...room, lines: 2 })
  const text = typeset(
    statement.text,
    { face: 'display', weight: 600, size },
    { ...room, lines: 6 },
  )
  const inner = Math.max(eyebrow.width, text.width)
  const footer = statement.footer?.(inner)
  const written = eyebrow.height + text.height + (footer?.height ?? 0)
  const width = left + inner + right
  const height = Math.max(written, pictureHeight) + 2 * EDGE
  const top = (height - written) / 2

  return {
    id: `${name} ${statement.text}`,
    slot: 'headline',
    data: [statement, footer?.data],
    width,
    height,
    paint(ctx) {
      paintPanel(ctx, [0, 0, width, height])
      fillRounded(ctx, [SIDE, EDGE + 3, STRIPE, height - 2 * EDGE - 6], STRIPE / 2, color)
      eyebrow.draw(ctx, left, top)
      text.draw(ctx, left, top + eyebrow.height)
      footer?.draw(ctx, left, top + eyebrow.height + text.height)
      if (!picture) return
      const pictureTop = (height - pictureHeight) / 2
      paintPicture(ctx, picture, [
        width - EDGE - pictureWidth,
        pictureTop,
        pictureWidth,
        pictureHeight,
      ])
    },
  }
}
