import { useEffect, useEffectEvent } from 'react'

type Direction = 'forward' | 'back'

const DIRECTIONS = new Map<string, Direction>([
  ['ArrowRight', 'forward'],
  ['ArrowDown', 'forward'],
  ['PageDown', 'forward'],
  ['ArrowLeft', 'back'],
  ['ArrowUp', 'back'],
  ['PageUp', 'back'],
])

/** Listens for the keys that presentation clickers send. A held key counts once. */
export function useClicker(handlers: Record<Direction, () => void>): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const direction = DIRECTIONS.get(event.key)
    if (!direction || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return
    event.preventDefault()
    if (!event.repeat) handlers[direction]()
  })

  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event)
    window.addEventListener('keydown', listener)
    return () => window.removeEventListener('keydown', listener)
  }, [])
}
