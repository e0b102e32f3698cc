import { lastPage } from '@/lib/protocol/caption-pages'
import type { GuideState, GuideStatus } from '@/lib/protocol/guide'
import { paintPanel, type Card } from '@/lib/render/overlay/card'
import { EYEBROW } from '@/lib/render/overlay/theme'
import { typeset } from '@/lib/render/overlay/typeset'
import { FACE_SIZE, faceCard } from './face'

export type GuideContent = Omit<GuideState, 'type'>

/** The guide's voice, as far as a picture needs it. */
export interface Voice {
  readonly level: number
  readonly isPlaying: boolean
}

const WIDTH = 680
const PADDING = 26
const PONDER_MS = 1600
/** Finer steps cannot be seen, and each costs a painting. */
const LEVEL_STEPS = 12

const AWAKE: readonly GuideStatus[] = ['connecting', 'ready', 'listening', 'thinking', 'speaking']

/** Nothing while it has no session. Its troubles are for the presenter, not the audience. */
export function guideContent({
  name,
  status,
  emotion,
  caption,
}: GuideState): GuideContent | undefined {
  return caption || AWAKE.includes(status)
    ? { name, status, emotion, caption: lastPage(caption) }
    : undefined
}

const isPondering = ({ status }: GuideContent): boolean =>
  status === 'thinking' || status === 'connecting'

export function isGuideMoving(guide: GuideContent, voice: Voice | undefined): boolean {
  return isPondering(guide) || guide.status === 'speaking' || (voice?.isPlaying ?? false)
}

/** The face alone, or beside its caption. The card keeps one size, so that nothing else moves. */
export function guideCard(guide: GuideContent, voice: Voice | undefined, nowMs: number): Card {
  const { name, status, emotion, caption } = guide
  const face = faceCard({
    emotion,
    level: Math.round((voice?.level ?? 0) * LEVEL_STEPS) / LEVEL_STEPS,
    isListening: status === 'listening',
    pondering: isPondering(guide) ? (nowMs / PONDER_MS) % 1 : undefined,
  })
  if (!caption) return face

  const room = { width: WIDTH - FACE_SIZE - PADDING }
  const eyebrow = typeset(name, EYEBROW, room)
  const text = typeset(caption, { size: 29 }, { ...room, lines: 3, smallest: 22 })
  const top = (FACE_SIZE - eyebrow.height - text.height) / 2
  return {
    id: 'guide',
    slot: 'guide',
    data: [name, caption],
    width: WIDTH,
    height: FACE_SIZE,
    inset: { card: face, x: 0, y: 0 },
    paint(pen) {
      paintPanel(pen, [0, 0, WIDTH, FACE_SIZE], 44)
      eyebrow.draw(pen, FACE_SIZE, top)
      text.draw(pen, FACE_SIZE, top + eyebrow.height)
    },
  }
}
