import { lastPage } from '@/lib/protocol/caption-pages'
import type { Emotion, GuideState, GuideStatus } from '@/lib/protocol/guide'
import { paintPanel, SPEECH_ROOM, type Card } from '@/lib/render/overlay/card'
import { COLORS, EYEBROW, typeset, type Context2D } from '@/lib/render/overlay/text'

export type GuideContent = Omit<GuideState, 'type'>

/** The guide's voice, as far as a picture needs it. */
export interface Voice {
  readonly level: number
  readonly isPlaying: boolean
}

const PADDING = 20
const THINKING_TURN_MS = 1600
/** Finer steps cannot be seen, and each costs a painting. */
const LEVEL_STEPS = 12

const AWAKE: readonly GuideStatus[] = ['connecting', 'ready', 'listening', 'thinking', 'speaking']

/** Nothing while the guide has no session. Its troubles are for the presenter, not the audience. */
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

const isThinking = ({ status }: GuideContent): boolean =>
  status === 'thinking' || status === 'connecting'

export function isGuideMoving(guide: GuideContent, voice: Voice | undefined): boolean {
  return isThinking(guide) || guide.status === 'speaking' || (voice?.isPlaying ?? false)
}

/** The face alone, or beside its caption. The card keeps one size, so that nothing else moves. */
export function guideCard(guide: GuideContent, voice: Voice | undefined, nowMs: number): Card {
  const { name, status, emotion, caption } = guide
  const face = faceCard({
    emotion,
    level: Math.round((voice?.level ?? 0) * LEVEL_STEPS) / LEVEL_STEPS,
    isListening: status === 'listening',
    thinking: isThinking(guide) ? (nowMs / THINKING_TURN_MS) % 1 : undefined,
  })
  if (!caption) return face

  const room = { width: SPEECH_ROOM.width - FACE_SIZE - PADDING }
  const eyebrow = typeset(name, EYEBROW, room)
  const text = typeset(caption, { size: caption.length > 80 ? 22 : 26 }, { ...room, lines: 3 })
  const top = (FACE_SIZE - eyebrow.height - text.height) / 2
  return {
    ...SPEECH_ROOM,
    id: 'guide',
    slot: 'caption',
    data: [name, caption],
    inset: { card: face, x: 0, y: 0 },
    paint(ctx) {
      paintPanel(ctx, [0, 0, SPEECH_ROOM.width, FACE_SIZE], 30)
      eyebrow.draw(ctx, FACE_SIZE, top)
      text.draw(ctx, FACE_SIZE, top + eyebrow.height)
    },
  }
}

const FACE_SIZE = SPEECH_ROOM.height
/** The face is drawn in a square of this side, and scaled to its card. */
const FACE_UNITS = 170

/** The guide at one instant. */
interface FacePose {
  emotion: Emotion
  /** Its voice, from 0 to 1. */
  level: number
  isListening: boolean
  /** While it thinks: how far round its dots have come, from 0 to 1. */
  thinking?: number
}

interface FaceLook {
  light: string
  deep: string
  /** How tall the left eye and the right are. */
  eyes: [number, number]
  /** Above 0 it smiles. */
  smile: number
  mouthWidth: number
  /** Of the head, in radians. */
  tilt: number
}

/** Emotions differ in shape as well as colour, for those who cannot tell the colours apart. */
const LOOKS: Record<Emotion, FaceLook> = {
  neutral: { light: '#a8e2ff', deep: '#2f8fe0', eyes: [8, 8], smile: 3, mouthWidth: 12, tilt: 0 },
  happy: { light: '#ffe6a8', deep: '#f59e2e', eyes: [0, 0], smile: 10, mouthWidth: 17, tilt: 0 },
  curious: {
    light: '#b5f5d8',
    deep: '#27b083',
    eyes: [6, 10],
    smile: 2,
    mouthWidth: 8,
    tilt: -0.22,
  },
  surprised: {
    light: '#ffd0ec',
    deep: '#e060b0',
    eyes: [11, 11],
    smile: 0,
    mouthWidth: 6,
    tilt: 0,
  },
  concerned: {
    light: '#d0ccff',
    deep: '#7468dc',
    eyes: [6, 6],
    smile: -6,
    mouthWidth: 11,
    tilt: 0.1,
  },
}

