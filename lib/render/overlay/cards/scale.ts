import { fillRounded, type Part } from '@/lib/render/overlay/card'
import type { Values } from '@/lib/render/overlay/glide'
import type { ResultsOf } from '@/lib/render/overlay/question-content'
import { COLORS } from '@/lib/render/overlay/theme'
import { typeset } from '@/lib/render/overlay/typeset'
import { endsPart } from './keys'

const [FIGURE_HEIGHT, CHART_HEIGHT, STUB] = [92, 76, 4]

/** Each bin's height by its index, and the median's place, all from 0 to 1. */
export function spreadShape({ counts, median }: ResultsOf<'scale'>): Values {
  const most = Math.max(1, ...counts)
  const bins = Object.fromEntries(counts.map((count, at) => [at, count / most]))
  return { ...bins, median: median?.share ?? 0.5 }
}

/** The spread of the answers, with their median riding above it. */
export function scalePart(results: ResultsOf<'scale'>, shape: Values, width: number): Part {
  const { counts, median } = results
  const style = { face: 'display', weight: 700, size: 68, color: COLORS.glow } as const
  const figure = typeset(median?.text ?? '', style, { width, smallest: 36 })
  const ends = endsPart(results.ends, width)
  const pitch = width / Math.max(1, counts.length)
  const gap = Math.min(8, pitch / 5)

  return {
    height: FIGURE_HEIGHT + CHART_HEIGHT + ends.height,
    data: [results, shape],
    draw(pen, x, top) {
      const floor = top + FIGURE_HEIGHT + CHART_HEIGHT
      for (const [at, count] of counts.entries()) {
        const height = STUB + (CHART_HEIGHT - STUB) * (shape[at] ?? 0)
        const fill = count > 0 ? COLORS.chart : COLORS.hairline
        fillRounded(pen, [x + at * pitch + gap / 2, floor - height, pitch - gap, height], 4, fill)
      }
      ends.draw(pen, x, floor)
      if (!median) return

      const along = pitch / 2 + (width - pitch) * (shape.median ?? median.share)
      const centre = Math.min(Math.max(along, figure.width / 2), width - figure.width / 2)
      const needleTop = floor - CHART_HEIGHT - 12
      fillRounded(pen, [x + along - 2, needleTop, 4, CHART_HEIGHT + 16], 2, COLORS.glow)
      figure.draw(pen, x + centre, needleTop - figure.height, 'center')
    },
  }
}
