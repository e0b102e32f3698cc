import { useEffectEvent, useLayoutEffect } from 'react'

export type ClickerKey = 'forward' | 'back' | 'blank' | 'escape'

const KEYS = new Map<string, ClickerKey>([
  ['ArrowRight', 'forward'],
  ['ArrowDown', 'forward'],
  ['PageDown', 'forward'],
  ['ArrowLeft', 'back'],
  ['ArrowUp', 'back'],
  ['PageUp', 'back'],
  ['b', 'blank'],
  ['B', 'blank'],
  ['.', 'blank'],
  ['Escape', 'escape'],
  // A clicker's "start slide show" button sends this, which would reload the page.
  ['F5', 'escape'],
])

export const TYPING = 'input:not([type=range], [type=color]), textarea, select'
const USES_ARROWS = 'input[type=range], [data-arrow-keys]'

/** Listens for the keys that presentation clickers send. A held key counts once. */
export function useClicker(onKey: (key: ClickerKey) => void): void {
  const press = useEffectEvent(onKey)

  // A plain effect may run after the Show tab is in sight, and a press before then would be lost.
  useLayoutEffect(() => {
    let tabbed = false

    function onKeyDown(event: KeyboardEvent): void {
      if (event.key === 'Tab') tabbed = true
      const key = KEYS.get(event.key)
      if (!key || belongsToPage(event, tabbed)) return
      event.preventDefault()
      event.stopPropagation()
      if (!event.repeat) press(key)
    }

    const listening = new AbortController()
    const options = { signal: listening.signal, capture: true }
    window.addEventListener('keydown', onKeyDown, options)
    window.addEventListener('pointerdown', () => (tabbed = false), options)
    return () => listening.abort()
  }, [])
}

/**
 * A slider keeps the focus after a touch, and must not then take a clicker's arrow keys. So it gets
 * them only if the Tab key has been used since the last touch.
 */
function belongsToPage(event: KeyboardEvent, tabbed: boolean): boolean {
  const { key, target, altKey, ctrlKey, metaKey, shiftKey } = event
  if (altKey || ctrlKey || metaKey || document.querySelector('dialog[open]')) return true
  if (!(target instanceof Element)) return false
  if (target.matches(TYPING)) return true
  return key.startsWith('Arrow') && (shiftKey || (tabbed && target.matches(USES_ARROWS)))
}
