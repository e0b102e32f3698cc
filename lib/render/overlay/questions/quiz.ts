import { placesOf } from '@/lib/protocol/question-text'
import { localize } from '@/lib/protocol/text'
import type { Card, CardSection } from '@/lib/render/overlay/card'
import { formatNumber, phrasesIn } from '@/lib/render/overlay/phrases'
import { COLORS, typeset } from '@/lib/render/overlay/text'
import { barsSection, optionResults } from './choice'
import { PADDING, questionCard } from './question-card'
import type { Leaderboard, QuestionContent, QuestionDisplay } from './question-display'
import { standingsSection } from './rank'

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
      body: (frame) =>
        withNote(barsSection(options, results.winner, question.answered, frame), note, frame.width),
      revealMs: 9000,
      closingCard: (content, width) => leaderboard && leaderboardCard(leaderboard, content, width),
    }
  },
}

/** A paragraph under another part. */
function withNote(part: CardSection, note: string, width: number): CardSection {
  if (note === '') return part
  const text = typeset(note, { size: 24, weight: 450 }, { width, lines: 4, smallest: 19 })
  return {
    height: part.height + 18 + text.height,
    data: [part.data, note],
    draw(ctx, x, top) {
      part.draw(ctx, x, top)
      text.draw(ctx, x, top + part.height + 22)
    },
  }
}

function leaderboardCard(
  { title, leaders }: Leaderboard,
  { id, status, results }: QuestionContent,
  width: number,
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
  const heading = { id: `leaders ${id}`, status: answer, turnout: '', prompt: title }
  return questionCard(heading, standingsSection(rows, width - 2 * PADDING), { width })
}
