import { useEffect, useEffectEvent, useState, type ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { Message } from '@/components/ui/message'
import { Notice } from '@/components/ui/notice'
import { StatusLight } from '@/components/ui/status-light'
import type { ConnectionStatus } from '@/lib/client/connection'
import { Kick } from '@/lib/protocol/relay'
import { Frame } from './frame'
import { forgetSeat, rememberSeat, type Seat } from './memory'
import { ShowScreen } from './show-screen'
import { strings } from './strings'
import { useGuest } from './use-guest'

export type Departure = 'unknown' | 'ended' | 'chosen'

/** The first tries may fail for no lasting reason, so the network is not blamed at once. */
const ATTEMPTS_BEFORE_ADVICE = 2

interface SessionProps {
  seat: Seat
  onDepart: (departure: Departure) => void
  onTakeOver: () => void
}

/** A guest's time at one show, from knocking to being sent home. */
export function Session({ seat, onDepart, onTakeOver }: SessionProps): ReactElement {
  const { status, show, ballot, answer, dismissMissed } = useGuest(seat)
  const [admitted, setAdmitted] = useState(seat.admitted)
  if (status.state === 'connected' && !admitted) setAdmitted(true)

  const phase = phaseOf(status, admitted)
  const { code, name } = seat
  const reportUnknown = useEffectEvent(() => onDepart('unknown'))
  useEffect(() => {
    if (phase === 'unknown') reportUnknown()
    if (phase === 'ended') forgetSeat(code)
    if (phase === 'inside') {
      rememberSeat(code, name)
      history.replaceState(null, '', `/j/${code}`)
    }
  }, [phase, code, name])

  return (
    <Frame aside={<ConnectionLight status={status} />}>
      {phase === 'entering' && (
        <Message title={strings.entering.title} text={enteringAdvice(status)}>
          <Button tone="quiet" onClick={() => onDepart('chosen')}>
            {strings.entering.cancel}
          </Button>
        </Message>
      )}
      {phase === 'inside' && (
        <>
          {ballot.missed && (
            <Notice
              tone="warning"
              dismissLabel={strings.question.dismiss}
              onDismiss={dismissMissed}
            >
              {strings.question.late}
            </Notice>
          )}
          <ShowScreen
            show={show}
            name={name}
            ballot={ballot}
            onAnswer={answer}
            onLeave={() => onDepart('chosen')}
          />
        </>
      )}
      {phase === 'replaced' && <Farewell words={strings.replaced} onAction={onTakeOver} />}
      {phase === 'ended' && <Farewell words={strings.ended} onAction={() => onDepart('ended')} />}
    </Frame>
  )
}

type Phase = 'entering' | 'inside' | 'replaced' | 'ended' | 'unknown'

function phaseOf(status: ConnectionStatus, admitted: boolean): Phase {
  switch (status.state) {
    case 'connecting':
      return 'entering'
    case 'connected':
    case 'reconnecting':
      return 'inside'
    case 'refused':
      return admitted ? 'ended' : 'unknown'
    case 'kicked':
      return status.reason === Kick.newDevice ? 'replaced' : 'ended'
  }
}

function enteringAdvice(status: ConnectionStatus): string {
  if (status.state !== 'connecting') return ''
  if (status.reason) return strings.entering.queued
  return status.attempts >= ATTEMPTS_BEFORE_ADVICE ? strings.entering.unreachable : ''
}

function ConnectionLight({ status: { state } }: { status: ConnectionStatus }): ReactElement {
  if (state === 'refused' || state === 'kicked') {
    return <StatusLight tone="off">{strings.connection.disconnected}</StatusLight>
  }
  const tone = state === 'connected' ? 'good' : 'waiting'
  return <StatusLight tone={tone}>{strings.connection[state]}</StatusLight>
}

interface FarewellProps {
  words: { title: string; text: string; action: string }
  onAction: () => void
}

function Farewell({ words, onAction }: FarewellProps): ReactElement {
  return (
    <Message title={words.title} text={words.text}>
      <Button tone="primary" size="large" onClick={onAction}>
        {words.action}
      </Button>
    </Message>
  )
}
