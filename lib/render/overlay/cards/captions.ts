import { fillRounded, paintPanel, type Card, type CardBox } from '@/lib/render/overlay/card'
import type { OverlayContent } from '@/lib/render/overlay/overlay-content'
import { COLORS, typeset, type TextBlock } from '@/lib/render/overlay/text'

const GAP = 12
/** Left clear around a label, so that its edge is smooth where a dome bends it. */
const EDGE = 2

interface Caption {
  text: TextBlock
  padding: number
  /** Dark glass without one. */
  fill?: string
}

export function titleCard(title: string, widest: number): Card {
  const room = { width: widest - 48, lines: 2, smallest: 26 }
  const text = typeset(title, { face: 'display', weight: 600, size: 36 }, room)
  return { ...row(`title ${title}`, [{ text, padding: 12 }]), slot: 'headline' }
}

/** The data's credit, after what must stay in sight whatever else is on show. */
export function footerCard(content: OverlayContent): Card | undefined {
  const { credit, rehearsal, steering, simulation, comparison } = content
  const captions: Caption[] = []
  if (comparison) captions.push(tag(comparison, COLORS.paper))
  if (rehearsal) captions.push(tag(rehearsal, COLORS.urgent))
  if (steering) captions.push(tag(steering, COLORS.glow))
  if (simulation) captions.push(tag(simulation, COLORS.chart))
  if (credit) {
    const room = { width: Math.max(240, 900 - 220 * captions.length), lines: 2, smallest: 16 }
    const text = typeset(credit, { size: 19, weight: 450, color: COLORS.muted }, room)
    captions.push({ text, padding: 5 })
  }
  if (captions.length === 0) return undefined
  return {
    ...row(`footer ${[comparison, rehearsal, steering, simulation, credit].join()}`, captions),
    slot: 'credit',
  }
}

function tag(label: string, fill: string): Caption {
  const style = { face: 'display', weight: 600, size: 30, color: COLORS.night } as const
  return { text: typeset(label, style, { width: 420, smallest: 20 }), padding: 8, fill }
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
