import { encode } from 'uqr'
import { fillRounded, paintPanel, type Card } from '@/lib/render/overlay/card'
import type { JoinContent, LobbyContent } from '@/lib/render/overlay/overlay-content'
import { phrasesIn } from '@/lib/render/overlay/phrases'
import { COLORS } from '@/lib/render/overlay/theme'
import { typeset, type Pen, type TextStyle } from '@/lib/render/overlay/typeset'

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
    paint(pen) {
      paintPanel(pen, [0, 0, width, height], 28)
      heading.draw(pen, padding, padding - 6)
      paintQr(pen, join.url, padding, top, qrSide)
      for (const [text, offset] of lines) text.draw(pen, left, top + offset)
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
    paint(pen) {
      paintPanel(pen, [0, 0, width, height], 18)
      paintQr(pen, join.url, padding, padding, side)
      code.draw(pen, width / 2, padding + side, 'center')
      address.draw(pen, width / 2, padding + side + 46, 'center')
    },
  }
}

function paintQr(pen: Pen, url: string, x: number, y: number, side: number): void {
  const { data, size } = encode(url, { border: QUIET_MODULES })
  const step = side / size
  fillRounded(pen, [x, y, side, side], step * 1.5, COLORS.paper)

  // One path, so that no seams show between neighbouring modules.
  pen.beginPath()
  for (const [row, modules] of data.entries()) {
    for (const [column, dark] of modules.entries()) {
      if (dark) pen.rect(x + column * step, y + row * step, step, step)
    }
  }
  pen.fillStyle = COLORS.night
  pen.fill()
}
