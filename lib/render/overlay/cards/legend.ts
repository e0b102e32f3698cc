import { sum } from '@/lib/geometry/numbers'
import { fillRounded, paintPanel, type Card } from '@/lib/render/overlay/card'
import type { LegendContent } from '@/lib/render/overlay/overlay-content'
import { COLORS, LEAST_SIZE, typeset, type Context2D } from '@/lib/render/overlay/text'

const [SIDE, EDGE] = [12, 6]
const [INNER, LEAST_RAMP] = [310, 180]
const LABEL_GAP = 12
const LABEL = { size: LEAST_SIZE }

type Stops = LegendContent['stops']

interface Key {
  width: number
  height: number
  draw(ctx: Context2D, x: number, top: number): void
}

/** Once it has been read, its note is only the word for an estimate, and a ramp names only its ends. */
export function legendCard(legend: LegendContent): Card {
  const { title, note, stops } = legend
  const text = [title, ...stops.map(({ label }) => label), note].join(' ')
  const card = cardOf(legend, note, false)
  const hasMore = stops.length > 0 && (note || (legend.kind === 'ramp' && stops.length > 2))
  return hasMore ? { ...card, shrinks: { text, to: cardOf(legend, legend.estimate, true) } } : card
}

function cardOf(legend: LegendContent, said = '', isBrief: boolean): Card {
  const { kind, stops } = legend
  const style = { face: 'display', weight: 600, size: isBrief ? LEAST_SIZE : 22 } as const
  const title = typeset(legend.title, style, { width: INNER, lines: 3 })
  const note = typeset(
    said,
    { ...LABEL, weight: 450, color: COLORS.muted },
    { width: INNER, lines: 7 },
  )
  const ends = stops.filter((_, at) => at === 0 || at === stops.length - 1)
  const endWidths = ends.map(({ label }) => typeset(label, LABEL, { width: INNER / 2 }).width)
  const briefWidth = Math.max(title.width, sum(endWidths) + note.width + 2 * LABEL_GAP, LEAST_RAMP)
  const isNoteInKey = isBrief && kind === 'ramp' && briefWidth <= INNER
  const key =
    kind === 'ramp' ? ramp(stops, isNoteInKey ? briefWidth : INNER, isBrief) : swatches(stops)

  const keyTop = EDGE + title.height + 3
  const width = Math.max(title.width, key.width, note.width) + 2 * SIDE
  const noteTop = keyTop + key.height - (isNoteInKey ? note.height : 0)
  const [first = 0, last = 0] = endWidths
  const noteLeft = isNoteInKey ? (width + first - last - note.width) / 2 : SIDE
  const height = noteTop + note.height + EDGE
  return {
    id: `legend ${legend.title}`,
    slot: 'legend',
    data: [legend, isBrief],
    width,
    height,
    paint(ctx) {
      paintPanel(ctx, [0, 0, width, height], 14)
      title.draw(ctx, SIDE, EDGE)
      key.draw(ctx, SIDE, keyTop)
      note.draw(ctx, noteLeft, noteTop)
    },
  }
}

function ramp(stops: Stops, width: number, isBrief: boolean): Key {
  const last = Math.max(1, stops.length - 1)
  const labels = stops.map(({ label }, at) => {
    const text = typeset(isBrief && at % last > 0 ? '' : label, LABEL, { width: INNER / 2 - 6 })
    const inset = at === 0 ? 0 : text.width / (at === last ? 1 : 2)
    return { text, left: (width * at) / last - inset }
  })
  // Both ends are always named, and of the stops between them those that there is room for.
  const endLeft = labels[last]?.left ?? width
  let taken = -Infinity
  const named = labels.flatMap(({ text, left }, at) => {
    const nudged = at === last ? left : Math.min(left, endLeft - LABEL_GAP - text.width)
    if (text.width === 0 || nudged < taken + LABEL_GAP / 2 || left - nudged > text.width / 2)
      return []
    taken = nudged + text.width
    return { text, left: nudged }
  })

  return {
    width,
    height: 39,
    draw(ctx, x, top) {
      const gradient = ctx.createLinearGradient(x, 0, x + width, 0)
      for (const [at, { color }] of stops.entries()) gradient.addColorStop(at / last, color)
      fillRounded(ctx, [x, top, width, 10], 5, gradient)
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
