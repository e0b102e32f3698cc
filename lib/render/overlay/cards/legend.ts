import { fillRounded, paintPanel, type Card } from '@/lib/render/overlay/card'
import type { LegendContent } from '@/lib/render/overlay/overlay-content'
import { COLORS, typeset, type Context2D } from '@/lib/render/overlay/text'

const PADDING = 20
const INNER = 360
const LABEL_GAP = 12
const LABEL = { size: 19 }

type Stops = LegendContent['stops']

interface Key {
  width: number
  height: number
  draw(ctx: Context2D, x: number, top: number): void
}

export function legendCard(legend: LegendContent): Card {
  const room = { width: INNER, lines: 2, smallest: 20 }
  const title = typeset(legend.title, { face: 'display', weight: 600, size: 25 }, room)
  const key = legend.kind === 'ramp' ? ramp(legend.stops) : swatches(legend.stops)
  const noteRoom = { width: INNER, lines: 5, smallest: 15 }
  const note = typeset(legend.note ?? '', { size: 19, weight: 450, color: COLORS.muted }, noteRoom)

  const keyTop = PADDING - 4 + title.height + 10
  const noteTop = keyTop + key.height + (legend.note ? 8 : 0)
  const width = Math.max(title.width, key.width, note.width) + 2 * PADDING
  const height = noteTop + note.height + PADDING - 4
  return {
    id: `legend ${legend.title}`,
    slot: 'legend',
    data: legend,
    width,
    height,
    paint(ctx) {
      paintPanel(ctx, [0, 0, width, height], 18)
      title.draw(ctx, PADDING, PADDING - 4)
      key.draw(ctx, PADDING, keyTop)
      note.draw(ctx, PADDING, noteTop)
    },
  }
}

function ramp(stops: Stops): Key {
  const last = Math.max(1, stops.length - 1)
  const labels = stops.map(({ label }, at) => {
    const text = typeset(label, LABEL, { width: INNER / 2 - 6, smallest: 16 })
    const inset = at === 0 ? 0 : text.width / (at === last ? 1 : 2)
    return { text, left: (INNER * at) / last - inset }
  })
  // Both ends are always named, and of the stops between them those that there is room for.
  const endLeft = labels[last]?.left ?? INNER
  let taken = -Infinity
  const named = labels.flatMap(({ text, left }, at) => {
    const nudged = at === last ? left : Math.min(left, endLeft - LABEL_GAP - text.width)
    if (text.width === 0 || nudged < taken + LABEL_GAP / 2 || left - nudged > text.width / 2)
      return []
    taken = nudged + text.width
    return { text, left: nudged }
  })

  return {
    width: INNER,
    height: 45,
    draw(ctx, x, top) {
      const gradient = ctx.createLinearGradient(x, 0, x + INNER, 0)
      for (const [at, { color }] of stops.entries()) gradient.addColorStop(at / last, color)
      fillRounded(ctx, [x, top, INNER, 14], 7, gradient)
      for (const { text, left } of named) text.draw(ctx, x + left, top + 21)
    },
  }
}

function swatches(stops: Stops): Key {
  const [indent, gap, lineHeight] = [25, 18, 29]
  let [left, top, width] = [0, 0, 0]
  const items = stops.map(({ color, label }) => {
    const text = typeset(label, LABEL, { width: INNER - indent, smallest: 16 })
    if (left + indent + text.width > INNER) [left, top] = [0, top + lineHeight]
    const item = { color, text, left, top }
    left += indent + text.width + gap
    width = Math.max(width, left - gap)
    return item
  })

  return {
    width,
    height: top + 24,
    draw(ctx, x, y) {
      for (const item of items) {
        fillRounded(ctx, [x + item.left, y + item.top + 3, 18, 18], 5, item.color)
        ctx.stroke()
        item.text.draw(ctx, x + item.left + indent, y + item.top)
      }
    },
  }
}
