import { encode } from 'uqr'
import { fillRounded, paintPanel, type Card, type NamesShape } from '@/lib/render/overlay/card'
import type { JoinContent, LobbyContent } from '@/lib/render/overlay/overlay-content'
import { phrasesIn } from '@/lib/render/overlay/phrases'
import {
  COLORS,
  typeset,
  type Context2D,
  type TextBlock,
  type TextStyle,
} from '@/lib/render/overlay/text'

const CODE: Omit<TextStyle, 'size'> = {
  face: 'display',
  weight: 700,
  color: COLORS.glow,
  tracking: 0.06,
}
const QUIET_MODULES = 3

export function lobbyCard({ title, headcount }: LobbyContent, join: JoinContent): Card {
  const [width, padding, qrSide] = [680, 30, 250]
  const left = padding + qrSide + 30
  const room = { width: width - left - padding }
  const heading = typeset(
    title,
    { face: 'display', weight: 600, size: 50 },
    { width: width - 2 * padding, lines: title.length > 36 ? 2 : 1, smallest: 34 },
  )
  const top = padding - 6 + heading.height + 18
  const height = top + qrSide + padding
  const { scan, typeCode } = phrasesIn(join.language)
  const hint = { size: 23, color: COLORS.muted }
  const lines = [
    [typeset(scan, hint, room), -2],
    [typeset(join.address, { size: 32, weight: 600 }, { ...room, smallest: 16 }), 27],
    [typeset(typeCode, hint, room), 68],
    [typeset(join.code, { ...CODE, size: 118 }, { ...room, smallest: 60 }), 88],
    [typeset(headcount, { size: 24, weight: 600 }, room), qrSide - 26],
  ] as const

  return {
    id: 'lobby',
    slot: 'headline',
    data: [title, headcount, join],
    width,
    height,
    paint(ctx) {
      paintPanel(ctx, [0, 0, width, height], 28)
      heading.draw(ctx, padding, padding - 6)
      paintQr(ctx, join.url, padding, top, qrSide)
      for (const [text, offset] of lines) text.draw(ctx, left, top + offset)
    },
  }
}

/** For latecomers. */
export function joinBadge(join: JoinContent): Card {
  const [width, height, padding] = [170, 230, 10]
  const side = width - 2 * padding
  const code = typeset(join.code, { ...CODE, size: 42 }, { width: side, smallest: 30 })
  const address = typeset(
    join.address,
    { size: 18, color: COLORS.muted },
    { width: side, smallest: 11 },
  )
  return {
    id: 'join',
    slot: 'join',
    data: join,
    width,
    height,
    paint(ctx) {
      paintPanel(ctx, [0, 0, width, height], 18)
      paintQr(ctx, join.url, padding, padding, side)
      code.draw(ctx, width / 2, padding + side, 'center')
      address.draw(ctx, width / 2, padding + side + 46, 'center')
    },
  }
}

function paintQr(ctx: Context2D, url: string, x: number, y: number, side: number): void {
  const { data, size } = encode(url, { border: QUIET_MODULES })
  const step = side / size
  fillRounded(ctx, [x, y, side, side], step * 1.5, COLORS.paper)

  // One path, so that no seams show between neighbouring modules.
  ctx.beginPath()
  for (const [row, modules] of data.entries()) {
    for (const [column, dark] of modules.entries()) {
      if (dark) ctx.rect(x + column * step, y + row * step, step, step)
    }
  }
  ctx.fillStyle = COLORS.night
  ctx.fill()
}

interface ArrivingName {
  name: string
  /** From 0 to 1 as the name appears. */
  shown: number
}

interface Pill extends ArrivingName {
  text: TextBlock
  width: number
}

const [PILL_HEIGHT, PILL_PADDING, GAP, LONGEST_NAME] = [44, 17, 8, 210]

/** The newest names that fit, oldest first. */
export function namesCard(arrivals: readonly ArrivingName[], shape: NamesShape): Card {
  const pills = arrivals.map((arrival): Pill => {
    const text = typeset(arrival.name, { size: 24 }, { width: LONGEST_NAME })
    return { ...arrival, text, width: text.width + 2 * PILL_PADDING }
  })
  const rows = intoRows(pills, shape.width).slice(-shape.rows)

  return {
    id: 'names',
    slot: 'names',
    data: [arrivals, shape],
    width: shape.width,
    height: shape.rows * (PILL_HEIGHT + GAP) - GAP,
    paint(ctx) {
      for (const [at, row] of rows.entries()) {
        const y = at * (PILL_HEIGHT + GAP)
        let x = shape.centred ? (shape.width - widthOf(row)) / 2 : 0
        for (const { text, width, shown } of row) {
          ctx.globalAlpha = Math.min(1, shown * 3)
          paintPanel(ctx, [x, y, width, PILL_HEIGHT], PILL_HEIGHT / 2)
          text.draw(ctx, x + PILL_PADDING, y + (PILL_HEIGHT - text.height) / 2)
          // A newcomer's outline glows for a moment, so that they can find themselves.
          ctx.globalAlpha *= 1 - shown ** 3
          ctx.strokeStyle = COLORS.glow
          ctx.lineWidth = 2
          ctx.stroke()
          x += width + GAP
        }
      }
    },
  }
}

function intoRows(pills: readonly Pill[], width: number): Pill[][] {
  const rows: Pill[][] = []
  for (const pill of pills) {
    const row = rows.at(-1)
    if (row && widthOf([...row, pill]) <= width) row.push(pill)
    else rows.push([pill])
  }
  return rows
}

function widthOf(row: readonly Pill[]): number {
  return row.reduce((sum, { width }) => sum + width + GAP, -GAP)
}
