import { useEffectEvent, useLayoutEffect, type RefObject } from 'react'

type Shortcuts = Record<'save' | 'undo' | 'redo', () => void>

/** The usual keys, for as long as the editor is in sight and has no dialog over it. */
export function useShortcuts(editor: RefObject<HTMLElement | null>, shortcuts: Shortcuts): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const isInFront = editor.current?.offsetParent && !document.querySelector('dialog[open]')
    if (!isInFront || !(event.ctrlKey || event.metaKey) || event.altKey) return
    const { save, undo, redo } = shortcuts
    const action = { s: save, z: event.shiftKey ? redo : undo, y: redo }[event.key.toLowerCase()]
    if (!action) return
    event.preventDefault()
    action()
  })

  useLayoutEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event)
    window.addEventListener('keydown', listener)
    return () => window.removeEventListener('keydown', listener)
  }, [])
}
