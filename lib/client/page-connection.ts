import { RELAY_PATH } from '@/lib/protocol/relay'
import { Connection, type ConnectionOptions } from './connection'

export type PageConnection = Pick<Connection, 'send' | 'close'>

/** Connects to the relay that served this page, and wakes with the page and its network. */
export function connectPage(options: Omit<ConnectionOptions, 'url'>): PageConnection {
  const url = `${location.origin.replace(/^http/, 'ws')}${RELAY_PATH}`
  const connection = new Connection({ ...options, url })

  const listening = new AbortController()
  const { signal } = listening
  const wake = (): void => {
    if (document.visibilityState === 'visible') connection.wake()
  }
  document.addEventListener('visibilitychange', wake, { signal })
  window.addEventListener('online', wake, { signal })

  return {
    send: (message) => connection.send(message),
    close() {
      listening.abort()
      connection.close()
    },
  }
}
