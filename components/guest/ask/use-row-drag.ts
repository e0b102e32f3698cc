import { useState, type DOMAttributes, type PointerEvent } from 'react'

/** Within this many pixels of the screen's top or bottom, a drag scrolls the page. */
const EDGE = 110
const SCROLL_STEP = 10

interface Drag {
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
export function useRowDrag(onDrop: (from: number, to: number) => void): RowDrag {
  const [drag, setDrag] = useState<Drag>()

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

function movedTo(drag: Drag, pageY: number): Drag {
  const { from, middles, startY } = drag
  const origin = middles[from] ?? 0
  const y = Math.min(Math.max(origin + pageY - startY, middles[0] ?? 0), middles.at(-1) ?? 0)
  const distances = middles.map((middle) => Math.abs(middle - y))
  return { ...drag, offset: y - origin, to: distances.indexOf(Math.min(...distances)) }
}
