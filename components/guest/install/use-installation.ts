import { useEffect, useState } from 'react'

/** Chromium's `beforeinstallprompt`. */
interface InstallOffer extends Event {
  prompt(): Promise<unknown>
}

/** Registers the service worker. Returns a way to install the app while the browser offers one. */
export function useInstallation(): (() => void) | undefined {
  const [offer, setOffer] = useState<InstallOffer>()

  useEffect(() => {
    // Plain http has none, and a private window may refuse it. Only the offline page is lost.
    if ('serviceWorker' in navigator) navigator.serviceWorker.register('/sw.js').catch(() => {})

    function keep(event: Event): void {
      // The browser's own banner would cover the options in the middle of a show.
      event.preventDefault()
      setOffer(event as InstallOffer)
    }
    window.addEventListener('beforeinstallprompt', keep)
    return () => window.removeEventListener('beforeinstallprompt', keep)
  }, [])

  if (!offer) return undefined
  return () => {
    setOffer(undefined)
    void offer.prompt()
  }
}
