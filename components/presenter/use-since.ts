import { useEffect, useState } from 'react'

const TICK_MS = 250

/** Milliseconds since a `performance.now()`, kept running. */
export function useSince(startMs: number): number {
  const [now, setNow] = useState(startMs)
  useEffect(() => {
    const ticker = setInterval(() => setNow(performance.now()), TICK_MS)
    return () => clearInterval(ticker)
  }, [])
  return Math.max(0, now - startMs)
}
