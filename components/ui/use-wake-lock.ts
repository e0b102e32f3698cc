import { useEffect } from 'react'

/** Keeps the screen from sleeping through a show. Plain http has no wake lock. */
export function useWakeLock(wanted: boolean): void {
  useEffect(() => {
    if (!wanted || !('wakeLock' in navigator)) return
    const listening = new AbortController()
    const { signal } = listening
    let held: Promise<WakeLockSentinel | null> = Promise.resolve(null)

    function take(): void {
      held = held.then((lock) => {
        if (lock?.released === false || document.visibilityState !== 'visible') return lock
        // It is refused when the battery is low, and the show goes on without it.
        return navigator.wakeLock.request('screen').catch(() => null)
      })
    }

    take()
    // The browser takes it back whenever the page is hidden, and Safari grants it only to a touch.
    document.addEventListener('visibilitychange', take, { signal })
    document.addEventListener('click', take, { signal })
    return () => {
      listening.abort()
      void held.then((lock) => lock?.release())
    }
  }, [wanted])
}
