import { useCallback, useEffect, useEffectEvent, useRef, useState } from 'react'
import type { ConnectionStatus } from '@/lib/client/connection'
import { connectPage, type PageConnection } from '@/lib/client/page-connection'
import type { JsonObject } from '@/lib/protocol/json'
import type { Greeting } from '@/lib/protocol/relay'

export interface LiveConnection {
  status: ConnectionStatus
  /** Returns false if the message was not sent. */
  send: (message: object) => boolean
  /** Starts over, which is the only way on after being kicked or refused. */
  reconnect: () => void
}

const CONNECTING: ConnectionStatus = { state: 'connecting', attempts: 0 }

/** Stays connected to the relay while mounted. Only `knows` needs a stable identity. */
export function useConnection(
  { token, name, resume, device, expectRole, knows, display }: Greeting,
  onMessage: (message: JsonObject) => void,
): LiveConnection {
  const [status, setStatus] = useState<ConnectionStatus>(CONNECTING)
  const [restarts, setRestarts] = useState(0)
  const connection = useRef<PageConnection>(null)
  const receive = useEffectEvent(onMessage)

  useEffect(() => {
    const opened = connectPage({
      greeting: { token, name, resume, device, expectRole, knows, display },
      onStatus: setStatus,
      onMessage: (message) => receive(message),
    })
    connection.current = opened
    return () => {
      opened.close()
      setStatus(CONNECTING)
    }
  }, [token, name, resume, device, expectRole, knows, display, restarts])

  const send = useCallback((message: object) => connection.current?.send(message) ?? false, [])
  const reconnect = useCallback(() => setRestarts((count) => count + 1), [])
  return { status, send, reconnect }
}
