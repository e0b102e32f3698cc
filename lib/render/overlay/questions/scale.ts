import { formatScaleValue } from '@/lib/protocol/question-text'
import { localize } from '@/lib/protocol/text'
import { fillRounded, type CardSection } from '@/lib/render/overlay/card'
import { localesOf, phrasesIn } from '@/lib/render/overlay/phrases'
import { COLORS, LEAST_SIZE, typeset } from '@/lib/render/overlay/text'
import type { NamedValues } from '@/lib/twin/tween'
import type { BodyFrame, QuestionDisplay } from './question-display'

export type AxisEnds = readonly [left: string, right: string]

interface ScaleResults {
  counts: number[]
  /** `share` is its place along the scale, from 0 to 1. */
  median?: { text: string; share: number }
  ends: AxisEnds
}

export const scale: QuestionDisplay<'scale'> = {
  wording: (_, phrases) => ({ asking: phrases.slideOnPhone, revealed: phrases.yourMiddleAnswer }),

  results(question, language) {
    const { spread, min, max, minLabel, maxLabel } = question
    if (!spread) return undefined
    const phrases = phrasesIn(language)
    const format = (value: number): string => formatScaleValue(question, value, localesOf(language))
    const median =
      spread.median === null
        ? undefined
        : { text: format(spread.median), share: (spread.median - min) / (max - min) }
    const ends: AxisEnds = [
      localize(minLabel, [language]) || format(min),
      localize(maxLabel, [language]) || format(max),
    ]
    return {
      lines: [ends.join(' – '), ...(median ? [`${phrases.median}: ${median.text}`] : [])],
      body: (frame) => scaleSection({ counts: spread.counts, median, ends }, frame),
      revealMs: 4000,
      summary: { text: median?.text ?? phrases.nothingChanges },
    }
  },
}

const STUB = 4

/** Each bin's height by its index, and the median's place, all from 0 to 1. */
function spreadShape({ counts, median }: ScaleResults): NamedValues {
  const most = Math.max(1, ...counts)
  const bins = Object.fromEntries(counts.map((count, at) => [at, count / most]))
  return { ...bins, median: median?.share ?? 0.5 }
}

/** The spread of the answers, with their median riding above it. */
function scaleSection(
  results: ScaleResults,
  { width, values, nowMs, isBrief }: BodyFrame,
): CardSection {
  const [size, chartHeight] = isBrief ? [30, 24] : [44, 42]
  const figureHeight = size * 1.2 + 4
  const shape = values.towards(spreadShape(results), nowMs)
  const { counts, median } = results
  const style = { face: 'display', weight: 700, size, color: COLORS.glow } as const
  const figure = typeset(median?.text ?? '', style, { width })
  const ends = endsSection(results.ends, width)
  const pitch = width / Math.max(1, counts.length)
  const gap = Math.min(8, pitch / 5)

  return {
    height: figureHeight + chartHeight + ends.height,
    data: [results, shape],
    draw(ctx, x, top) {
      const floor = top + figureHeight + chartHeight
      for (const [at, count] of counts.entries()) {
        const height = STUB + (chartHeight - STUB) * (shape[at] ?? 0)
        const fill = count > 0 ? COLORS.chart : COLORS.hairline
        fillRounded(ctx, [x + at * pitch + gap / 2, floor - height, pitch - gap, height], 4, fill)
      }
      ends.draw(ctx, x, floor)
      if (!median) return

      const along = pitch / 2 + (width - pitch) * (shape.median ?? median.share)
      const centre = Math.min(Math.max(along, figure.width / 2), width - figure.width / 2)
      const needleTop = floor - chartHeight - 4
      fillRounded(ctx, [x + along - 2, needleTop, 4, chartHeight + 7], 2, COLORS.glow)
      figure.draw(ctx, x + centre, needleTop - figure.height, 'center')
    },
  }
}

/** What the two ends of an axis mean. */
export function endsSection(ends: AxisEnds, width: number): CardSection {
  const room = { width: width / 2 - 6 }
  const [left, right] = ends.map((end) =>
    typeset(end, { size: LEAST_SIZE, color: COLORS.muted }, room),
  )
  return {
    height: 27,
    data: ends,
    draw(ctx, x, top) {
      left?.draw(ctx, x, top + 4)
      right?.draw(ctx, x + width, top + 4, 'right')
    },
  }
}
