import { fillRounded, paintPanel, type Card } from '@/lib/render/overlay/card'
import type { LegendContent } from '@/lib/render/overlay/overlay-content'
import { COLORS, LEAST_SIZE, typeset, type Context2D } from '@/lib/render/overlay/text'

const [SIDE, EDGE] = [14, 8]
const INNER = 310
const LABEL_GAP = 12
const LABEL = { size: LEAST_SIZE }

type Stops = LegendContent['stops']

interface Key {
  width: number
  height: number
  draw(ctx: Context2D, x: number, top: number): void
}

/** Its note goes once it has been read, but for the word that marks it as an estimate. */
export function legendCard(legend: LegendContent): Card {
  const { title, note, stops } = legend
  const text = [title, ...stops.map(({ label }) => label), note].join(' ')
  const card = cardOf(legend)
  if (!note || stops.length === 0) return card
  return { ...card, shrinks: { text, to: cardOf({ ...legend, note: legend.estimate }) } }
}

function cardOf(legend: LegendContent): Card {
  const title = typeset(
    legend.title,
    { face: 'display', weight: 600, size: 22 },
    { width: INNER, lines: 3 },
  )
  const key = legend.kind === 'ramp' ? ramp(legend.stops) : swatches(legend.stops)
  const note = typeset(
    legend.note ?? '',
    { ...LABEL, weight: 450, color: COLORS.muted },
    { width: INNER, lines: 7 },
  )

  const keyTop = EDGE + title.height + 4
  const isBeside = title.width + LABEL_GAP + note.width <= INNER && note.height <= title.height
  const noteTop = isBeside ? EDGE + 1 : keyTop + key.height + (legend.note ? 4 : 0)
  const written =
    isBeside && legend.note
      ? title.width + LABEL_GAP + note.width
      : Math.max(title.width, note.width)
  const width = Math.max(written, key.width) + 2 * SIDE
  const height = Math.max(keyTop + key.height, noteTop + note.height) + EDGE
  return {
    id: `legend ${legend.title}`,
    slot: 'legend',
    data: legend,
    width,
    height,
    paint(ctx) {
      paintPanel(ctx, [0, 0, width, height], 14)
      title.draw(ctx, SIDE, EDGE)
      key.draw(ctx, SIDE, keyTop)
      note.draw(ctx, isBeside ? width - SIDE - note.width : SIDE, noteTop)
    },
  }
}

function ramp(stops: Stops): Key {
  const last = Math.max(1, stops.length - 1)
  const labels = stops.map(({ label }, at) => {
    const text = typeset(label, LABEL, { width: INNER / 2 - 6 })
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
    height: 39,
    draw(ctx, x, top) {
      const gradient = ctx.createLinearGradient(x, 0, x + INNER, 0)
      for (const [at, { color }] of stops.entries()) gradient.addColorStop(at / last, color)
      fillRounded(ctx, [x, top, INNER, 10], 5, gradient)
      for (const { text, left } of named) text.draw(ctx, x + left, top + 14)
    },
  }
}

function swatches(stops: Stops): Key {
  const [indent, gap, lineHeight] = [23, 14, 26]
  let [left, top, width] = [0, 0, 0]
  const items = stops.map(({ color, label }) => {
    const text = typeset(label, LABEL, { width: INNER - indent })
    if (left + indent + text.width > INNER) [left, top] = [0, top + lineHeight]
    const item = { color, text, left, top }
    left += indent + text.width + gap
    width = Math.max(width, left - gap)
    return item
  })

  return {
    width,
    height: top + 26,
    draw(ctx, x, y) {
      for (const item of items) {
        fillRounded(ctx, [x + item.left, y + item.top + 5, 16, 16], 5, item.color)
        ctx.stroke()
        item.text.draw(ctx, x + item.left + indent, y + item.top)
      }
    },
  }
}
