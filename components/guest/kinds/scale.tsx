import { ChevronsLeftRight, Minus, Plus } from 'lucide-react'
import { useContext, useState, type PointerEvent, type ReactElement } from 'react'
import { LanguageContext, useStrings } from '@/components/guest/language/use-strings'
import { RoundButton } from '@/components/guest/round-button'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { formatScaleValue } from '@/lib/protocol/question-text'
import type { QuestionViewOf } from '@/lib/protocol/question-view'
import { Card, Headline, Receipt, type AnswerProps, type PhoneKind, type ResultProps } from './kind'

export const scale: PhoneKind<'scale'> = { Answer: ScaleAnswer, Result: ScaleResult }

/** A value with more characters than this is set smaller. */
const SHORT_VALUE = 6
/** The track's height, which the thumb and its margin fill. */
const THUMB = 'var(--spacing) * 18'

function ScaleAnswer({ question, ownAnswer, hint, onAnswer }: AnswerProps<'scale'>): ReactElement {
  const words = useStrings().scale
  const format = useScaleFormat(question)
  const [dragging, setDragging] = useState(false)
  const steps = stepCount(question)
  const index =
    typeof ownAnswer?.value === 'number' ? stepOf(question, ownAnswer.value) : Math.round(steps / 2)
  const text = format(valueAtStep(question, index))
  const moveTo = (next: number): void => onAnswer(valueAtStep(question, next))

  // A native slider would not do: on an iPhone it moves only if the finger lands on its thumb.
  function follow({ currentTarget, clientX }: PointerEvent): void {
    const { left, width, height: thumb } = currentTarget.getBoundingClientRect()
    moveTo(Math.round((steps * (clientX - left - thumb / 2)) / (width - thumb)))
  }

  function grab(event: PointerEvent): void {
    event.currentTarget.setPointerCapture(event.pointerId)
    setDragging(true)
    follow(event)
  }

  const isLive = dragging && ownAnswer?.progress !== 'held'
  const filled = `calc(${THUMB} + (100% - ${THUMB}) * ${index / steps})`
  return (
    <>
      <div className="animate-rise py-4 short:py-0">
        <div className="mb-8 flex items-center gap-2 short:mb-5">
          <RoundButton
            icon={Minus}
            label={words.less}
            spent={index === 0}
            onPress={() => moveTo(index - 1)}
          />
          <p
            aria-hidden
            className={classNames(
              'flex min-h-20 flex-1 items-center justify-center text-center font-display font-medium tabular-nums',
              text.length > SHORT_VALUE ? 'text-3xl' : 'text-7xl short:text-5xl',
              ownAnswer ? 'text-glow' : 'text-muted',
            )}
          >
            {text}
          </p>
          <RoundButton
            icon={Plus}
            label={words.more}
            spent={index === steps}
            onPress={() => moveTo(index + 1)}
          />
        </div>
        <div
          onPointerDown={grab}
          onPointerMove={dragging ? follow : undefined}
          onLostPointerCapture={() => setDragging(false)}
          className="relative h-18 cursor-grab touch-none rounded-full bg-raised select-none"
        >
          <input
            type="range"
            aria-label={inReaderLanguage(question.prompt)}
            aria-valuetext={text}
            max={steps}
            value={index}
            onChange={(event) => moveTo(event.target.valueAsNumber)}
            className="peer pointer-events-none absolute size-full opacity-0"
          />
          <span className="absolute inset-0 rounded-full outline-offset-2 outline-glow peer-focus:outline-2" />
          <div
            className={classNames(
              'flex h-full justify-end rounded-full p-1.5',
              ownAnswer !== null && 'bg-linear-to-r from-glow/5 to-glow/35',
            )}
            style={{ width: filled }}
          >
            <span className="grid size-15 place-items-center rounded-full bg-glow text-night">
              <ChevronsLeftRight />
            </span>
          </div>
        </div>
        <ScaleEnds question={question} />
      </div>
      <Receipt
        progress={isLive ? undefined : ownAnswer?.progress}
        hint={isLive ? words.live : (hint ?? words.hint)}
      />
    </>
  )
}

type ScaleRange = Pick<QuestionViewOf<'scale'>, 'min' | 'max' | 'step'>

/** In steps. Keeps the noise of binary fractions from adding one. */
const TOLERANCE = 0.001

/** The last step ends on `max`, even if that makes it a short one. */
export function stepCount({ min, max, step }: ScaleRange): number {
  return Math.max(1, Math.ceil((max - min) / step - TOLERANCE))
}

export function valueAtStep(range: ScaleRange, index: number): number {
  if (index >= stepCount(range)) return range.max
  const value = range.min + Math.max(0, index) * range.step
  return Math.abs(value) < range.step * 1e-9 ? 0 : Number(value.toPrecision(12))
}

export function stepOf(range: ScaleRange, value: number): number {
  return value >= range.max ? stepCount(range) : Math.round((value - range.min) / range.step)
}

function ScaleResult({ question, answer }: ResultProps<'scale'>): ReactElement {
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

function useScaleFormat(question: QuestionViewOf<'scale'>): (value: number) => string {
  const language = useContext(LanguageContext)
  return (value) => formatScaleValue(question, value, [language])
}

/** Goes under a slider or a spread. */
function ScaleEnds({ question }: { question: QuestionViewOf<'scale'> }): ReactElement {
  const format = useScaleFormat(question)
  // With large text, a unit needs a line of its own.
  const breakable = (value: number): string => format(value).replace(/\s(?=\D)/, ' ')
  return (
    <div className="mt-2.5 grid grid-cols-2 gap-x-6 text-sm text-muted *:even:text-end">
      <p className="font-medium text-ink">{breakable(question.min)}</p>
      <p className="font-medium text-ink">{breakable(question.max)}</p>
      <p>{inReaderLanguage(question.minLabel)}</p>
      <p>{inReaderLanguage(question.maxLabel)}</p>
    </div>
  )
}
