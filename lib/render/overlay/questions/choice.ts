import { winnerOf } from '@/lib/protocol/question-text'
import type { QuestionViewOf } from '@/lib/protocol/question-view'
import { localize } from '@/lib/protocol/text'
import { fillRounded, type CardBox, type CardSection } from '@/lib/render/overlay/card'
import { phrasesIn } from '@/lib/render/overlay/phrases'
import {
  COLORS,
  typeset,
  type Context2D,
  type TextBlock,
  type TextStyle,
} from '@/lib/render/overlay/text'
import type { NamedValues } from '@/lib/twin/tween'
import type { BodyFrame, DomeResults, OptionContent, QuestionDisplay } from './question-display'

export const choice: QuestionDisplay<'choice'> = {
  wording: ({ max, answered }, phrases) => ({
    asking: max > 1 ? phrases.pickUpTo(max) : phrases.voteOnPhone,
    revealed: phrases.youChose,
    turnout: phrases.votes(answered),
  }),

  results(question, language) {
    if (!question.tally) return undefined
    const { tie, answered } = question
    const { options, ...results } = optionResults(question, language)
    const tied = tie?.settledBy === null && options.filter(({ id }) => tie.options.includes(id))
    const tiedLabels = tied ? tied.map(({ label }) => label).join(' · ') : undefined
    return {
      ...results,
      body: (frame) => barsSection(options, results.winner, answered, frame),
      revealMs: 4000,
      summary: { text: results.winner?.label ?? tiedLabels ?? phrasesIn(language).nothingChanges },
    }
  },
}

/** What the results of all kinds with options have in common. */
export function optionResults(
  question: QuestionViewOf<'choice' | 'quiz' | 'rank'>,
  language: string,
): Pick<DomeResults, 'lines' | 'winner' | 'compact'> & { options: OptionContent[] } {
  const { tally, revealed } = question
  const options = question.options.map(({ id, label, color }) => ({
    id,
    label: localize(label, [language]),
    color,
    count: tally ? (tally[id] ?? 0) : undefined,
  }))
  return {
    options,
    lines: options.map(({ label, count }) => (tally ? `${label}: ${count}` : label)),
    winner: revealed ? options.find(({ id }) => id === winnerOf(question)) : undefined,
    compact: options.length > 6,
  }
}

const GUTTER = 26
const COUNT_WIDTH = 58

interface Bar {
  option: OptionContent
  label: TextBlock
  count: TextBlock
}

/** Shares of those who answered, stretched when they are so split that every bar would be a stub. */
function barLengths(options: readonly OptionContent[], answered: number): NamedValues {
  const most = Math.max(...options.map(({ count = 0 }) => count))
  const full = Math.max(1, most, Math.min(answered, most / 0.8))
  return Object.fromEntries(options.map(({ id, count = 0 }) => [id, count / full]))
}

/** A bar for each option. Bars that were hidden grow from nothing. */
export function barsSection(
  options: readonly OptionContent[],
  winner: OptionContent | undefined,
  answered: number,
  { width, rows: mostRows, values, nowMs }: BodyFrame,
): CardSection {
  const empty = Object.fromEntries(options.map(({ id }) => [id, 0]))
  const lengths = values.towards(barLengths(options, answered), nowMs, empty)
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
  const placed: [Bar, CardBox][] = []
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
    draw(ctx, left, top) {
      for (const [bar, [x, y, ...size]] of placed) {
        ctx.globalAlpha = winner && bar.option !== winner ? 0.5 : 1
        paintBar(ctx, bar, [left + x, top + y, ...size], lengths[bar.option.id] ?? 0)
      }
      ctx.globalAlpha = 1
    },
  }
}

function paintBar(
  ctx: Context2D,
  { option, label, count }: Bar,
  box: CardBox,
  length: number,
): void {
  const [x, y, width, thickness] = box
  label.draw(ctx, x, y - 4 - label.height)
  count.draw(ctx, x + width, y - 4 - count.height, 'right')
  fillRounded(ctx, box, thickness / 2, COLORS.track)
  // An empty bar is a dot, which shows the option's colour.
  const filled = thickness + (width - thickness) * length
  fillRounded(ctx, [x, y, filled, thickness], thickness / 2, option.color)
}
