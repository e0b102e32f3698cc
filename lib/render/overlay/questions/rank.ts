import { placesOf, rankedOptions } from '@/lib/protocol/question-text'
import { localize } from '@/lib/protocol/text'
import { fillRounded, type CardSection } from '@/lib/render/overlay/card'
import { paintPicture, type CardPicture } from '@/lib/render/overlay/pictures'
import { COLORS, LEAST_SIZE, typeset } from '@/lib/render/overlay/text'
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
      toRead: question.options.map(({ label }) => localize(label, [language])),
      body: (frame) => orderSection(options, frame),
    }
  },
}

function orderSection(options: readonly OptionContent[], frame: BodyFrame): CardSection {
  const { values, pictures, nowMs } = frame
  const most = Math.max(1, ...options.map(({ count = 0 }) => count))
  const targets = options.flatMap(({ id, count = 0 }, place): [string, number][] => [
    [`place ${id}`, place],
    [`length ${id}`, count / most],
  ])
  const now = values.towards(Object.fromEntries(targets), nowMs)
  const numbers = placesOf(options.map(({ count = 0 }) => count))
  const rows = options.map(({ id, label, color, picture }, at) => ({
    number: numbers[at] ?? 0,
    label,
    color,
    picture: pictures.at(picture, nowMs),
    place: now[`place ${id}`] ?? 0,
    length: now[`length ${id}`] ?? 0,
  }))
  return standingsSection(rows, frame)
}

interface StandingsRow {
  label: string
  color: string
  score?: string
  picture?: CardPicture
  /** From 1. Equal scores have the same. */
  number: number
  /** From 0 at the top. It lies between two places while the row glides. */
  place: number
  /** How much of the row is filled, from 0 to 1. */
  length: number
}

const [TOP, GAP, NUMBER_WIDTH, INSET] = [8, 4, 34, 14]

/** Numbered rows, for a combined order or a leaderboard. */
export function standingsSection(
  standings: readonly StandingsRow[],
  { width, isBrief }: BodyFrame,
): CardSection {
  const isSmall = isBrief || standings.length > 6
  const hasPictures = standings.some(({ picture }) => picture)
  const size = isSmall ? LEAST_SIZE : 23
  const rowHeight = hasPictures ? (isSmall ? 34 : 50) : isSmall ? 27 : 32
  const indent = INSET + (hasPictures ? rowHeight * 1.4 + 8 : 0)
  const rowWidth = width - NUMBER_WIDTH
  const figures = { face: 'display', weight: 600, size } as const
  const rows = standings.map((standing) => {
    const score = typeset(standing.score ?? '', figures, { width: 140 })
    const room = { width: rowWidth - indent - 2 * INSET - score.width }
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
      for (const [at, { label, score, number, color, picture, place, length }] of rows.entries()) {
        const y = topOf(place)
        fillRounded(ctx, [left, y, rowWidth, rowHeight], 9, COLORS.track)
        ctx.globalAlpha = 0.28
        fillRounded(ctx, [left, y, rowWidth * length, rowHeight], 9, color)
        ctx.globalAlpha = 1
        fillRounded(ctx, [left, y, 7, rowHeight], 3.5, color)
        if (picture) paintPicture(ctx, picture, [left + 11, y, rowHeight * 1.4, rowHeight])
        number.draw(ctx, left - 9, topOf(at) + (rowHeight - number.height) / 2, 'right')
        label.draw(ctx, left + indent, y + (rowHeight - label.height) / 2)
        score.draw(ctx, x + width - INSET, y + (rowHeight - score.height) / 2, 'right')
      }
    },
  }
}
