import { ChevronDown, ChevronUp, GripVertical } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { idsIn } from '@/components/guest/answer-values'
import { useStrings } from '@/components/guest/language/use-strings'
import { RoundButton } from '@/components/guest/round-button'
import { Button } from '@/components/ui/button'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import type { Answering } from './answering'
import { Receipt } from './receipt'
import { useRowDrag } from './use-row-drag'

/** A longer list has to scroll, so only its grips drag. */
const SHORT_LIST = 5

/** Every move is sent at once. The button is for a guest who likes the order as it is. */
export function RankAnswer({ question, choice, hint, onAnswer }: Answering<'rank'>): ReactElement {
  const words = useStrings().rank
  const [announcement, setAnnouncement] = useState('')
  const own = idsIn(choice?.value)
  const order = [...question.options].sort((a, b) => own.indexOf(a.id) - own.indexOf(b.id))
  const ids = order.map(({ id }) => id)

  function move(from: number, to: number): void {
    const moved = order[from]
    if (!moved) return
    const others = ids.filter((id) => id !== moved.id)
    onAnswer([...others.slice(0, to), moved.id, ...others.slice(to)])
    setAnnouncement(words.moved(inReaderLanguage(moved.label), to + 1, ids.length))
  }

  const { held, shiftOf, handle } = useRowDrag(move)
  const isShort = order.length <= SHORT_LIST

  return (
    <>
      <ol className="flex animate-rise flex-col gap-2 select-none short:gap-1.5">
        {order.map(({ id, label, color }, row) => (
          <li
            key={id}
            style={{ transform: `translateY(${shiftOf(row)}px)` }}
            className={classNames(
              'flex min-h-16 flex-wrap items-center rounded-2xl border pe-1 short:min-h-12',
              held === row ? 'z-10 border-glow bg-raised shadow-xl' : 'border-line bg-panel',
              held !== undefined && held !== row && 'transition-transform',
            )}
          >
            {/* With large text, the arrows move to a line of their own. */}
            <span className="flex grow basis-[11rem] self-stretch">
              <span
                {...handle(row)}
                className="flex cursor-grab touch-none items-center gap-1 self-stretch ps-1.5 pe-2.5"
              >
                <GripVertical className="size-4 text-muted" />
                <span
                  className="grid size-7 place-items-center rounded-full border-2 text-[length:--spacing(3.5)] font-semibold"
                  style={{ borderColor: color }}
                >
                  {row + 1}
                </span>
              </span>
              <span
                {...(isShort && handle(row))}
                dir="auto"
                className={classNames(
                  'flex flex-1 items-center self-stretch py-2 leading-snug font-medium',
                  isShort && 'cursor-grab touch-none',
                )}
              >
                {inReaderLanguage(label)}
              </span>
            </span>
            <span className="ms-auto flex">
              <RoundButton
                icon={ChevronUp}
                label={words.up(inReaderLanguage(label))}
                spent={row === 0}
                className="h-11 w-9"
                onPress={() => move(row, row - 1)}
              />
              <RoundButton
                icon={ChevronDown}
                label={words.down(inReaderLanguage(label))}
                spent={row === order.length - 1}
                className="h-11 w-9"
                onPress={() => move(row, row + 1)}
              />
            </span>
          </li>
        ))}
      </ol>
      <p aria-live="polite" className="sr-only">
        {announcement}
      </p>
      <Receipt progress={choice?.progress} hint={hint ?? words.hint}>
        <Button
          tone="primary"
          className={classNames('w-full', choice !== null && 'invisible')}
          onClick={() => onAnswer(ids)}
        >
          {words.send}
        </Button>
      </Receipt>
    </>
  )
}
