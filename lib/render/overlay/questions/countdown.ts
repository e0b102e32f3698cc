import type { Card } from '@/lib/render/overlay/card'
import { COLORS, typeset } from '@/lib/render/overlay/text'

export interface Countdown {
  totalMs: number
  /** By the renderer's clock. */
  endsMs: number
}

const [SIDE, RING] = [72, 6]
const URGENT_SECONDS = 5

/** The countdown steps once a second, and is a card of its own so that nothing else is painted for it. */
export function countdownCard(countdown: Countdown, nowMs: number): Card {
  const seconds = secondsLeft(countdown, nowMs)
  const share = Math.min(1, (seconds * 1000) / countdown.totalMs)
  const color = seconds <= URGENT_SECONDS ? COLORS.urgent : COLORS.glow
  const minutes = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`
  const text = typeset(
    seconds < 100 ? String(seconds) : minutes,
    { face: 'display', weight: 700, size: 32 },
    { width: SIDE - 2 * RING },
  )
  return {
    id: 'countdown',
    slot: 'headline',
    data: [seconds, share],
    width: SIDE,
    height: SIDE,
    paint(ctx) {
      function ring(turns: number, stroke: string): void {
        ctx.beginPath()
        ctx.arc(
          SIDE / 2,
          SIDE / 2,
          (SIDE - RING) / 2 - 1,
          -Math.PI / 2,
          (turns * 2 - 0.5) * Math.PI,
        )
        ctx.strokeStyle = stroke
        ctx.stroke()
      }
      ctx.lineWidth = RING
      ctx.lineCap = 'round'
      ring(1, COLORS.hairline)
      ring(share, color)
      text.draw(ctx, SIDE / 2, (SIDE - text.height) / 2, 'center')
    },
  }
}

export function nextTickMs(countdown: Countdown, nowMs: number): number {
  const seconds = secondsLeft(countdown, nowMs)
  return seconds === 0 ? Infinity : countdown.endsMs - (seconds - 1) * 1000
}

function secondsLeft({ endsMs }: Countdown, nowMs: number): number {
  return Math.max(0, Math.ceil((endsMs - nowMs) / 1000))
}
