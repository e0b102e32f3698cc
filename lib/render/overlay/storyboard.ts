import { guideCard, isGuideMoving, type Voice } from '@/lib/render/guide/guide-card'
import type { Card } from './card'
import { footerCard, titleCard } from './cards/captions'
import { joinBadge, lobbyCard } from './cards/join'
import { legendCard } from './cards/legend'
import { namesCard } from './cards/names'
import type { Layout } from './layout'
import type { LobbyContent, OverlayContent } from './overlay-content'
import { countdownCard, nextTickMs, QuestionBoard, statementCard } from './questions/question-card'
import { COLORS } from './theme'

const ARRIVAL_MS = 1600

/** Decides which cards there are at each instant, and how far their parts have moved. */
export class Storyboard {
  voice?: Voice
  private content?: OverlayContent
  private board?: QuestionBoard
  private arrivedMs = new Map<string, number>()

  constructor(private readonly layout: Layout) {}

  show(content: OverlayContent, nowMs: number): void {
    const { lobby, question } = content
    // Whoever was there before this page was has not just arrived.
    const arrival = this.content?.lobby ? nowMs : -Infinity
    const guests = lobby?.guests ?? []
    this.arrivedMs = new Map(guests.map(({ user }) => [user, this.arrivedMs.get(user) ?? arrival]))
    if (question && question.id === this.board?.id) this.board.follow(question, nowMs)
    else this.board = question && new QuestionBoard(question, this.layout.question)
    this.content = content
  }

  cards(nowMs: number): Card[] {
    if (!this.content) return []
    const { legend, join, guide } = this.content
    const middle = this.middle(this.content, nowMs)
    const invites = middle.some(({ id }) => id === 'lobby')
    const cards = [
      footerCard(this.content),
      legend && legendCard(legend),
      join && !invites ? joinBadge(join) : undefined,
      guide && guideCard(guide, this.voice, nowMs),
      ...middle,
    ]
    return cards.filter((card) => card !== undefined)
  }

  /** When the cards will next differ: now, at some later time, or never. */
  nextChangeMs(nowMs: number): number {
    if (nowMs < Math.max(...this.arrivedMs.values()) + ARRIVAL_MS) return nowMs
    if (this.content?.guide && isGuideMoving(this.content.guide, this.voice)) return nowMs
    const countdown = this.content?.countdown
    const tickMs = countdown ? nextTickMs(countdown, nowMs) : Infinity
    return Math.min(tickMs, this.board?.nextChangeMs(nowMs) ?? Infinity)
  }

  /** The headline, and what hangs under it. A guest's question gives way only to an open one. */
  private middle(content: OverlayContent, nowMs: number): Card[] {
    const { featured, question, countdown, lobby, join, sceneTitle } = content
    const { width } = this.layout.question
    const post = featured && statementCard('post', { ...featured, color: COLORS.chart }, width)
    if (post && !question?.open) return [post]
    if (this.board) {
      const card = this.board.card(nowMs, countdown && countdownCard(countdown, nowMs))
      return post ? [card, { ...post, slot: 'names' }] : [card]
    }
    if (!lobby) return sceneTitle ? [titleCard(sceneTitle, width)] : []
    return [join ? lobbyCard(lobby, join) : titleCard(lobby.title, width), this.names(lobby, nowMs)]
  }

  private names({ guests }: LobbyContent, nowMs: number): Card {
    const arrivals = guests.map(({ user, name }) => {
      const age = nowMs - (this.arrivedMs.get(user) ?? -Infinity)
      return { name, shown: Math.min(1, age / ARRIVAL_MS) }
    })
    return namesCard(arrivals, this.layout.names)
  }
}
