import { MathUtils, type WebGLRenderer } from 'three'
import { clamp } from '@/lib/geometry/numbers'
import { spokenLength } from '@/lib/protocol/timed-captions'
import { Tween } from '@/lib/twin/tween'
import type { SignPlace } from './arrangement'
import { CardMesh, type Card, type CardPlacement, type SignSurface } from './card'
import { centreAt, scaled, type SignStation } from './sign-station'
import { fontRevision } from './text'

const [FADE_MS, GLIDE_MS, SHRINK_MS] = [450, 1400, 700]

/** Time to find a sign, and then about 160 words a minute, which a child manages. */
const READING = { findingMs: 2600, letterMs: 65, leastMs: 5000, mostMs: 16_000 }

export function readingMs(text: string): number {
  return clamp(
    READING.findingMs + spokenLength(text) * READING.letterMs,
    READING.leastMs,
    READING.mostMs,
  )
}

/** A card as it stands at one instant. */
export interface SignFace extends CardPlacement {
  /** Tells it from the sign's other faces. */
  name: string
  opacity: number
}

/** One card over time: it fades in, glides to where it is sent, shrinks once read, and fades out. */
export class Sign {
  private readonly opacity = new Tween({ share: 0 })
  private readonly shrunk = new Tween({ share: 0 })
  private readonly station: Tween<keyof SignStation>
  private target: SignStation
  private reading = { text: '', endsMs: Infinity }
  private isWanted = false
  private isShrunk = false

  /** `sinceMs` is when it came up, which is in the past for a page that has just loaded. */
  constructor(
    private card: Card,
    place: SignPlace,
    sinceMs: number,
    nowMs: number,
  ) {
    this.target = place.station
    this.station = new Tween(place.station)
    this.read(place, sinceMs, nowMs, 0)
    this.isWanted = true
    this.opacity.moveTo({ share: 1 }, sinceMs, FADE_MS)
  }

  follow(card: Card, place: SignPlace, nowMs: number): void {
    this.card = card
    this.fade(true, nowMs)
    this.read(place, nowMs, nowMs, SHRINK_MS)
    if (JSON.stringify(place.station) === JSON.stringify(this.target)) return
    this.target = place.station
    this.station.moveTo(place.station, nowMs, GLIDE_MS)
  }

  leave(nowMs: number): void {
    this.fade(false, nowMs)
  }

  isGone(nowMs: number): boolean {
    return !this.isWanted && !this.opacity.isMoving(nowMs)
  }

  nextChangeMs(nowMs: number): number {
    const tweens = [this.opacity, this.shrunk, this.station]
    if (tweens.some((tween) => tween.isMoving(nowMs))) return nowMs
    return this.isShrunk || !this.isWanted ? Infinity : this.reading.endsMs
  }

  /** While it shrinks it has two, which fade into each other at one width. */
  faces(surface: SignSurface, nowMs: number): SignFace[] {
    const { card } = this
    const station = this.station.at(nowMs)
    const brief = card.shrinks?.to ?? card
    const share = brief === card ? 0 : this.shrunk.at(nowMs).share
    const width = MathUtils.lerp(card.width, brief.width, share) * station.scale
    const forms = [
      { name: 'full', card, opacity: 1 - share ** 2 },
      { name: 'brief', card: brief, opacity: 1 - (1 - share) ** 2 },
    ]
    return forms
      .filter((form) => form.opacity > 0 && form.card.width > 0)
      .flatMap((form) => {
        const wanted = scaled(form.card, width / form.card.width)
        const middle = centreAt(surface, station, wanted)
        const [centre, size] = surface.sharpened?.(middle, wanted) ?? [middle, wanted]
        return withInset({
          ...form,
          opacity: form.opacity * this.opacity.at(nowMs).share,
          pixelsPerUnit: surface.pixelsPerUnit * this.target.scale,
          toPicture: (across, down) =>
            surface.toPicture(surface.pointOn(centre, size, across, down)),
        })
      })
  }

  private fade(isWanted: boolean, nowMs: number): void {
    if (isWanted !== this.isWanted) this.opacity.moveTo({ share: Number(isWanted) }, nowMs, FADE_MS)
    this.isWanted = isWanted
  }

  private read(place: SignPlace, sinceMs: number, nowMs: number, durationMs: number): void {
    const text = this.card.shrinks?.text ?? ''
    if (text !== this.reading.text) {
      this.reading = { text, endsMs: text ? sinceMs + readingMs(text) : Infinity }
    }
    const isRead = nowMs >= this.reading.endsMs
    const isShrunk = isRead || place.size > 0
    if (isShrunk === this.isShrunk) return
    this.isShrunk = isShrunk
    this.shrunk.moveTo(
      { share: Number(isShrunk) },
      isRead ? this.reading.endsMs : nowMs,
      durationMs,
    )
  }
}

function withInset(face: SignFace): SignFace[] {
  const { inset, width, height } = face.card
  if (!inset) return [face]
  const { card, x, y } = inset
  const toPicture: SignFace['toPicture'] = (across, down) =>
    face.toPicture((x + across * card.width) / width, (y + down * card.height) / height)
  return [face, { ...face, card, name: `${face.name} inset`, toPicture }]
}

/** Keeps a mesh for each face for as long as it is drawn. */
export class SignMeshes {
  private meshes = new Map<string, CardMesh>()

  draw(renderer: WebGLRenderer, faces: readonly SignFace[]): void {
    const unused = this.meshes
    this.meshes = new Map()
    for (const face of faces) {
      const mesh = unused.get(face.name) ?? new CardMesh()
      unused.delete(face.name)
      this.meshes.set(face.name, mesh)
      mesh.update({ ...face, card: { ...face.card, data: [face.card.data, fontRevision()] } })
      mesh.draw(renderer, face.opacity)
    }
    for (const mesh of unused.values()) mesh.dispose()
  }

  dispose(): void {
    for (const mesh of this.meshes.values()) mesh.dispose()
    this.meshes.clear()
  }
}