const RADIUS = 52
const TURN = 2 * Math.PI

/** A glowing ball with a face. It swells, and opens its mouth, with the voice. */
function faceCard(pose: FacePose): Card {
  return {
    id: 'face',
    slot: 'caption',
    data: pose,
    room: SPEECH_ROOM,
    width: FACE_SIZE,
    height: FACE_SIZE,
    paint(ctx) {
      const look = LOOKS[pose.emotion]
      ctx.translate(FACE_SIZE / 2, FACE_SIZE / 2)
      ctx.scale(FACE_SIZE / FACE_UNITS, FACE_SIZE / FACE_UNITS)
      paintAura(ctx, pose, look)
      ctx.scale(1 + pose.level * 0.08, 1 + pose.level * 0.08)
      paintBall(ctx, look)
      ctx.rotate(look.tilt)
      paintFeatures(ctx, pose, look)
    },
  }
}

function disc(
  ctx: Context2D,
  x: number,
  y: number,
  radius: number,
  fill: Context2D['fillStyle'],
): void {
  ctx.beginPath()
  ctx.arc(x, y, radius, 0, TURN)
  ctx.fillStyle = fill
  ctx.fill()
}

function paintAura(
  ctx: Context2D,
  { level, isListening, thinking }: FacePose,
  { light, deep }: FaceLook,
): void {
  const reach = RADIUS + 16 + level * 16
  const glow = ctx.createRadialGradient(0, 0, RADIUS * 0.9, 0, 0, reach)
  glow.addColorStop(0, `${deep}b0`)
  glow.addColorStop(1, `${deep}00`)
  disc(ctx, 0, 0, reach, glow)

  if (isListening) {
    Object.assign(ctx, { strokeStyle: light, lineWidth: 3.5, lineCap: 'round' })
    for (const side of [0, Math.PI]) {
      for (const radius of [RADIUS + 11, RADIUS + 21]) {
        ctx.beginPath()
        ctx.arc(0, 0, radius, side - 0.35, side + 0.35)
        ctx.stroke()
      }
    }
  }
  if (thinking === undefined) return
  for (const dot of [0, 1, 2]) {
    const angle = thinking * TURN - dot * 0.3
    disc(ctx, Math.cos(angle) * (RADIUS + 15), Math.sin(angle) * (RADIUS + 15), 5.5 - dot, light)
  }
}

function paintBall(ctx: Context2D, { light, deep }: FaceLook): void {
  const shade = ctx.createRadialGradient(-16, -22, 4, 0, 0, RADIUS)
  shade.addColorStop(0, light)
  shade.addColorStop(1, deep)
  disc(ctx, 0, 0, RADIUS, shade)
}

function paintFeatures(ctx: Context2D, { emotion, level }: FacePose, look: FaceLook): void {
  const ink = COLORS.night
  Object.assign(ctx, {
    fillStyle: ink,
    strokeStyle: ink,
    lineWidth: 5,
    lineCap: 'round',
    lineJoin: 'round',
  })
  for (const [at, tall] of look.eyes.entries()) {
    const x = at === 0 ? -18 : 18
    ctx.beginPath()
    if (tall === 0) ctx.arc(x, -5, 8, Math.PI * 1.1, Math.PI * 1.9)
    else ctx.ellipse(x, -9, 5.5, tall, 0, 0, TURN)
    if (tall === 0) ctx.stroke()
    else ctx.fill()
  }

  const { smile, mouthWidth: half } = look
  const [top, opening] = [18 - smile * 0.5, level * 22]
  ctx.beginPath()
  if (emotion === 'surprised') ctx.ellipse(0, 22, half + level * 3, 6 + level * 6, 0, 0, TURN)
  else {
    ctx.moveTo(-half, top)
    ctx.quadraticCurveTo(0, top + smile * 1.6 - opening * 0.35, half, top)
    ctx.quadraticCurveTo(0, top + smile * 1.6 + opening, -half, top)
  }
  ctx.fill()
  ctx.stroke()
}
