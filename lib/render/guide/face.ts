import type { Emotion } from '@/lib/protocol/guide'
import type { Card } from '@/lib/render/overlay/card'
import { COLORS } from '@/lib/render/overlay/theme'
import type { Pen } from '@/lib/render/overlay/typeset'

export const FACE_SIZE = 170

/** The guide at one instant. */
export interface Pose {
  emotion: Emotion
  /** Its voice, from 0 to 1. */
  level: number
  isListening: boolean
  /** While it thinks: how far round its dots have come, from 0 to 1. */
  pondering?: number
}

interface Look {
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
const LOOKS: Record<Emotion, Look> = {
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
export function faceCard(pose: Pose): Card {
  return {
    id: 'face',
    slot: 'guide',
    data: pose,
    width: FACE_SIZE,
    height: FACE_SIZE,
    paint(pen) {
      const look = LOOKS[pose.emotion]
      pen.translate(FACE_SIZE / 2, FACE_SIZE / 2)
      paintAura(pen, pose, look)
      pen.scale(1 + pose.level * 0.08, 1 + pose.level * 0.08)
      paintBall(pen, look)
      pen.rotate(look.tilt)
      paintFeatures(pen, pose, look)
    },
  }
}

function disc(pen: Pen, x: number, y: number, radius: number, fill: Pen['fillStyle']): void {
  pen.beginPath()
  pen.arc(x, y, radius, 0, TURN)
  pen.fillStyle = fill
  pen.fill()
}

function paintAura(pen: Pen, { level, isListening, pondering }: Pose, { light, deep }: Look): void {
  const reach = RADIUS + 16 + level * 16
  const glow = pen.createRadialGradient(0, 0, RADIUS * 0.9, 0, 0, reach)
  glow.addColorStop(0, `${deep}b0`)
  glow.addColorStop(1, `${deep}00`)
  disc(pen, 0, 0, reach, glow)

  if (isListening) {
    Object.assign(pen, { strokeStyle: light, lineWidth: 3.5, lineCap: 'round' })
    for (const side of [0, Math.PI]) {
      for (const radius of [RADIUS + 11, RADIUS + 21]) {
        pen.beginPath()
        pen.arc(0, 0, radius, side - 0.35, side + 0.35)
        pen.stroke()
      }
    }
  }
  if (pondering === undefined) return
  for (const dot of [0, 1, 2]) {
    const angle = pondering * TURN - dot * 0.3
    disc(pen, Math.cos(angle) * (RADIUS + 15), Math.sin(angle) * (RADIUS + 15), 5.5 - dot, light)
  }
}

function paintBall(pen: Pen, { light, deep }: Look): void {
  const shade = pen.createRadialGradient(-16, -22, 4, 0, 0, RADIUS)
  shade.addColorStop(0, light)
  shade.addColorStop(1, deep)
  disc(pen, 0, 0, RADIUS, shade)
}

function paintFeatures(pen: Pen, { emotion, level }: Pose, look: Look): void {
  const ink = COLORS.night
  Object.assign(pen, {
    fillStyle: ink,
    strokeStyle: ink,
    lineWidth: 5,
    lineCap: 'round',
    lineJoin: 'round',
  })
  for (const [at, tall] of look.eyes.entries()) {
    const x = at === 0 ? -18 : 18
    pen.beginPath()
    if (tall === 0) pen.arc(x, -5, 8, Math.PI * 1.1, Math.PI * 1.9)
    else pen.ellipse(x, -9, 5.5, tall, 0, 0, TURN)
    if (tall === 0) pen.stroke()
    else pen.fill()
  }

  const { smile, mouthWidth: half } = look
  const [top, opening] = [18 - smile * 0.5, level * 22]
  pen.beginPath()
  if (emotion === 'surprised') pen.ellipse(0, 22, half + level * 3, 6 + level * 6, 0, 0, TURN)
  else {
    pen.moveTo(-half, top)
    pen.quadraticCurveTo(0, top + smile * 1.6 - opening * 0.35, half, top)
    pen.quadraticCurveTo(0, top + smile * 1.6 + opening, -half, top)
  }
  pen.fill()
  pen.stroke()
}
