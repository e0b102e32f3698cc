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
    const count = rows.childElementCount
    const row = Math.floor(((clientY - top + rows.scrollTop) / rows.scrollHeight) * count)
    setDrag({ ...drag, to: Math.min(count - 1, Math.max(0, row)) })
  }

  function drop(): void {
    if (drag && drag.from !== drag.to) onMove(drag.from, drag.to)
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
