import { useState, type DOMAttributes, type PointerEvent, type RefObject } from 'react'

const SCROLL_STEP_PX = 12

interface Drag {
  from: number
  to: number
}

interface DragOrder {
  drag: Drag | undefined
  gripOf: (index: number) => DOMAttributes<HTMLElement>
}

/** Reorders a list of equally tall rows with a mouse or a finger. */
export function useDragOrder(
  list: RefObject<HTMLElement | null>,
  onMove: (from: number, to: number) => void,
): DragOrder {
  const [drag, setDrag] = useState<Drag>()

  function follow({ clientY }: PointerEvent): void {
    const rows = list.current
    if (!drag || !rows) return
    const { top, bottom } = rows.getBoundingClientRect()
    if (clientY < top) rows.scrollBy(0, -SCROLL_STEP_PX)
    if (clientY > bottom) rows.scrollBy(0, SCROLL_STEP_PX)
    setDrag({ ...drag, to: rowAt(rows, clientY) })
  }

  /** Goes by where the pointer is let go, since its last move may not have been rendered. */
  function drop({ clientY }: PointerEvent): void {
    if (!drag || !list.current) return
    const to = rowAt(list.current, clientY)
    if (to !== drag.from) onMove(drag.from, to)
    setDrag(undefined)
  }

  return {
    drag,
    gripOf: (index) => ({
      onPointerDown(event) {
        event.preventDefault()
        event.currentTarget.setPointerCapture(event.pointerId)
        setDrag({ from: index, to: index })
      },
      onPointerMove: follow,
      onPointerUp: drop,
      onPointerCancel: () => setDrag(undefined),
    }),
  }
}

function rowAt(rows: HTMLElement, clientY: number): number {
  const count = rows.childElementCount
  const y = clientY - rows.getBoundingClientRect().top + rows.scrollTop
  return Math.min(count - 1, Math.max(0, Math.floor((y / rows.scrollHeight) * count)))
}
