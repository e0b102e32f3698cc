import { ChevronDown, ChevronUp, GripVertical } from 'lucide-react'
import { useState, type DOMAttributes, type PointerEvent, type ReactElement } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { Picture } from '@/components/guest/picture'
import { RoundButton } from '@/components/guest/round-button'
import { Button } from '@/components/ui/button'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { placesOf, rankedOptions } from '@/lib/protocol/question-text'
import { Winner } from './choice'
import {
  Card,
  idsIn,
  Receipt,
  Tag,
  type AnswerProps,
  type PhoneKind,
  type ResultProps,
} from './kind'

export const rank: PhoneKind<'rank'> = { Answer: RankAnswer, Result: RankResult }

/** A longer list has to scroll, so only its grips drag. */
const SHORT_LIST = 5

/** Every move is sent at once. The button is for a guest who likes the order as it is. */
function RankAnswer({ question, ownAnswer, hint, onAnswer }: AnswerProps<'rank'>): ReactElement {
  const words = useStrings().rank
  const [announcement, setAnnouncement] = useState('')
  const own = idsIn(ownAnswer?.value)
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
        {order.map(({ id, label, color, picture }, row) => (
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
                <Picture of={{ picture }} className="picture-square" />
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
      <Receipt progress={ownAnswer?.progress} hint={hint ?? words.hint}>
        <Button
          tone="primary"
          className={classNames('w-full', ownAnswer !== null && 'invisible')}
          onClick={() => onAnswer(ids)}
        >
          {words.send}
        </Button>
      </Receipt>
    </>
  )
}

/** Within this many pixels of the screen's top or bottom, a drag scrolls the page. */
const EDGE = 110
const SCROLL_STEP = 10

interface RowInHand {
  from: number
  to: number
  startY: number
  offset: number
  /** Of every row when the drag began, from the top of the page. */
  middles: number[]
  /** How far the other rows step aside. */
  room: number
}

interface RowDrag {
  held: number | undefined
  /** In pixels. Rows are only shifted until the drop, since a reorder would lose the pointer. */
  shiftOf: (row: number) => number
  handle: (row: number) => DOMAttributes<HTMLElement>
}

/** Drags the rows of the `<ol>` that the handles are in. */
function useRowDrag(onDrop: (from: number, to: number) => void): RowDrag {
  const [drag, setDrag] = useState<RowInHand>()

  function start(from: number, { currentTarget, pointerId, pageY }: PointerEvent): void {
    const rows = [...(currentTarget.closest('ol')?.children ?? [])]
    const boxes = rows.map((row) => row.getBoundingClientRect())
    const middles = boxes.map(({ top, height }) => top + height / 2 + scrollY)
    const gap = (boxes[1]?.top ?? 0) - (boxes[0]?.bottom ?? 0)
    const room = (boxes[from]?.height ?? 0) + gap
    currentTarget.setPointerCapture(pointerId)
    setDrag({ from, to: from, startY: pageY, offset: 0, middles, room })
  }

  function move({ pageY, clientY }: PointerEvent): void {
    if (!drag) return
    if (clientY < EDGE) scrollBy(0, -SCROLL_STEP)
    if (clientY > innerHeight - EDGE) scrollBy(0, SCROLL_STEP)
    setDrag(movedTo(drag, pageY))
  }

  /** Goes by where the finger lifts, since a slow phone may not have rendered the last move. */
  function drop({ pageY }: PointerEvent): void {
    if (!drag) return
    const { from, to } = movedTo(drag, pageY)
    if (to !== from) onDrop(from, to)
    setDrag(undefined)
  }

  function shiftOf(row: number): number {
    if (!drag) return 0
    if (row === drag.from) return drag.offset
    if (row > drag.from && row <= drag.to) return -drag.room
    return row < drag.from && row >= drag.to ? drag.room : 0
  }

  return {
    held: drag?.from,
    shiftOf,
    handle: (row) => ({
      onPointerDown: (event) => event.isPrimary && start(row, event),
      onPointerMove: move,
      onPointerUp: drop,
      onPointerCancel: () => setDrag(undefined),
    }),
  }
}

function movedTo(drag: RowInHand, pageY: number): RowInHand {
  const { from, middles, startY } = drag
  const origin = middles[from] ?? 0
  const y = Math.min(Math.max(origin + pageY - startY, middles[0] ?? 0), middles.at(-1) ?? 0)
  const distances = middles.map((middle) => Math.abs(middle - y))
  return { ...drag, offset: y - origin, to: distances.indexOf(Math.min(...distances)) }
}

function RankResult({ question, answer }: ResultProps<'rank'>): ReactElement {
  const { rank } = useStrings()
  const own = idsIn(answer)
  const options = rankedOptions(question)
  const places = placesOf(options.map(({ id }) => question.tally?.[id] ?? 0))
  return (
    <>
      <Winner question={question} eyebrow={rank.first} />
      <Card>
        <ol className="grid gap-3.5">
          {options.map(({ id, label, color }, at) => (
            <li
              key={id}
              className="flex flex-wrap items-center gap-x-3 gap-y-1 leading-snug first:font-medium"
            >
              <span
                className="grid size-7 shrink-0 place-items-center rounded-full border-2 text-[length:--spacing(3.5)] font-semibold"
                style={{ borderColor: color }}
              >
                {places[at]}
              </span>
              <span className="grow basis-[5rem]">
                <bdi>{inReaderLanguage(label)}</bdi>
              </span>
              {own.includes(id) && <Tag>{rank.own(own.indexOf(id) + 1)}</Tag>}
            </li>
          ))}
        </ol>
      </Card>
    </>
  )
}
