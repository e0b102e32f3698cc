import { useSyncExternalStore } from 'react'

const subscribeToNothing = () => (): void => {}

/** False in the server's HTML and until scripts have taken over the page. */
export function useHydrated(): boolean {
  return useSyncExternalStore(
    subscribeToNothing,
    () => true,
    () => false,
  )
}
