import { ChevronDown } from 'lucide-react'
import { useLayoutEffect, useState, type ReactElement } from 'react'
import { useStrings } from './language/use-strings'

/** In pixels. Less than this below the edge is only a margin. */
const SLACK = 12
/** A tap moves the focus before it clicks. Appearing in between would take the click from a button. */
const AFTER_TAP_MS = 300

/** Says that the screen goes on, since a phone shows no scroll bar. A tap scrolls on. */
export function MoreBelow(): ReactElement | null {
  const { more } = useStrings()
  /** How much of the screen's bottom a `BottomBar` covers, or `null` once the end is in sight. */
  const [covered, setCovered] = useState<number | null>(null)

  useLayoutEffect(() => {
    function measure(): void {
      const floor = document.querySelector('.fade-floor')?.getBoundingClientRect()
      const isStuck = floor && floor.bottom <= innerHeight + 1
      const end = document.querySelector('main')?.getBoundingClientRect().bottom ?? 0
      // Above a keyboard, it would lie over what is being typed.
      const isTyping = document.activeElement?.matches('textarea, input:not([type])')
      if (isTyping || end - innerHeight <= SLACK) setCovered(null)
      else setCovered(isStuck ? floor.height : 0)
    }
    const observer = new ResizeObserver(measure)
    observer.observe(document.querySelector('main') ?? document.body)
    const listening = new AbortController()
    const options = { signal: listening.signal }
    for (const type of ['scroll', 'resize']) window.addEventListener(type, measure, options)
    for (const type of ['focusin', 'focusout']) {
      window.addEventListener(type, () => setTimeout(measure, AFTER_TAP_MS), options)
    }
    return () => {
      observer.disconnect()
      listening.abort()
    }
  }, [])

  if (covered === null) return null
  // Keyboards and screen readers reach the rest without it.
  return (
    <div
      aria-hidden
      onClick={() => scrollBy({ top: (innerHeight - covered) / 2, behavior: 'smooth' })}
      style={{ bottom: Math.max(8, covered - 14) }}
      className="fixed left-1/2 z-10 flex -translate-x-1/2 animate-fade cursor-pointer items-center gap-1 rounded-full border border-glow/50 bg-raised py-1 ps-3.5 pe-2.5 text-[length:--spacing(3.5)] font-medium text-glow shadow-xl shadow-night select-none"
    >
      {more}
      <ChevronDown className="size-4" />
    </div>
  )
}
