import { placesOf } from '@/lib/protocol/question-text'
import type { Card, Part } from './card'
import { barLengths, barsPart } from './cards/bars'
import { heatKeyPart } from './cards/keys'
import { countPart, PADDING, questionCard, withNote, type QuestionShape } from './cards/question'
import { scalePart, spreadShape } from './cards/scale'
import { standingsPart } from './cards/standings'
import { statementCard } from './cards/statement'
import { Glide } from './glide'
import type { Leaderboard, OptionContent, QuestionContent, Results } from './question-content'
import { COLORS } from './theme'
import { WordCloud } from './word-cloud'

/** How long full results stay before they make way for the city, or for a leaderboard. */
const REVEAL_MS: Partial<Record<Results['kind'], number>> = {
  choice: 4000,
  scale: 4000,
  quiz: 9000,
}
const CLOUD = { widening: 1.2, height: 290 }

/** One asking of a question, from its first answer to what is left of it afterwards. */
export class QuestionBoard {
  private readonly glide = new Glide()
  private readonly cloud = new WordCloud()
  private revealEndsMs = -Infinity

  /** One that is already revealed starts at its end. */
  constructor(
    private question: QuestionContent,
    private readonly shape: QuestionShape,
  ) {}

  get id(): string {
    return this.question.id
  }

  follow(question: QuestionContent, nowMs: number): void {
    if (question.revealed && !this.question.revealed) {
      const isWorthShowing = question.answered > 0 || question.winner
      this.revealEndsMs = nowMs + (isWorthShowing ? (REVEAL_MS[question.results.kind] ?? 0) : 0)
    }
    this.question = question
  }

  card(nowMs: number, clock?: Card): Card {
    const { id, status, turnout, prompt, results, revealed } = this.question
    const closing = revealed && nowMs >= this.revealEndsMs ? this.closingCard() : undefined
    if (closing) return closing

    const width = this.shape.width * (results.kind === 'words' ? CLOUD.widening : 1)
    const crowded = 'options' in results && results.options.length > 6
    const compact = crowded || results.kind === 'place'
    const body = this.body(width - 2 * PADDING, nowMs)
    return questionCard({ id, status, turnout, prompt }, body, { width, compact, clock })
  }

  nextChangeMs(nowMs: number): number {
    if (this.glide.isMoving(nowMs)) return nowMs
    return nowMs < this.revealEndsMs ? this.revealEndsMs : Infinity
  }

  private body(width: number, nowMs: number): Part {
    const { results, winner, answered } = this.question
    switch (results.kind) {
      case 'hidden':
        // Bars that have been at rest grow when they are revealed.
        this.glide.towards({}, nowMs)
        return countPart(results.count, width)
      case 'choice':
      case 'quiz': {
        const { options } = results
        const lengths = this.glide.towards(barLengths(options, answered), nowMs, zeroes(options))
        const bars = barsPart(options, winner, lengths, { ...this.shape, width })
        return withNote(bars, 'explanation' in results ? results.explanation : '', width)
      }
      case 'rank':
        return this.order(results.options, width, nowMs)
      case 'scale':
        return scalePart(results, this.glide.towards(spreadShape(results), nowMs), width)
      case 'place':
        return heatKeyPart(results.ends, width)
      case 'words': {
        const area = { width, height: CLOUD.height }
        return this.cloud.part(results.words, area, this.glide, nowMs)
      }
    }
  }

  private order(options: readonly OptionContent[], width: number, nowMs: number): Part {
    const most = Math.max(1, ...options.map(({ count = 0 }) => count))
    const targets = options.flatMap(({ id, count = 0 }, place): [string, number][] => [
      [`place ${id}`, place],
      [`length ${id}`, count / most],
    ])
    const now = this.glide.towards(Object.fromEntries(targets), nowMs)
    const numbers = placesOf(options.map(({ count = 0 }) => count))
    const rows = options.map(({ id, label, color }, at) => ({
      number: numbers[at] ?? 0,
      label,
      color,
      place: now[`place ${id}`] ?? 0,
      length: now[`length ${id}`] ?? 0,
    }))
    return standingsPart(rows, width)
  }

  private closingCard(): Card | undefined {
    const { results, summary, winner } = this.question
    if (results.kind === 'quiz') return results.leaderboard && this.leaders(results.leaderboard)
    if (!summary) return undefined
    const footer =
      results.kind === 'place' ? (width: number) => heatKeyPart(results.ends, width) : undefined
    const color = winner?.color ?? COLORS.glow
    return statementCard('result', { ...summary, color, footer }, this.shape.width)
  }

  private leaders({ title, leaders }: Leaderboard): Card {
    const { id, status, winner } = this.question
    const { width } = this.shape
    const rows = leaders.map(({ name, points, place: number }, place) => ({
      number,
      label: name,
      score: points,
      color: number === 1 ? COLORS.glow : COLORS.chart,
      place,
      length: number === 1 ? 1 : 0,
    }))
    const answer = `${status}: ${winner?.label ?? ''}`
    const heading = { id: `leaders ${id}`, status: answer, turnout: '', prompt: title }
    return questionCard(heading, standingsPart(rows, width - 2 * PADDING), { width })
  }
}

function zeroes(options: readonly OptionContent[]): Record<string, number> {
  return Object.fromEntries(options.map(({ id }) => [id, 0]))
}
