import type { Vector2, WebGLRenderer } from 'three'
import type { Voice } from '@/lib/render/guide/guide-card'
import { Tween } from '@/lib/twin/tween'
import type { Card } from './card'
import { CardMesh } from './card-mesh'
import { areFontsLoading, fontRevision, shouldAwaitFonts } from './fonts'
import type { Layout, Placement } from './layout'
import type { OverlayContent } from './overlay-content'
import { Reactions } from './reactions/reactions'
import { Storyboard } from './storyboard'

const FADE_MS = 450
const FONT_POLL_MS = 80

interface Shown {
  mesh: CardMesh
  fade: Tween<'opacity'>
  wanted: boolean
}

/** Draws the cards over the finished picture, and fades them in and out. */
export class Overlay {
  private readonly storyboard: Storyboard
  private readonly shown = new Map<string, Shown>()
  private readonly reactions: Reactions
  private cards: Card[] = []
  private everDrawn = false

  constructor(
    private readonly layout: Layout,
    isRound = false,
  ) {
    this.reactions = new Reactions(isRound)
    this.storyboard = new Storyboard(layout)
  }

  react(counts: Readonly<Record<string, number>>, nowMs: number): void {
    this.reactions.swarm.add(counts, nowMs)
  }

  moveWith(voice: Voice | undefined): void {
    this.storyboard.voice = voice
  }

  show(content: OverlayContent, nowMs: number): void {
    this.storyboard.show(content, nowMs)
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

  /** When it must be drawn again: now, at some later time, or never. */
  nextChangeMs(nowMs: number): number {
    const fading = [...this.shown.values()].some(({ fade }) => fade.isMoving(nowMs))
    if (fading || this.reactions.swarm.at(nowMs).length > 0) return nowMs
    const fontsMs = areFontsLoading() ? nowMs + FONT_POLL_MS : Infinity
    return Math.min(fontsMs, this.storyboard.nextChangeMs(nowMs))
  }

  dispose(): void {
    for (const { mesh } of this.shown.values()) mesh.dispose()
    this.shown.clear()
    this.reactions.dispose()
  }

  private place(pixels: Vector2, nowMs: number): Placement[] {
    // Laying the text out is what makes the browser fetch its fonts.
    const cards = this.storyboard.cards(nowMs)
    if (!shouldAwaitFonts(nowMs)) {
      this.cards = cards.map((card) => ({ ...card, data: [card.data, fontRevision()] }))
    }
    return this.layout.place(this.cards, pixels).flatMap(withInset)
  }

  private entryFor(id: string): Shown {
    const entry = this.shown.get(id) ?? {
      mesh: new CardMesh(),
      fade: new Tween({ opacity: 0 }),
      wanted: false,
    }
    this.shown.set(id, entry)
    return entry
  }
}

function withInset(placement: Placement): Placement[] {
  const { id, inset, width, height } = placement.card
  if (!inset) return [placement]
  const { card, x, y } = inset
  const toPicture: Placement['toPicture'] = (across, down) =>
    placement.toPicture((x + across * card.width) / width, (y + down * card.height) / height)
  return [placement, { ...placement, card: { ...card, id: `${card.id} on ${id}` }, toPicture }]
}
