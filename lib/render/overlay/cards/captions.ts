// The signs that are only a line or two of text.
import {
  fillRounded,
  paintPanel,
  type Card,
  type CardBox,
  SPEECH_ROOM,
} from '@/lib/render/overlay/card'
import type { OverlayContent } from '@/lib/render/overlay/overlay-content'
import { COLORS, LEAST_SIZE, OUTLINE, typeset, type TextBlock } from '@/lib/render/overlay/text'

const GAP = 10
/** Left clear around a label, so that its edge is smooth where a dome bends it. */
const EDGE = 2

interface Caption {
  text: TextBlock
  padding: number
  /** Dark glass without one. */
  fill?: string
}

export function titleCard(title: string, widest: number): Card {
  const atSize = (size: number, padding: number): Card => {
    const room = { width: widest - 4 * padding, lines: 3 }
    const text = typeset(title, { face: 'display', weight: 600, size }, room)
    return { ...row(`title ${title}`, [{ text, padding }]), slot: 'headline' }
  }
  return { ...atSize(title.length > 50 ? 30 : 38, 10), shrinks: { text: title, to: atSize(24, 6) } }
}

/** What must stay in sight whatever else is on show. */
export function tagsCard(content: OverlayContent): Card | undefined {
  const tags = [
    [content.comparison, COLORS.paper],
    [content.rehearsal, COLORS.urgent],
    [content.steering, COLORS.glow],
    [content.simulation, COLORS.chart],
  ] as const
  const style = { face: 'display', weight: 600, size: 24, color: COLORS.night } as const
  const captions = tags.flatMap(([label, fill]) =>
    label ? { text: typeset(label, style, { width: 340 }), padding: 6, fill } : [],
  )
  if (captions.length === 0) return undefined
  return { ...row(`tags ${tags.join()}`, captions), slot: 'tags' }
}

export function creditCard(credit: string): Card | undefined {
  if (!credit) return undefined
  const style = { size: LEAST_SIZE, weight: 450, color: COLORS.muted, isOutlined: true }
  const text = typeset(credit, style, { width: 1300, lines: 2 })
  return {
    id: `credit ${credit}`,
    slot: 'credit',
    data: credit,
    width: text.width + 2 * OUTLINE + 2 * EDGE,
    height: text.height + 2 * EDGE,
    paint: (ctx) => text.draw(ctx, OUTLINE + EDGE, EDGE),
  }
}

/** Between two captions it has no size, and keeps their room. Each line of the text is a speaker's. */
export function subtitleCard(caption: string): Card {
  const [across, down] = [18, 8]
  const speakers = caption.split('\n').filter((line) => line.trim() !== '')
  const turns = speakers.length > 2 ? [speakers.join(' ')] : speakers
  const room = { width: SPEECH_ROOM.width - 2 * across, lines: turns.length > 1 ? 2 : 3 }
  const blocks = turns.map((turn) => typeset(turn, { size: turns.length > 1 ? 22 : 28 }, room))
  const width = Math.max(0, ...blocks.map((block) => block.width + 2 * across))
  const height = blocks.reduce((sum, block) => sum + block.height, 2 * down)
  return {
    // One card for all captions: fading between two would make both unreadable for a moment.
    id: caption ? 'subtitle' : 'silence',
    slot: 'caption',
    data: caption,
    room: SPEECH_ROOM,
    width,
    height,
    paint(ctx) {
      paintPanel(ctx, [0, 0, width, height], 12)
      let top = down
      for (const block of blocks) {
        block.draw(ctx, width / 2, top, 'center')
        top += block.height
      }
    },
  }
}

function row(id: string, captions: readonly Caption[]): Omit<Card, 'slot'> {
  const widthOf = ({ text, padding }: Caption): number => text.width + 4 * padding
  const heightOf = ({ text, padding }: Caption): number => text.height + 2 * padding
  const height = Math.max(...captions.map(heightOf))
  return {
    id,
    data: id,
    width: captions.reduce((sum, caption) => sum + widthOf(caption) + GAP, -GAP),
    height,
    paint(ctx) {
      let x = 0
      for (const caption of captions) {
        const { text, padding, fill } = caption
        const y = (height - heightOf(caption)) / 2
        const box: CardBox = [x, y, widthOf(caption), heightOf(caption)]
        if (fill) fillRounded(ctx, inside(box), padding * 1.6, fill)
        else paintPanel(ctx, box, padding * 1.6)
        text.draw(ctx, x + 2 * padding, y + padding)
        x += widthOf(caption) + GAP
      }
    },
  }
}

function inside([x, y, width, height]: CardBox): CardBox {
  return [x + EDGE, y + EDGE, width - 2 * EDGE, height - 2 * EDGE]
}
