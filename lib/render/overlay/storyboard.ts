import { easeOut, Tween } from '@/lib/twin/tween'
import type { Card } from './card'
import { creditCard, titleCard } from './cards/captions'
import { joinBadge, lobbyCard } from './cards/join'
import { legendCard } from './cards/legend'
import { namesCard } from './cards/names'
import { questionCard, resultCard } from './cards/question'
import type { Layout } from './layout'
import type { OverlayContent, QuestionContent } from './overlay-content'

const BARS_MS = 500
const ARRIVAL_MS = 1600
/** How long the final bars stay before they make way for the city. */
const REVEAL_MS = 4000

/** Decides which cards there are at each instant, and how far their parts have moved. */
export class Storyboard {
  private content?: OverlayContent
  private bars = new Tween<string>({})
  private arrivedMs = new Map<string, number>()
  private revealEndsMs = -Infinity

  constructor(private readonly layout: Layout) {}

  show(content: OverlayContent, nowMs: number): void {
    const { lobby, question } = content
    // Whoever was there before this page was has not just arrived.
    const arrival = this.content?.lobby ? nowMs : -Infinity
    const guests = lobby?.guests ?? []
    this.arrivedMs = new Map(guests.map(({ user }) => [user, this.arrivedMs.get(user) ?? arrival]))
    if (question) this.follow(question, nowMs)
    else this.revealEndsMs = -Infinity
    this.content = content
  }

  cards(nowMs: number): Card[] {
    if (!this.content) return []
    const { credit, legend, join, lobby, question, sceneTitle } = this.content
    const { layout } = this
    const cards: Card[] = []

    if (credit) cards.push(creditCard(credit))
    if (legend) cards.push(legendCard(legend))
    if (sceneTitle) cards.push(titleCard(sceneTitle, layout.question.width))
    if (join) cards.push(lobby ? lobbyCard(lobby, join) : joinBadge(join))
    if (lobby) {
      const arrivals = lobby.guests.map(({ user, name }) => {
        const age = nowMs - (this.arrivedMs.get(user) ?? -Infinity)
        return { name, shown: Math.min(1, age / ARRIVAL_MS) }
      })
      cards.push(namesCard(arrivals, layout.names))
    }
    if (question && (question.open || nowMs < this.revealEndsMs)) {
      cards.push(questionCard(question, this.bars.at(nowMs), layout.question))
    } else if (question) {
      cards.push(resultCard(question, layout.question.width))
    }
    return cards
  }

  /** When the cards will next differ: now, at some later time, or never. */
  nextChangeMs(nowMs: number): number {
    const arriving = nowMs < Math.max(...this.arrivedMs.values()) + ARRIVAL_MS
    if (arriving || this.bars.isMoving(nowMs)) return nowMs
    return nowMs < this.revealEndsMs ? this.revealEndsMs : Infinity
  }

  private follow(question: QuestionContent, nowMs: number): void {
    const before = this.content?.question
    const lengths = barLengths(question)
    if (!before || identityOf(before) !== identityOf(question)) {
      this.bars = new Tween(lengths)
      this.revealEndsMs = -Infinity
      return
    }
    if (question.options.some(({ count }, at) => count !== before.options[at]?.count)) {
      this.bars.moveTo(lengths, nowMs, BARS_MS, easeOut)
    }
    if (before.open && question.winner) this.revealEndsMs = nowMs + REVEAL_MS
  }
}

function identityOf({ id, options }: QuestionContent): string {
  return JSON.stringify([id, options.map((option) => option.id)])
}

/** Shares of the vote, stretched when it is so split that every bar would be a stub. */
function barLengths({ options }: QuestionContent): Record<string, number> {
  const counts = options.map(({ count }) => count)
  const total = counts.reduce((sum, count) => sum + count, 0)
  const full = Math.max(1, Math.min(total, Math.max(...counts) / 0.8))
  return Object.fromEntries(options.map(({ id, count }) => [id, count / full]))
}
