'use client'

import { useEffect, type ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { Message } from '@/components/ui/message'
import { TokenGate } from '@/components/ui/token-gate'
import type { ConnectionStatus } from '@/lib/client/connection'
import { Kick } from '@/lib/protocol/relay'
import { Dashboard } from './dashboard'
import { TopBar } from './top-bar'
import { usePresenter } from './use-presenter'

const TOKEN_IS_GONE: string[] = [Kick.tokenRotated, Kick.serviceRemoved]

export function PresenterApp(): ReactElement {
  return (
    <TokenGate role="client">
      {(token, reject) => <PresenterSession token={token} reject={reject} />}
    </TokenGate>
  )
}

interface PresenterSessionProps {
  token: string
  reject: (reason: string) => void
}

function PresenterSession({ token, reject }: PresenterSessionProps): ReactElement {
  const presenter = usePresenter(token)
  const { status, show, reconnect } = presenter

  const rejection = rejectionOf(status)
  useEffect(() => {
    if (rejection !== null) reject(rejection)
  }, [rejection, reject])

  const running = status.state === 'connected' || status.state === 'reconnecting'
  if (show && running) return <Dashboard presenter={presenter} show={show} />

  return (
    <div className="flex min-h-dvh flex-col horizon">
      <TopBar status={status} />
      <main className="flex flex-1 px-6">
        {status.state === 'kicked' ? (
          <Message title="Disconnected" text={`The server said: ${status.reason}.`}>
            <Button tone="primary" size="large" onClick={reconnect}>
              Connect again
            </Button>
          </Message>
        ) : (
          <Message title="Waiting for the show" text={waitingAdvice(status)} />
        )}
      </main>
    </div>
  )
}

/** Why this token is of no use here, or `null` if it may be. */
function rejectionOf(status: ConnectionStatus): string | null {
  if (status.state === 'refused') return status.reason
  if (status.state === 'kicked' && TOKEN_IS_GONE.includes(status.reason)) return status.reason
  if (status.state === 'connected' && status.role !== 'client') {
    return 'That is not a client token. Use the presenter link, and reload the dome if it was disconnected.'
  }
  return null
}

function waitingAdvice(status: ConnectionStatus): string {
  if (status.state === 'connected') {
    return 'If nothing appears, this token belongs to a service that runs no show.'
  }
  const hasFailed = 'attempts' in status && status.attempts > 0
  return hasFailed ? (status.reason ?? 'The server is not answering. Check that it runs.') : ''
}
