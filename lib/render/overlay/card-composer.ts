import { guideCard, isGuideMoving, type Voice } from '@/lib/render/guide/guide-card'
import type { Card, OverlayLayout } from './card'
import { creditCard, subtitleCard, tagsCard, titleCard } from './cards/captions'
import { FigureCounters } from './cards/figures'
import { legendCard } from './cards/legend'
import { joinBadge, lobbyCard, namesCard } from './cards/lobby'
import { statementCard } from './cards/statement'
import type { LobbyContent, OverlayContent } from './overlay-content'
import { CardPictures } from './pictures'
import { countdownCard, nextTickMs } from './questions/countdown'
import { QuestionAnimation } from './questions/question-card'
import { COLORS } from './text'

const ARRIVAL_MS = 1600

function sized(card: Card | undefined, isFull = false): Card | undefined {
  return isFull ? card : (card?.shrinks?.to ?? card)
}

/** Decides which cards there are at each instant, and how far their parts have moved. */
export class CardComposer {
  voice?: Voice
  private content?: OverlayContent
  private animation?: QuestionAnimation
  private readonly figures = new FigureCounters()
  private arrivedMs = new Map<string, number>()

  constructor(private readonly layout: OverlayLayout) {}

  show(content: OverlayContent, nowMs: number): void {
    const { lobby, question } = content
    // Whoever was there before this page was has not just arrived.
    const arrival = this.content?.lobby ? nowMs : -Infinity
    const guests = lobby?.guests ?? []
    this.arrivedMs = new Map(guests.map(({ user }) => [user, this.arrivedMs.get(user) ?? arrival]))
    if (question && question.id === this.animation?.id) this.animation.follow(question, nowMs)
    else {
      const { question: shape } = this.layout
      this.animation = question && new QuestionAnimation(question, shape, new CardPictures())
    }
    this.figures.follow(content.figures, nowMs)
    this.content = content
  }

  cards(nowMs: number): Card[] {
    const { content } = this
    if (!content) return []
    const middle = this.middle(content, nowMs)
    const cards = [tagsCard(content), this.speech(content, nowMs), ...middle]
    // What speaks of the city gives way to a picture that hides it.
    if (!content.media?.coversCity) {
      const { legend, figures, question } = content
      // A question is enough to read, so figures are spelt out only when its result has changed them.
      const hasNews =
        question?.revealed && figures?.figures.some(({ verdict }) => verdict !== 'same')
      const asides = [
        sized(legend && legendCard(legend), !question),
        sized(this.figures.card(this.layout.figures, nowMs), !question || hasNews),
      ]
      cards.push(creditCard(content.credit), ...asides)
    }
    const isWatching = content.media?.coversCity && !content.question?.open
    const invites = middle.some(({ id }) => id === 'lobby')
    if (content.join && !invites && !isWatching) cards.push(joinBadge(content.join))
    return cards.filter((card) => card !== undefined)
  }

  /** When the cards will next differ: now, at some later time, or never. */
  nextChangeMs(nowMs: number): number {
    if (nowMs < Math.max(...this.arrivedMs.values()) + ARRIVAL_MS) return nowMs
    if (this.figures.isMoving(nowMs)) return nowMs
    if (this.content?.guide && isGuideMoving(this.content.guide, this.voice)) return nowMs
    const countdown = this.content?.countdown
    const tickMs = countdown ? nextTickMs(countdown, nowMs) : Infinity
    return Math.min(tickMs, this.animation?.nextChangeMs(nowMs) ?? Infinity)
  }

  /** The guide and the narration share a place, which goes to whoever is speaking, and first to the guide. */
  private speech({ guide, caption, isNarrated }: OverlayContent, nowMs: number): Card | undefined {
    if (guide && (guide.caption || !caption)) return guideCard(guide, this.voice, nowMs)
    return caption || isNarrated ? subtitleCard(caption ?? '') : undefined
  }

  /** The headline, and what hangs with it. A guest's question gives way only to an open one. */
  private middle(content: OverlayContent, nowMs: number): Card[] {
    const { featured, question, countdown, lobby, join, sceneTitle, media } = content
    const { width } = this.layout.question
    const post = featured && statementCard('post', { ...featured, color: COLORS.chart }, width)
    if (post && !question?.open) return [post]
    if (media?.coversCity && !question?.open && !lobby) return []
    if (this.animation) {
      const card = this.animation.card(nowMs, countdown && countdownCard(countdown, nowMs))
      return post ? [card, { ...post, slot: 'names' }] : [card]
    }
    if (!lobby) return sceneTitle ? [titleCard(sceneTitle, width)] : []
    return [
      join ? lobbyCard(lobby, join, this.layout.lobbyScale) : titleCard(lobby.title, width),
      this.names(lobby, nowMs),
    ]
  }

  private names({ guests }: LobbyContent, nowMs: number): Card {
    const arrivals = guests.map(({ user, name }) => {
      const age = nowMs - (this.arrivedMs.get(user) ?? -Infinity)
      return { name, shown: Math.min(1, age / ARRIVAL_MS) }
    })
    return namesCard(arrivals, this.layout.names)
  }
}
