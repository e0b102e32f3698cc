import type { Vector2, WebGLRenderer } from 'three'
import { Tween } from '@/lib/twin/tween'
import { CardMesh } from './card-mesh'
import type { Layout } from './layout'
import type { OverlayContent } from './overlay-content'
import { Storyboard } from './storyboard'

const FADE_MS = 450

interface Shown {
  mesh: CardMesh
  fade: Tween<'opacity'>
  wanted: boolean
}

/** Draws the cards over the finished picture, and fades them in and out. */
export class Overlay {
  private readonly storyboard: Storyboard
  private readonly shown = new Map<string, Shown>()
  private everDrawn = false

  constructor(private readonly layout: Layout) {
    this.storyboard = new Storyboard(layout)
  }

  show(content: OverlayContent, nowMs: number): void {
    this.storyboard.show(content, nowMs)
  }

  draw(renderer: WebGLRenderer, pixels: Vector2, nowMs: number): void {
    const placements = this.layout.place(this.storyboard.cards(nowMs), pixels)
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
    this.everDrawn = true
  }

  /** When it must be drawn again: now, at some later time, or never. */
  nextChangeMs(nowMs: number): number {
    const fading = [...this.shown.values()].some(({ fade }) => fade.isMoving(nowMs))
    return fading ? nowMs : this.storyboard.nextChangeMs(nowMs)
  }

  dispose(): void {
    for (const { mesh } of this.shown.values()) mesh.dispose()
    this.shown.clear()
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
