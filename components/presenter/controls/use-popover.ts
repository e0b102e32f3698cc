import { useLayoutEffect, useState, type RefObject } from 'react'

/** Whether a control's panel is open. Escape closes it, and so does a press outside the control. */
export function usePopover(
  control: RefObject<HTMLElement | null>,
): [isOpen: boolean, setOpen: (isOpen: boolean) => void] {
  const [isOpen, setOpen] = useState(false)

  useLayoutEffect(() => {
    if (!isOpen) return
    const listening = new AbortController()
    const options = { signal: listening.signal, capture: true }
    const isInside = ({ target }: Event): boolean => !!control.current?.contains(target as Node)
    window.addEventListener('pointerdown', (event) => setOpen(isInside(event)), options)
    window.addEventListener('keydown', ({ key }) => setOpen(key !== 'Escape'), options)
    return () => listening.abort()
  }, [control, isOpen])

  return [isOpen, setOpen]
}
