import { placesOf, rankedOptions } from '@/lib/protocol/question-text'
import { fillRounded, type CardSection } from '@/lib/render/overlay/card'
import { COLORS, typeset } from '@/lib/render/overlay/text'
import { optionResults } from './choice'
import type { BodyFrame, OptionContent, QuestionDisplay } from './question-display'

export const rank: QuestionDisplay<'rank'> = {
  wording: (_, phrases) => ({ asking: phrases.putInOrder, revealed: phrases.yourOrder }),

  results(question, language) {
    if (!question.tally) return undefined
    const ranked = { ...question, options: rankedOptions(question) }
    const { options, ...results } = optionResults(ranked, language)
    return {
      ...results,
      lines: options.map(({ label }) => label),
      body: (frame) => orderSection(options, frame),
    }
  },
}

function orderSection(
  options: readonly OptionContent[],
  { width, values, nowMs }: BodyFrame,
): CardSection {
  const most = Math.max(1, ...options.map(({ count = 0 }) => count))
  const targets = options.flatMap(({ id, count = 0 }, place): [string, number][] => [
    [`place ${id}`, place],
    [`length ${id}`, count / most],
  ])
  const now = values.towards(Object.fromEntries(targets), nowMs)
  const numbers = placesOf(options.map(({ count = 0 }) => count))
  const rows = options.map(({ id, label, color }, at) => ({
    number: numbers[at] ?? 0,
    label,
    color,
    place: now[`place ${id}`] ?? 0,
    length: now[`length ${id}`] ?? 0,
  }))
  return standingsSection(rows, width)
}

interface StandingsRow {
  label: string
  color: string
  score?: string
  /** From 1. Equal scores have the same. */
  number: number
  /** From 0 at the top. It lies between two places while the row glides. */
  place: number
  /** How much of the row is filled, from 0 to 1. */
  length: number
}

const [TOP, GAP, NUMBER_WIDTH, INSET] = [12, 6, 44, 18]

/** Numbered rows, for a combined order or a leaderboard. */
export function standingsSection(standings: readonly StandingsRow[], width: number): CardSection {
  const [size, rowHeight] = standings.length > 6 ? [21, 30] : [26, 44]
  const rowWidth = width - NUMBER_WIDTH
  const figures = { face: 'display', weight: 600, size } as const
  const rows = standings.map((standing) => {
    const score = typeset(standing.score ?? '', figures, { width: 140 })
    const room = { width: rowWidth - 3 * INSET - score.width, smallest: 18 }
    const color = standing.number === 1 ? COLORS.glow : COLORS.muted
    const number = typeset(String(standing.number), { ...figures, color }, { width: NUMBER_WIDTH })
    return { ...standing, score, number, label: typeset(standing.label, { size }, room) }
  })

  return {
    height: TOP + rows.length * (rowHeight + GAP) - GAP,
    data: standings,
    draw(ctx, x, top) {
      const topOf = (place: number): number => top + TOP + place * (rowHeight + GAP)
      const left = x + NUMBER_WIDTH
      for (const [at, { label, score, number, color, place, length }] of rows.entries()) {
        const y = topOf(place)
        fillRounded(ctx, [left, y, rowWidth, rowHeight], 9, COLORS.track)
        ctx.globalAlpha = 0.28
        fillRounded(ctx, [left, y, rowWidth * length, rowHeight], 9, color)
        ctx.globalAlpha = 1
        fillRounded(ctx, [left, y, 7, rowHeight], 3.5, color)
        number.draw(ctx, left - 14, topOf(at) + (rowHeight - number.height) / 2, 'right')
        label.draw(ctx, left + INSET, y + (rowHeight - label.height) / 2)
        score.draw(ctx, x + width - INSET, y + (rowHeight - score.height) / 2, 'right')
      }
    },
  }
}
