import { useLayoutEffect, useState } from 'react'

/** Longer than a double press, or two presenters' presses on one cue. Shorter than reading a scene. */
const SETTLING_MS = 700

export interface Settling {
  /** A forward press now was meant for the step that has just been taken. */
  isSettling: boolean
  begin: () => void
  end: () => void
}

/** The pause after each step of the show, whoever took it, in which no other is taken. */
export function useSettling(moment: string): Settling {
  const [pause, setPause] = useState<object | null>(null)
  const [lastMoment, setLastMoment] = useState(moment)
  if (moment !== lastMoment) {
    setLastMoment(moment)
    setPause({})
  }

  useLayoutEffect(() => {
    if (!pause) return
    const timer = setTimeout(() => setPause((now) => (now === pause ? null : now)), SETTLING_MS)
    return () => clearTimeout(timer)
  }, [pause])

  return { isSettling: pause !== null, begin: () => setPause({}), end: () => setPause(null) }
}
