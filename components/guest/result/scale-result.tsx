import type { ReactElement } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { ScaleEnds, useScaleFormat } from '@/components/guest/scale-ends'
import { classNames } from '@/components/ui/class-names'
import { Card, Headline, type Revealed } from './parts'

export function ScaleResult({ question, answer }: Revealed<'scale'>): ReactElement {
  const { scale, result } = useStrings()
  const format = useScaleFormat(question)
  const { min, max, spread } = question
  const { median = null, counts = [] } = spread ?? {}
  const tallest = Math.max(1, ...counts)
  const own = typeof answer === 'number' ? answer : null
  const ownBin = own === null ? -1 : Math.round(((own - min) / (max - min)) * (counts.length - 1))

  return (
    <>
      <Headline
        eyebrow={scale.median}
        title={median === null ? result.noWinner : format(median)}
        prompt={question.prompt}
      />
      <Card>
        <div
          role="img"
          aria-label={scale.spread}
          className="flex h-32 items-end gap-0.5 short:h-20"
        >
          {counts.map((count, bin) => (
            <span
              key={bin}
              className={classNames(
                'min-h-0.5 flex-1 rounded-t',
                bin === ownBin ? 'bg-glow' : 'bg-sky-400/50',
              )}
              style={{ height: `${(100 * count) / tallest}%` }}
            />
          ))}
        </div>
        <ScaleEnds question={question} />
        {own !== null && (
          <p className="mt-3 text-center text-sm font-medium text-glow">
            {result.ownAnswer} {format(own)}
          </p>
        )}
      </Card>
    </>
  )
}
