import type { ReactElement } from 'react'
import { percent } from '@/components/presenter/format'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { formatScaleValue } from '@/lib/protocol/question-text'
import type { QuestionViewOf } from '@/lib/protocol/question-view'

export function ScaleResults({ question }: { question: QuestionViewOf<'scale'> }): ReactElement {
  const { min, max, minLabel, maxLabel } = question
  const { median = null, counts = [] } = question.spread ?? {}
  const tallest = Math.max(1, ...counts)
  const format = (value: number): string => formatScaleValue(question, value, navigator.languages)
  // The first and last bins are centred on the ends of the scale.
  const placeOf = (value: number): number =>
    (((value - min) / (max - min)) * (counts.length - 1) + 0.5) / counts.length

  return (
    <div className="text-sm text-muted">
      <p>
        Median{' '}
        <bdi className="ms-1 font-display text-2xl font-medium text-glow">
          {median === null ? '–' : format(median)}
        </bdi>
      </p>
      <div
        role="img"
        aria-label="The spread of the answers"
        className="relative mt-1 flex h-20 items-end border-b border-line roomy:h-40"
      >
        {counts.map((count, bin) => (
          <span
            key={bin}
            className="mx-px flex-1 rounded-t-md bg-sky-400/55 transition-[height] duration-300"
            style={{ height: percent(count / tallest) }}
          />
        ))}
        {median !== null && (
          <span
            className="absolute -inset-y-1 w-0.5 -translate-x-1/2 rounded-full bg-glow transition-[left] duration-300"
            style={{ left: percent(placeOf(median)) }}
          />
        )}
      </div>
      <div className="mt-2 flex justify-between gap-4">
        <p>
          <bdi className="text-ink">{format(min)}</bdi> <bdi>{inReaderLanguage(minLabel)}</bdi>
        </p>
        <p className="text-end">
          <bdi>{inReaderLanguage(maxLabel)}</bdi> <bdi className="text-ink">{format(max)}</bdi>
        </p>
      </div>
    </div>
  )
}
