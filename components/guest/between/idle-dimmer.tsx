import { ChevronsUp } from 'lucide-react'
import { useLayoutEffect, useState, type ReactElement, type TouchEvent } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'

const ACTIVITY = ['pointerdown', 'pointermove', 'click', 'keydown', 'input', 'wheel', 'scroll']

const isTyping = (): boolean => document.activeElement?.matches('input, textarea') ?? false

/** Darkens an idle phone, so that its owner looks up. Mounting it anew wakes the phone. */
export function IdleDimmer({ afterMs }: { afterMs: number }): ReactElement | null {
  const words = useStrings().waiting
  const [dimmed, setDimmed] = useState(false)

  useLayoutEffect(() => {
    const listening = new AbortController()
    const options = { signal: listening.signal, passive: true }
    let timer: ReturnType<typeof setTimeout> | undefined

    function wait(): void {
      clearTimeout(timer)
      timer = setTimeout(() => (isTyping() ? wait() : setDimmed(true)), afterMs)
    }

    document.body.toggleAttribute('data-dimmed', dimmed)
    if (dimmed) {
      // A screen reader presses buttons through the dimmer.
      for (const type of ['keydown', 'click', 'wheel']) {
        window.addEventListener(type, () => setDimmed(false), options)
      }
    } else {
      wait()
      for (const type of ACTIVITY) window.addEventListener(type, wait, options)
    }
    return () => {
      clearTimeout(timer)
      listening.abort()
      document.body.removeAttribute('data-dimmed')
    }
  }, [dimmed, afterMs])

  /** Waits for the finger to lift, and cancels the click that would land on what is beneath. */
  function wake(event: TouchEvent): void {
    if (event.cancelable) event.preventDefault()
    setDimmed(false)
  }

  if (!dimmed) return null
  return (
    <div
      data-veil
      aria-hidden
      onTouchEnd={wake}
      className="fixed inset-0 z-20 flex animate-fade cursor-pointer touch-none flex-col items-center justify-center gap-2 bg-black text-[#767676] select-none"
    >
      <ChevronsUp className="size-10 text-glow/50" strokeWidth={1.25} />
      <p className="font-display text-2xl">{words.lookUp}</p>
      <p className="text-sm">{words.wake}</p>
    </div>
  )
}
