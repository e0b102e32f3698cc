'use client'

import type { ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { Message } from '@/components/ui/message'
import { TokenGate } from '@/components/ui/token-gate'
import type { Pass } from '@/components/ui/use-token-connection'
import type { ConnectionStatus } from '@/lib/client/connection'
import { Dashboard } from './dashboard'
import { ServerLight, TopBar } from './top-bar'
import { usePresenter } from './use-presenter'

export function PresenterApp(): ReactElement {
  return (
    <TokenGate role="client">
      {(token, reject) => <PresenterSession token={token} reject={reject} />}
    </TokenGate>
  )
}

function PresenterSession(pass: Pass): ReactElement {
  const presenter = usePresenter(pass)
  const { status, show, reconnect } = presenter

  const running = status.state === 'connected' || status.state === 'reconnecting'
  if (show && running) return <Dashboard presenter={presenter} show={show} />

  return (
    <div className="flex min-h-dvh flex-col horizon">
      <TopBar>
        <ServerLight status={status} />
      </TopBar>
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

function waitingAdvice(status: ConnectionStatus): string {
  if (status.state === 'connected') {
    return 'If nothing appears, this token belongs to a service that runs no show.'
  }
  const hasFailed = 'attempts' in status && status.attempts > 0
  return hasFailed ? (status.reason ?? 'The server is not answering. Check that it runs.') : ''
}
