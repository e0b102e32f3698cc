// The tab's history, for two things: the Back button, and a store that no setting can turn off.
import { useEffectEvent, useLayoutEffect } from 'react'

/** Next's router leaves alone a state that is neither `null` nor its own. */
interface EntryState {
  /** The entry was added for Back to take away. */
  subScreen?: boolean
  kept?: Record<string, unknown>
}

const currentEntry = (): EntryState => (history.state as EntryState | null) ?? {}

// Read as the script loads, because Next's router overwrites it before the first render.
const kept = typeof history === 'undefined' ? {} : { ...currentEntry().kept }
let address: string | undefined
let closeSubScreen: (() => void) | null = null
let goingBack = false

/** Makes the current entry agree with the page. */
function update(): void {
  if (goingBack) return
  const { subScreen } = currentEntry()
  try {
    history.replaceState({ subScreen, kept }, '', address)
    if (closeSubScreen && !subScreen) history.pushState({ subScreen: true, kept }, '')
  } catch {
    // Safari allows 100 changes in 30 seconds. The next update makes up for this one.
  }
  if (subScreen && !closeSubScreen) {
    goingBack = true
    history.back()
  }
}

function onTraversal(): void {
  const byGuest = !goingBack
  goingBack = false
  if (byGuest && closeSubScreen && !currentEntry().subScreen) {
    closeSubScreen()
    closeSubScreen = null
  }
  update()
}

/** Takes the history over from Next's router. The app calls it once. */
export function useHistory(): void {
  useLayoutEffect(() => {
    // Every screen starts at its top.
    history.scrollRestoration = 'manual'
    update()
    window.addEventListener('popstate', onTraversal)
    return () => window.removeEventListener('popstate', onTraversal)
  }, [])
}

/** While `open`, the phone's Back button calls `onBack` instead of leaving the show. */
export function useBackButton(open: boolean, onBack: () => void): void {
  const close = useEffectEvent(onBack)
  useLayoutEffect(() => {
    if (!open) return
    closeSubScreen = () => close()
    update()
    return () => {
      closeSubScreen = null
      // Another sub-screen may take the entry over in this same render.
      queueMicrotask(update)
    }
  }, [open])
}

export function showAddress(path: string): void {
  address = path
  update()
}

/** Outlives a reload of this tab. It is no part of the address, so a shared link never holds it. */
export function keepInHistory(key: string, value: string | null | undefined): void {
  if (kept[key] === value) return
  kept[key] = value
  update()
}

/** `undefined` if nothing is kept, and `null` if the key is kept as forgotten. */
export function keptInHistory(key: string): string | null | undefined {
  const value = kept[key]
  return typeof value === 'string' || value === null ? value : undefined
}
