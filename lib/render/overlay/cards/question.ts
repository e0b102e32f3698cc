import { paintPanel, type Card, type Part } from '@/lib/render/overlay/card'
import type { QuestionContent } from '@/lib/render/overlay/question-content'
import { COLORS, EYEBROW } from '@/lib/render/overlay/theme'
import { typeset } from '@/lib/render/overlay/typeset'

export interface QuestionShape {
  width: number
  /** With more options than this, they stand in two columns. */
  rows: number
}

export const PADDING = 28
const CLOCK_GAP = 16

type Heading = Pick<QuestionContent, 'id' | 'status' | 'turnout' | 'prompt'>

interface Frame {
  width: number
  /** A smaller prompt, to leave room for the results or the city. */
  compact?: boolean
  clock?: Card
}

/** What every kind of question has, around the part that is its own. */
export function questionCard(heading: Heading, body: Part, frame: Frame): Card {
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
    paint(pen) {
      paintPanel(pen, [0, 0, width, height], 26)
      status.draw(pen, PADDING, promptTop - 4 - status.height)
      turnout.draw(pen, PADDING + inner, top, 'right')
      prompt.draw(pen, PADDING, promptTop)
      body.draw(pen, PADDING, bodyTop)
    },
  }
}

/** All that a question with hidden results tells. */
export function countPart(count: string, width: number): Part {
  const style = { face: 'display', weight: 700, size: 84, color: COLORS.glow } as const
  const text = typeset(count, style, { width })
  return {
    height: text.height - 12,
    data: count,
    draw: (pen, x, top) => text.draw(pen, x + width / 2, top, 'center'),
  }
}

/** A paragraph under another part. */
export function withNote(part: Part, note: string, width: number): Part {
  if (note === '') return part
  const text = typeset(note, { size: 24, weight: 450 }, { width, lines: 4, smallest: 19 })
  return {
    height: part.height + 18 + text.height,
    data: [part.data, note],
    draw(pen, x, top) {
      part.draw(pen, x, top)
      text.draw(pen, x, top + part.height + 22)
    },
  }
}
