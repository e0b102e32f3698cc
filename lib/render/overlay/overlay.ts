import type { Vector2, WebGLRenderer } from 'three'
import { least } from '@/lib/geometry/numbers'
import type { Voice } from '@/lib/render/guide/guide-card'
import { Tween } from '@/lib/twin/tween'
import type { Card, OverlayLayout } from './card'
import { CardComposer } from './card-composer'
import type { SignOutlook } from './city-outlook'
import type { OverlayContent } from './overlay-content'
import { ReactionPass } from './reactions'
import { Sign, SignMeshes, type SignFace } from './sign'
import { SignPlanner } from './sign-planner'
import { areFontsLoading, shouldAwaitFonts } from './text'

const FONT_POLL_MS = 80
const ASIDE_MS = 900
/** Longer than a fade. */
const ALREADY_THERE_MS = 1000

/** Draws the signs over the finished picture. */
export class OverlayPass {
  private readonly composer: CardComposer
  private readonly planner: SignPlanner
  private readonly reactions: ReactionPass
  private readonly signs = new Map<string, Sign>()
  private readonly meshes = new SignMeshes()
  private readonly slideAside = new Tween({ share: 0 })
  private needsRoom = false
  private content?: OverlayContent
  private cards: Card[] = []
  private everDrawn = false

  constructor(
    private readonly layout: OverlayLayout,
    outlook: SignOutlook,
    isRound = false,
  ) {
    this.reactions = new ReactionPass(isRound)
    this.composer = new CardComposer(layout)
    this.planner = new SignPlanner(layout, outlook)
  }

  react(counts: Readonly<Record<string, number>>, nowMs: number): void {
    this.reactions.particles.add(counts, nowMs)
  }

  followVoice(voice: Voice | undefined): void {
    this.composer.voice = voice
  }

  show(content: OverlayContent, nowMs: number): void {
    const needsRoom = Boolean(content.question ?? content.lobby ?? content.featured)
    if (needsRoom !== this.needsRoom) {
      this.slideAside.moveTo({ share: Number(needsRoom) }, nowMs, this.content ? ASIDE_MS : 0)
    }
    this.needsRoom = needsRoom
    this.content = content
    this.composer.show(content, nowMs)
  }

  /** How far a slide has made room for a large sign, from 0 to 1. */
  slideAsideAt(nowMs: number): number {
    return this.slideAside.at(nowMs).share
  }

  draw(renderer: WebGLRenderer, pixels: Vector2, nowMs: number): void {
    this.reactions.draw(renderer, pixels, nowMs)
    this.meshes.draw(renderer, this.facesAt(pixels, nowMs))
  }

  /** Every card as it is to be drawn. */
  facesAt(pixels: Vector2, nowMs: number): SignFace[] {
    this.hang(pixels, nowMs)
    const surface = this.layout.surface(pixels)
    return [...this.signs].flatMap(([id, sign]) =>
      sign.faces(surface, nowMs).map((face) => ({ ...face, name: `${id} ${face.name}` })),
    )
  }

  /** When the overlay must be drawn again: now, at some later time, or never. */
  nextChangeMs(nowMs: number): number {
    if (this.reactions.particles.at(nowMs).length > 0) return nowMs
    if (this.content?.media?.slide && this.slideAside.isMoving(nowMs)) return nowMs
    return least([
      areFontsLoading() ? nowMs + FONT_POLL_MS : Infinity,
      this.composer.nextChangeMs(nowMs),
      this.planner.dueMs,
      ...[...this.signs.values()].map((sign) => sign.nextChangeMs(nowMs)),
    ])
  }

  dispose(): void {
    this.meshes.dispose()
    this.reactions.dispose()
  }

  private hang(pixels: Vector2, nowMs: number): void {
    const { signs, content } = this
    // Laying the text out is what makes the browser fetch its fonts.
    const cards = this.composer.cards(nowMs)
    if (!shouldAwaitFonts(nowMs)) this.cards = cards
    const wish = content?.media?.slide
    const slide = wish && { ...wish, aside: Number(this.needsRoom) }
    const arrangement = this.planner.plan(this.cards, slide, pixels, nowMs)
    // A page that loads in mid-scene shows the signs as the other pages do by then.
    const sinceMs = this.everDrawn
      ? nowMs
      : Math.min(nowMs - ALREADY_THERE_MS, content?.sceneStartMs ?? nowMs)

    const left = new Set(signs.keys())
    for (const card of this.cards) {
      const place = arrangement.get(card.slot)
      if (!place) continue
      const id = `${card.slot} ${card.id}`
      left.delete(id)
      const sign = signs.get(id)
      if (sign) sign.follow(card, place, nowMs)
      else signs.set(id, new Sign(card, place, sinceMs, nowMs))
    }
    for (const id of left) signs.get(id)?.leave(nowMs)
    for (const [id, sign] of signs) if (sign.isGone(nowMs)) signs.delete(id)
    this.everDrawn ||= signs.size > 0
  }
}
