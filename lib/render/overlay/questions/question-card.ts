import {
  fillRounded,
  paintPanel,
  type Card,
  type CardSection,
  type QuestionShape,
} from '@/lib/render/overlay/card'
import { COLORS, EYEBROW, typeset } from '@/lib/render/overlay/text'
import { AnimatedValues } from '@/lib/twin/tween'
import type { DomeResults, QuestionContent } from './question-display'

export const PADDING = 28
const CLOCK_GAP = 16

/** One asking of a question, from its first answer to the card that is left of it afterwards. */
export class QuestionAnimation {
  private readonly values = new AnimatedValues()
  private revealEndsMs = -Infinity

  /** A question that is already revealed starts at its end. */
  constructor(
    private question: QuestionContent,
    private readonly shape: QuestionShape,
  ) {}

  get id(): string {
    return this.question.id
  }

  follow(question: QuestionContent, nowMs: number): void {
    if (question.revealed && !this.question.revealed) {
      const isWorthShowing = question.answered > 0 || question.results.winner
      this.revealEndsMs = nowMs + (isWorthShowing ? (question.results.revealMs ?? 0) : 0)
    }
    this.question = question
  }

  card(nowMs: number, clock?: Card): Card {
    const { values, shape } = this
    const { id, status, turnout, prompt, results, revealed } = this.question
    const closing = revealed && nowMs >= this.revealEndsMs ? this.closingCard() : undefined
    if (closing) return closing

    const { compact, widening = 1 } = results
    const width = shape.width * widening
    const body = results.body({ ...shape, width: width - 2 * PADDING, values, nowMs })
    return questionCard({ id, status, turnout, prompt }, body, { width, compact, clock })
  }

  nextChangeMs(nowMs: number): number {
    if (this.values.isMoving(nowMs)) return nowMs
    return nowMs < this.revealEndsMs ? this.revealEndsMs : Infinity
  }

  private closingCard(): Card | undefined {
    const { results, summary } = this.question
    const { width } = this.shape
    if (!summary) return results.closingCard?.(this.question, width)
    const color = results.winner?.color ?? COLORS.glow
    return statementCard('result', { ...summary, color, footer: results.summary?.footer }, width)
  }
}

type Heading = Pick<QuestionContent, 'id' | 'status' | 'turnout' | 'prompt'>

interface QuestionFrame {
  width: number
  compact?: boolean
  clock?: Card
}

/** What every kind of question has, around the part that is its own. */
export function questionCard(heading: Heading, body: CardSection, frame: QuestionFrame): Card {
  const { width, compact, clock } = frame
  const inner = width - 2 * PADDING - (clock ? clock.width + CLOCK_GAP : 0)
  const turnout = typeset(heading.turnout, { ...EYEBROW, color: COLORS.muted }, { width: inner })
  const statusRoom = { width: inner - turnout.width - 12, smallest: 16 }
  const status = typeset(heading.status, EYEBROW, statusRoom)
  const prompt = typeset(
    heading.prompt,
    { face: 'display', weight: 600, size: compact ? 32 : 38 },
    { width: inner, lines: heading.prompt.length > 60 ? 3 : 2, smallest: 26 },
  )
  const top = PADDING - 6
  const promptTop = top + EYEBROW.size * 1.2 + 4
  const bodyTop = Math.max(promptTop + prompt.height, top + (clock?.height ?? 0)) + 4
  const height = bodyTop + body.height + PADDING

  return {
    id: `question ${heading.id}`,
    slot: 'headline',
    data: [heading, body.data, clock !== undefined],
    width,
    height,
    inset: clock && { card: clock, x: width - PADDING - clock.width, y: top },
    paint(ctx) {
      paintPanel(ctx, [0, 0, width, height], 26)
      status.draw(ctx, PADDING, promptTop - 4 - status.height)
      turnout.draw(ctx, PADDING + inner, top, 'right')
      prompt.draw(ctx, PADDING, promptTop)
      body.draw(ctx, PADDING, bodyTop)
    },
  }
}

/** A question of any kind whose results are hidden shows only how many have answered. */
export function hiddenResults(count: string): DomeResults {
  const style = { face: 'display', weight: 700, size: 84, color: COLORS.glow } as const
  return {
    lines: [],
    body({ width, values, nowMs }) {
      // With values at rest to start from, the results grow when they are revealed.
      values.towards({}, nowMs)
      const text = typeset(count, style, { width })
      return {
        height: text.height - 12,
        data: count,
        draw: (ctx, x, top) => text.draw(ctx, x + width / 2, top, 'center'),
      }
    },
  }
}

const [LEFT, RIGHT, EDGE] = [46, 28, 18]

interface Statement {
  eyebrow: string
  text: string
  color: string
  /** Drawn under the text, in the width that it is given. */
  footer?: (width: number) => CardSection
}

/** A few large words under a small heading: a result, or a guest's question. */
export function statementCard(name: string, statement: Statement, widest: number): Card {
  const room = { width: widest - LEFT - RIGHT }
  const eyebrow = typeset(statement.eyebrow, EYEBROW, { ...room, smallest: 17 })
  const isLong = statement.text.length > 60
  const text = typeset(
    statement.text,
    { face: 'display', weight: 600, size: statement.text.length > 24 ? 34 : 44 },
    { ...room, lines: isLong ? 6 : 2, smallest: 24 },
  )
  const inner = Math.max(eyebrow.width, text.width)
  const footer = statement.footer?.(inner)
  const footerTop = EDGE + eyebrow.height + 2 + text.height
  const width = LEFT + inner + RIGHT
  const height = footerTop + (footer ? footer.height + 4 : 0) + EDGE

  return {
    id: `${name} ${statement.text}`,
    slot: 'headline',
    data: [statement, footer?.data],
    width,
    height,
    paint(ctx) {
      paintPanel(ctx, [0, 0, width, height])
      fillRounded(ctx, [22, 22, 8, height - 44], 4, statement.color)
      eyebrow.draw(ctx, LEFT, EDGE)
      text.draw(ctx, LEFT, footerTop - text.height)
      footer?.draw(ctx, LEFT, footerTop)
    },
  }
}

export interface Countdown {
  totalMs: number
  /** By the renderer's clock. */
  endsMs: number
}

const [SIDE, RING] = [84, 7]
const URGENT_SECONDS = 5

/** The countdown steps once a second, and is a card of its own so that nothing else is painted for it. */
export function countdownCard(countdown: Countdown, nowMs: number): Card {
  const seconds = secondsLeft(countdown, nowMs)
  const share = Math.min(1, (seconds * 1000) / countdown.totalMs)
  const color = seconds <= URGENT_SECONDS ? COLORS.urgent : COLORS.glow
  const minutes = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`
  const text = typeset(
    seconds < 100 ? String(seconds) : minutes,
    { face: 'display', weight: 700, size: 38 },
    { width: SIDE - 4 * RING, smallest: 18 },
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
