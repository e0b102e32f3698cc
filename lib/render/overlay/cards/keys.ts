import { fillRounded, type Part } from '@/lib/render/overlay/card'
import { COLORS } from '@/lib/render/overlay/theme'
import { typeset } from '@/lib/render/overlay/typeset'

/** These follow the heat map in lib/show/effects. */
const HEAT = ['#461ea0', '#6e28be', '#c82d96', '#fa5a46', '#ffaa32', '#fff0aa']

type Ends = readonly [left: string, right: string]

/** What the two ends of an axis mean. */
export function endsPart(ends: Ends, width: number): Part {
  const room = { width: width / 2 - 10, smallest: 17 }
  const [left, right] = ends.map((end) => typeset(end, { size: 22, color: COLORS.muted }, room))
  return {
    height: 30,
    data: ends,
    draw(pen, x, top) {
      left?.draw(pen, x, top + 9)
      right?.draw(pen, x + width, top + 9, 'right')
    },
  }
}

export function heatKeyPart(ends: Ends, width: number): Part {
  const labels = endsPart(ends, width)
  return {
    height: 18 + labels.height,
    data: ends,
    draw(pen, x, top) {
      const gradient = pen.createLinearGradient(x, 0, x + width, 0)
      for (const [at, color] of HEAT.entries()) gradient.addColorStop(at / (HEAT.length - 1), color)
      fillRounded(pen, [x, top + 10, width, 12], 6, gradient)
      labels.draw(pen, x, top + 20)
    },
  }
}
