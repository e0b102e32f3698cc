// `kupol/client` wherever there is a global WebSocket. It must export the same as node.ts.
import type { ConnectOptions, RelayConnection } from './api'
import { Connection } from './connection'

export type * from './api'

/** Connects to a relay and stays connected. In a page, it wakes with the page and its network. */
export function connect(options: ConnectOptions): RelayConnection {
  const connection = new Connection(options)
  // A worker has no page.
  if (typeof document === 'undefined') return connection

  const listening = new AbortController()
  const { signal } = listening
  const wakeIfVisible = (): void => {
    if (document.visibilityState === 'visible') connection.wake()
  }
  document.addEventListener('visibilitychange', wakeIfVisible, { signal })
  window.addEventListener('online', wakeIfVisible, { signal })

  return {
    send: (message) => connection.send(message),
    wake: () => connection.wake(),
    close() {
      listening.abort()
      connection.close()
    },
  }
}
