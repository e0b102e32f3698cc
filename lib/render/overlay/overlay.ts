import type { Vector2, WebGLRenderer } from 'three'
import { guideCard, isGuideMoving, type Voice } from '@/lib/render/guide/guide-card'
import { Tween } from '@/lib/twin/tween'
import { CardMesh, type Card, type CardPlacement, type OverlayLayout } from './card'
import { footerCard, titleCard } from './cards/captions'
import { FigureCounters } from './cards/figures'
import { legendCard } from './cards/legend'
import { joinBadge, lobbyCard, namesCard } from './cards/lobby'
import type { LobbyContent, OverlayContent } from './overlay-content'
import {
  countdownCard,
  nextTickMs,
  QuestionAnimation,
  statementCard,
} from './questions/question-card'
import { ReactionPass } from './reactions'
import { areFontsLoading, COLORS, fontRevision, shouldAwaitFonts } from './text'

const FADE_MS = 450
const FONT_POLL_MS = 80

interface ShownCard {
  mesh: CardMesh
  fade: Tween<'opacity'>
  wanted: boolean
}

/** Draws the cards over the finished picture, and fades them in and out. */
export class OverlayPass {
  private readonly composer: CardComposer
  private readonly shown = new Map<string, ShownCard>()
  private readonly reactions: ReactionPass
  private cards: Card[] = []
  private everDrawn = false

  constructor(
    private readonly layout: OverlayLayout,
    isRound = false,
  ) {
    this.reactions = new ReactionPass(isRound)
    this.composer = new CardComposer(layout)
  }

  react(counts: Readonly<Record<string, number>>, nowMs: number): void {
    this.reactions.particles.add(counts, nowMs)
  }

  followVoice(voice: Voice | undefined): void {
    this.composer.voice = voice
  }

  show(content: OverlayContent, nowMs: number): void {
    this.composer.show(content, nowMs)
  }

  draw(renderer: WebGLRenderer, pixels: Vector2, nowMs: number): void {
    this.reactions.draw(renderer, pixels, nowMs)
    const placements = this.place(pixels, nowMs)
    for (const placement of placements) this.entryFor(placement.card.id).mesh.update(placement)

    for (const [id, entry] of this.shown) {
      const wanted = placements.some(({ card }) => card.id === id)
      if (wanted !== entry.wanted) {
        entry.fade.moveTo({ opacity: Number(wanted) }, nowMs, this.everDrawn ? FADE_MS : 0)
        entry.wanted = wanted
      }
      if (wanted || entry.fade.isMoving(nowMs)) {
        entry.mesh.draw(renderer, entry.fade.at(nowMs).opacity)
      } else {
        entry.mesh.dispose()
        this.shown.delete(id)
      }
    }
    this.everDrawn ||= placements.length > 0
  }

  /** When the overlay must be drawn again: now, at some later time, or never. */
  nextChangeMs(nowMs: number): number {
    const fading = [...this.shown.values()].some(({ fade }) => fade.isMoving(nowMs))
    if (fading || this.reactions.particles.at(nowMs).length > 0) return nowMs
    const fontsMs = areFontsLoading() ? nowMs + FONT_POLL_MS : Infinity
    return Math.min(fontsMs, this.composer.nextChangeMs(nowMs))
  }

  dispose(): void {
    for (const { mesh } of this.shown.values()) mesh.dispose()
    this.shown.clear()
    this.reactions.dispose()
  }

  private place(pixels: Vector2, nowMs: number): CardPlacement[] {
    // Laying the text out is what makes the browser fetch its fonts.
    const cards = this.composer.cards(nowMs)
    if (!shouldAwaitFonts(nowMs)) {
      this.cards = cards.map((card) => ({ ...card, data: [card.data, fontRevision()] }))
    }
    return this.layout.place(this.cards, pixels).flatMap(withInset)
  }

  private entryFor(id: string): ShownCard {
    const entry = this.shown.get(id) ?? {
      mesh: new CardMesh(),
      fade: new Tween({ opacity: 0 }),
      wanted: false,
    }
    this.shown.set(id, entry)
    return entry
  }
}

function withInset(placement: CardPlacement): CardPlacement[] {
  const { id, inset, width, height } = placement.card
  if (!inset) return [placement]
  const { card, x, y } = inset
  const toPicture: CardPlacement['toPicture'] = (across, down) =>
    placement.toPicture((x + across * card.width) / width, (y + down * card.height) / height)
  return [placement, { ...placement, card: { ...card, id: `${card.id} on ${id}` }, toPicture }]
}

const ARRIVAL_MS = 1600

/** Decides which cards there are at each instant, and how far their parts have moved. */
class CardComposer {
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
    else this.animation = question && new QuestionAnimation(question, this.layout.question)
    this.figures.follow(content.figures, nowMs)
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
      this.figures.card(this.layout.figures, nowMs),
      ...middle,
    ]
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

  /** The headline, and what hangs under it. A guest's question gives way only to an open one. */
  private middle(content: OverlayContent, nowMs: number): Card[] {
    const { featured, question, countdown, lobby, join, sceneTitle } = content
    const { width } = this.layout.question
    const post = featured && statementCard('post', { ...featured, color: COLORS.chart }, width)
    if (post && !question?.open) return [post]
    if (this.animation) {
      const card = this.animation.card(nowMs, countdown && countdownCard(countdown, nowMs))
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
