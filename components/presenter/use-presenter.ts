import { useState } from 'react'
import { useTokenConnection, type Pass } from '@/components/ui/use-token-connection'
import type { ConnectionStatus } from '@/lib/client/connection'
import { ServerEvent } from '@/lib/protocol/relay'
import { ShowResponse, type ShowRequest } from '@/lib/protocol/show-request'
import { PresenterShowState } from '@/lib/protocol/show-state'

type WithoutType<Request> = Request extends unknown ? Omit<Request, 'type'> : never
export type Command = WithoutType<ShowRequest>

const NOT_SENT = 'That was not sent, because there is no connection to the server.'

export interface Presenter {
  status: ConnectionStatus
  /** Stays `null` on a service without a show. */
  show: PresenterShowState | null
  /** Why the latest command failed. Empty if it did not. */
  error: string
  command: (command: Command) => void
  dismissError: () => void
  reconnect: () => void
}

export function usePresenter(pass: Pass): Presenter {
  const [show, setShow] = useState<PresenterShowState | null>(null)
  const [error, setError] = useState('')

  const { status, send, reconnect } = useTokenConnection('client', pass, (message) => {
    const state = PresenterShowState.safeParse(message).data
    const response = ShowResponse.safeParse(message).data
    const event = ServerEvent.safeParse(message).data
    if (state) setShow(state)
    if (response) setError(response.error)
    if (event?.type === 'server_error') setError(event.message)
  })

  return {
    status,
    show,
    error,
    command: (command) => setError(send({ type: 'ShowRequest', ...command }) ? '' : NOT_SENT),
    dismissError: () => setError(''),
    reconnect,
  }
}
