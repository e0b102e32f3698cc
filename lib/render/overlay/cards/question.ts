import { fillRounded, paintPanel, type Box, type Card } from '@/lib/render/overlay/card'
import type { OptionContent, QuestionContent } from '@/lib/render/overlay/overlay-content'
import { COLORS } from '@/lib/render/overlay/theme'
import { typeset, type Pen, type TextBlock, type TextStyle } from '@/lib/render/overlay/typeset'

export interface QuestionShape {
  width: number
  /** With more options than this, they stand in two columns. */
  rows: number
}

const PADDING = 28
const GUTTER = 26
const COUNT_WIDTH = 58
const EYEBROW: TextStyle = { size: 21, weight: 600, color: COLORS.glow }

interface Bar {
  option: OptionContent
  label: TextBlock
  count: TextBlock
}

/** `lengths` has each option's bar as it moves, from 0 to 1, by the option's id. */
export function questionCard(
  question: QuestionContent,
  lengths: Readonly<Record<string, number>>,
  { width, rows: mostRows }: QuestionShape,
): Card {
  const { options, winner } = question
  const inner = width - 2 * PADDING
  const columns = options.length > mostRows ? 2 : 1
  const columnWidth = (inner - (columns - 1) * GUTTER) / columns
  const dense = options.length > 6
  const [size, thickness, spacing] = dense ? [22, 7, 9] : [27, 13, 15]

  const status = typeset(question.status, EYEBROW, { width: inner / 2 })
  const turnout = typeset(
    question.turnout,
    { ...EYEBROW, color: COLORS.muted },
    { width: inner / 2 },
  )
  const prompt = typeset(
    question.prompt,
    { face: 'display', weight: 600, size: dense ? 32 : 38 },
    { width: inner, lines: question.prompt.length > 90 ? 3 : 2, smallest: 26 },
  )
  const bars = options.map((option): Bar => {
    const room = { width: columnWidth - COUNT_WIDTH, lines: 2, smallest: 19 }
    const counted: TextStyle = { face: 'display', weight: 600, size }
    return {
      option,
      label: typeset(option.label, { size, weight: option === winner ? 700 : 500 }, room),
      count: typeset(String(option.count), counted, { width: COUNT_WIDTH, smallest: 16 }),
    }
  })

  const promptTop = PADDING - 6 + status.height + 4
  let bottom = promptTop + prompt.height + 4
  const placed: [Bar, Box][] = []
  for (let first = 0; first < bars.length; first += columns) {
    const row = bars.slice(first, first + columns)
    const textHeight = Math.max(...row.flatMap(({ label, count }) => [label.height, count.height]))
    const y = bottom + spacing + textHeight + 4
    for (const [column, bar] of row.entries()) {
      placed.push([bar, [PADDING + column * (columnWidth + GUTTER), y, columnWidth, thickness]])
    }
    bottom = y + thickness
  }
  const height = bottom + PADDING

  return {
    id: `question ${question.id}`,
    slot: 'headline',
    data: [question, lengths],
    width,
    height,
    paint(pen) {
      paintPanel(pen, [0, 0, width, height], 26)
      status.draw(pen, PADDING, PADDING - 6)
      turnout.draw(pen, width - PADDING, PADDING - 6, 'right')
      prompt.draw(pen, PADDING, promptTop)
      for (const [bar, box] of placed) {
        pen.globalAlpha = winner && bar.option !== winner ? 0.4 : 1
        paintBar(pen, bar, box, lengths[bar.option.id] ?? 0)
      }
    },
  }
}

function paintBar(pen: Pen, { option, label, count }: Bar, box: Box, length: number): void {
  const [x, y, width, thickness] = box
  label.draw(pen, x, y - 4 - label.height)
  count.draw(pen, x + width, y - 4 - count.height, 'right')
  fillRounded(pen, box, thickness / 2, COLORS.track)
  // An empty bar is a dot, which shows the option's colour.
  const filled = thickness + (width - thickness) * length
  fillRounded(pen, [x, y, filled, thickness], thickness / 2, option.color)
}

/** What is left of a question once the changed city deserves the attention. */
export function resultCard({ id, status, turnout, winner }: QuestionContent, widest: number): Card {
  const left = 46
  const room = { width: widest - left - PADDING }
  const votes = winner ? `${winner.count.toLocaleString('en')} of ${turnout}` : turnout
  const eyebrow = typeset(`${status} · ${votes}`, EYEBROW, room)
  const label = typeset(
    winner?.label ?? 'Nothing changes',
    { face: 'display', weight: 600, size: 40 },
    { ...room, lines: 2, smallest: 26 },
  )
  const width = left + Math.max(eyebrow.width, label.width) + PADDING
  const height = 18 + eyebrow.height + label.height + 18

  return {
    id: `result ${id}`,
    slot: 'headline',
    data: [status, votes, winner],
    width,
    height,
    paint(pen) {
      paintPanel(pen, [0, 0, width, height])
      fillRounded(pen, [22, 22, 8, height - 44], 4, winner?.color ?? COLORS.muted)
      eyebrow.draw(pen, left, 18)
      label.draw(pen, left, 18 + eyebrow.height)
    },
  }
}
