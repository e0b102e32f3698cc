import { fillRounded, paintPanel, type Card, type Part } from '@/lib/render/overlay/card'
import { EYEBROW } from '@/lib/render/overlay/theme'
import { typeset } from '@/lib/render/overlay/typeset'

const [LEFT, RIGHT, EDGE] = [46, 28, 18]

interface Statement {
  eyebrow: string
  text: string
  color: string
  /** Drawn under the text, in the width that it is given. */
  footer?: (width: number) => Part
}

/** A few large words under a small heading: a result, or a guest's question. */
export function statementCard(name: string, statement: Statement, widest: number): Card {
  const room = { width: widest - LEFT - RIGHT }
  const eyebrow = typeset(statement.eyebrow, EYEBROW, { ...room, smallest: 17 })
  const isLong = statement.text.length > 60
  const text = typeset(
    statement.text,
    { face: 'display', weight: 600, size: statement.text.length > 24 ? 34 : 44 },
    { ...room, lines: isLong ? 6 : 2, smallest: 24 },
  )
  const inner = Math.max(eyebrow.width, text.width)
  const footer = statement.footer?.(inner)
  const footerTop = EDGE + eyebrow.height + 2 + text.height
  const width = LEFT + inner + RIGHT
  const height = footerTop + (footer ? footer.height + 4 : 0) + EDGE

  return {
    id: `${name} ${statement.text}`,
    slot: 'headline',
    data: [statement, footer?.data],
    width,
    height,
    paint(pen) {
      paintPanel(pen, [0, 0, width, height])
      fillRounded(pen, [22, 22, 8, height - 44], 4, statement.color)
      eyebrow.draw(pen, LEFT, EDGE)
      text.draw(pen, LEFT, footerTop - text.height)
      footer?.draw(pen, LEFT, footerTop)
    },
  }
}
