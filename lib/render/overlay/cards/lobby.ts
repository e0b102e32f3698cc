import { encode } from 'uqr'
import { sum } from '@/lib/geometry/numbers'
import { fillRounded, paintPanel, type Card, type NamesShape } from '@/lib/render/overlay/card'
import type { JoinContent, LobbyContent } from '@/lib/render/overlay/overlay-content'
import { phrasesIn } from '@/lib/render/overlay/phrases'
import {
  COLORS,
  LEAST_SIZE,
  OUTLINE,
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
const QUIET_MODULES = 2
const HEADCOUNT_WIDTH = 250
/** A module of a QR code is never smaller: two pixels and a quarter of a 1024 master. */
const LEAST_MODULE = 4.6

export function lobbyCard(
  { title, headcount }: LobbyContent,
  join: JoinContent,
  scale: number,
): Card {
  const [widest, padding] = [620, 18]
  const modules = modulesOf(join.url)
  const qrSide = Math.max(196, modules.length * LEAST_MODULE)
  const left = padding + qrSide + 20
  const room = { width: widest - left - padding }
  const heading = typeset(
    title,
    { face: 'display', weight: 600, size: 34 },
    { width: widest - 2 * padding, lines: title.length > 36 ? 2 : 1 },
  )
  const { scan, typeCode } = phrasesIn(join.language)
  const hint = { size: LEAST_SIZE, color: COLORS.muted }
  const lines = [
    typeset(scan, hint, room),
    typeset(
      join.address,
      { size: 28, weight: 600 },
      { ...room, lines: join.address.length > 24 ? 3 : 1 },
    ),
    typeset(typeCode, hint, room),
    typeset(join.code, { ...CODE, size: 72 }, room),
    typeset(headcount, { size: 22, weight: 600 }, { width: HEADCOUNT_WIDTH }),
  ]
  // The count of guests is left out, so that the card keeps its size as they come.
  const widths = lines.slice(0, -1).map((line) => left + line.width)
  const width = Math.max(left + HEADCOUNT_WIDTH, padding + heading.width, ...widths) + padding
  const top = padding - 6 + heading.height + 8
  const height = top + Math.max(qrSide, sum(lines.map((line) => line.height))) + padding

  return {
    id: 'lobby',
    slot: 'headline',
    data: [title, headcount, join],
    width: width * scale,
    height: height * scale,
    paint(ctx) {
      ctx.scale(scale, scale)
      paintPanel(ctx, [0, 0, width, height], 22)
      heading.draw(ctx, padding, padding - 6)
      paintQr(ctx, modules, padding, top, qrSide)
      let lineTop = top
      for (const line of lines) {
        line.draw(ctx, left, lineTop)
        lineTop += line.height
      }
    },
  }
}

/** For latecomers, who may come at any time, so it never shrinks. It has no panel, to hide less. */
export function joinBadge(join: JoinContent): Card {
  const modules = modulesOf(join.url)
  const side = modules.length * LEAST_MODULE
  const code = typeset(join.code, { ...CODE, size: 32, isOutlined: true }, { width: 200 })
  const address = typeset(
    join.address,
    { size: LEAST_SIZE, isOutlined: true },
    { width: 240, lines: 3 },
  )
  const width = Math.max(side, code.width, address.width) + 2 * OUTLINE + 2
  const codeTop = 2 + side
  const addressTop = codeTop + code.height - 3
  return {
    id: 'join',
    slot: 'join',
    data: join,
    width,
    height: addressTop + address.height + OUTLINE,
    paint(ctx) {
      paintQr(ctx, modules, (width - side) / 2, 2, side)
      code.draw(ctx, width / 2, codeTop, 'center')
      address.draw(ctx, width / 2, addressTop, 'center')
    },
  }
}

/** The last code, since its card is laid out on every frame. */
let encoded = { url: '', modules: [] as boolean[][] }

function modulesOf(url: string): boolean[][] {
  if (url !== encoded.url) encoded = { url, modules: encode(url, { border: QUIET_MODULES }).data }
  return encoded.modules
}

function paintQr(ctx: Context2D, data: boolean[][], x: number, y: number, side: number): void {
  const step = side / data.length
  fillRounded(ctx, [x, y, side, side], step, COLORS.paper)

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

const [PILL_HEIGHT, PILL_PADDING, GAP, LONGEST_NAME] = [34, 13, 6, 210]

/** The newest names that fit, oldest first. */
export function namesCard(arrivals: readonly ArrivingName[], shape: NamesShape): Card {
  const pills = arrivals.map((arrival): Pill => {
    const text = typeset(arrival.name, { size: 22 }, { width: LONGEST_NAME })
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
  return row.reduce((total, { width }) => total + width + GAP, -GAP)
}
