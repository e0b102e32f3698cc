import { ChevronsLeftRight, Minus, Plus } from 'lucide-react'
import { useState, type PointerEvent, type ReactElement } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { RoundButton } from '@/components/guest/round-button'
import { ScaleEnds, useScaleFormat } from '@/components/guest/scale-ends'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import type { Answering } from './answering'
import { Receipt } from './receipt'
import { stepCount, stepOf, valueAtStep } from './scale-steps'

/** A value with more characters than this is set smaller. */
const SHORT_VALUE = 6
/** The track's height, which the thumb and its margin fill. */
const THUMB = 'var(--spacing) * 18'

export function ScaleAnswer({
  question,
  choice,
  hint,
  onAnswer,
}: Answering<'scale'>): ReactElement {
  const words = useStrings().scale
  const format = useScaleFormat(question)
  const [dragging, setDragging] = useState(false)
  const steps = stepCount(question)
  const index =
    typeof choice?.value === 'number' ? stepOf(question, choice.value) : Math.round(steps / 2)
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

  const isLive = dragging && choice?.progress !== 'held'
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
              choice ? 'text-glow' : 'text-muted',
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
              choice !== null && 'bg-linear-to-r from-glow/5 to-glow/35',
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
        progress={isLive ? undefined : choice?.progress}
        hint={isLive ? words.live : (hint ?? words.hint)}
      />
    </>
  )
}
