import { fillRounded, type Box, type Part } from '@/lib/render/overlay/card'
import type { Values } from '@/lib/render/overlay/glide'
import type { OptionContent } from '@/lib/render/overlay/question-content'
import { COLORS } from '@/lib/render/overlay/theme'
import { typeset, type Pen, type TextBlock, type TextStyle } from '@/lib/render/overlay/typeset'
import type { QuestionShape } from './question'

const GUTTER = 26
const COUNT_WIDTH = 58

interface Bar {
  option: OptionContent
  label: TextBlock
  count: TextBlock
}

/** Shares of those who answered, stretched when they are so split that every bar would be a stub. */
export function barLengths(options: readonly OptionContent[], answered: number): Values {
  const most = Math.max(...options.map(({ count = 0 }) => count))
  const full = Math.max(1, most, Math.min(answered, most / 0.8))
  return Object.fromEntries(options.map(({ id, count = 0 }) => [id, count / full]))
}

/** `lengths` has each option's bar as it moves, from 0 to 1, by the option's id. */
export function barsPart(
  options: readonly OptionContent[],
  winner: OptionContent | undefined,
  lengths: Values,
  { width, rows: mostRows }: QuestionShape,
): Part {
  const columns = options.length > mostRows ? 2 : 1
  const columnWidth = (width - (columns - 1) * GUTTER) / columns
  const [size, thickness, spacing] = options.length > 6 ? [22, 7, 9] : [27, 13, 15]

  const bars = options.map((option): Bar => {
    const room = { width: columnWidth - COUNT_WIDTH, lines: 2, smallest: 19 }
    const counted: TextStyle = { face: 'display', weight: 600, size }
    return {
      option,
      label: typeset(option.label, { size, weight: option === winner ? 700 : 500 }, room),
      count: typeset(String(option.count ?? ''), counted, { width: COUNT_WIDTH, smallest: 16 }),
    }
  })

  let height = 0
  const placed: [Bar, Box][] = []
  for (let first = 0; first < bars.length; first += columns) {
    const row = bars.slice(first, first + columns)
    const textHeight = Math.max(...row.flatMap(({ label, count }) => [label.height, count.height]))
    const y = height + spacing + textHeight + 4
    for (const [column, bar] of row.entries()) {
      placed.push([bar, [column * (columnWidth + GUTTER), y, columnWidth, thickness]])
    }
    height = y + thickness
  }

  return {
    height,
    data: [options, winner, lengths],
    draw(pen, left, top) {
      for (const [bar, [x, y, ...size]] of placed) {
        pen.globalAlpha = winner && bar.option !== winner ? 0.5 : 1
        paintBar(pen, bar, [left + x, top + y, ...size], lengths[bar.option.id] ?? 0)
      }
      pen.globalAlpha = 1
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
