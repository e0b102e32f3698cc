import { paintPanel, type Card, type NamesShape } from '@/lib/render/overlay/card'
import { typeset, type TextBlock } from '@/lib/render/overlay/typeset'
import { COLORS } from '@/lib/render/overlay/theme'

export interface Arrival {
  name: string
  /** From 0 to 1 as the name appears. */
  shown: number
}

interface Pill extends Arrival {
  text: TextBlock
  width: number
}

const [PILL_HEIGHT, PILL_PADDING, GAP, LONGEST_NAME] = [44, 17, 8, 210]

/** The newest names that fit, oldest first. */
export function namesCard(arrivals: readonly Arrival[], shape: NamesShape): Card {
  const pills = arrivals.map((arrival): Pill => {
    const text = typeset(arrival.name, { size: 24 }, { width: LONGEST_NAME })
    return { ...arrival, text, width: text.width + 2 * PILL_PADDING }
  })
  const rows = intoRows(pills, shape.width).slice(-shape.rows)

  return {
    id: 'names',
    slot: 'names',
    data: [arrivals, shape],
    width: shape.width,
    height: shape.rows * (PILL_HEIGHT + GAP) - GAP,
    paint(pen) {
      for (const [at, row] of rows.entries()) {
        const y = at * (PILL_HEIGHT + GAP)
        let x = shape.centred ? (shape.width - widthOf(row)) / 2 : 0
        for (const { text, width, shown } of row) {
          pen.globalAlpha = Math.min(1, shown * 3)
          paintPanel(pen, [x, y, width, PILL_HEIGHT], PILL_HEIGHT / 2)
          text.draw(pen, x + PILL_PADDING, y + (PILL_HEIGHT - text.height) / 2)
          // A newcomer's outline glows for a moment, so that they can find themselves.
          pen.globalAlpha *= 1 - shown ** 3
          pen.strokeStyle = COLORS.glow
          pen.lineWidth = 2
          pen.stroke()
          x += width + GAP
        }
      }
    },
  }
}

function intoRows(pills: readonly Pill[], width: number): Pill[][] {
  const rows: Pill[][] = []
  for (const pill of pills) {
    const row = rows.at(-1)
    if (row && widthOf([...row, pill]) <= width) row.push(pill)
    else rows.push([pill])
  }
  return rows
}

function widthOf(row: readonly Pill[]): number {
  return row.reduce((sum, { width }) => sum + width + GAP, -GAP)
}
