import { placesOf } from '@/lib/protocol/question-text'
import { localize } from '@/lib/protocol/text'
import type { Card, CardSection } from '@/lib/render/overlay/card'
import { formatNumber, phrasesIn } from '@/lib/render/overlay/phrases'
import { COLORS, LEAST_SIZE, typeset } from '@/lib/render/overlay/text'
import { barsSection, optionResults } from './choice'
import { sideBySide } from './options'
import { questionCard, type CardFrame } from './question-card'
import type { BodyFrame, Leaderboard, QuestionContent, QuestionDisplay } from './question-display'
import { standingsSection } from './rank'

/** So many leaders stay once the board has been read. */
const PODIUM = 3

export const quiz: QuestionDisplay<'quiz'> = {
  wording: (_, { answerOnPhone, rightAnswer }) => ({
    asking: answerOnPhone,
    revealed: rightAnswer,
    unanswered: rightAnswer,
  }),

  results(question, language) {
    const { options, ...results } = optionResults(question, language)
    const note = localize(question.explanation ?? '', [language])
    const places = placesOf((question.leaders ?? []).map(({ points }) => points))
    const leaders = (question.leaders ?? []).map(({ name, points }, at) => ({
      name,
      place: places[at] ?? 0,
      points: formatNumber(points, language),
    }))
    const title = phrasesIn(language).leaderboard
    const leaderboard = question.revealed && leaders.length > 0 ? { title, leaders } : undefined
    return {
      ...results,
      note,
      leaderboard,
      body(frame) {
        const shape = question.tally ? frame : sideBySide(options, frame)
        const bars = barsSection(options, results.winner, question.answered, shape)
        return frame.isBrief ? bars : withNote(bars, note, frame.width)
      },
      toRead: [...options.map(({ label }) => label), note],
      optionCount: options.length,
      compact: true,
      revealMs: 9000,
      closingCard: (content, frame) => leaderboard && leaderboardCard(leaderboard, content, frame),
    }
  },
}

/** A paragraph under another part. */
function withNote(part: CardSection, note: string, width: number): CardSection {
  if (note === '') return part
  const text = typeset(note, { size: LEAST_SIZE, weight: 450 }, { width, lines: 6 })
  return {
    height: part.height + 8 + text.height,
    data: [part.data, note],
    draw(ctx, x, top) {
      part.draw(ctx, x, top)
      text.draw(ctx, x, top + part.height + 8)
    },
  }
}

function leaderboardCard(
  { title, leaders }: Leaderboard,
  { id, status, results }: QuestionContent,
  frame: CardFrame,
): Card {
  const rows = leaders.map(({ name, points, place: number }, place) => ({
    number,
    label: name,
    score: points,
    color: number === 1 ? COLORS.glow : COLORS.chart,
    place,
    length: number === 1 ? 1 : 0,
  }))
  const answer = `${status}: ${results.winner?.label ?? ''}`
  const heading = {
    id: `leaders ${id}`,
    status: answer,
    turnout: '',
    prompt: title,
    keepsStatus: false,
  }
  const body = (inner: BodyFrame): CardSection =>
    standingsSection(inner.isBrief ? rows.slice(0, PODIUM) : rows, inner)
  const text = [answer, title, ...rows.map(({ label, score }) => `${label} ${score}`)].join(' ')
  return questionCard(
    heading,
    { body, compact: true },
    { ...frame, width: frame.width * 0.85 },
    text,
  )
}
