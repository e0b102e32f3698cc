import { useEffectEvent, useLayoutEffect, useState, type ReactElement } from 'react'
import { useWakeLock } from '@/components/ui/use-wake-lock'
import { Button } from '@/components/ui/button'
import { Message } from '@/components/ui/message'
import { StatusLight } from '@/components/ui/status-light'
import type { ConnectionStatus } from '@/lib/client/connection'
import { Kick, ROOM_LOCKED } from '@/lib/protocol/relay'
import { Frame } from './frame'
import { GuideCaption } from './guide-caption'
import type { Strings } from './language/en'
import { useStrings } from './language/use-strings'
import { CityOnShow } from './map/use-city-map'
import { MoreBelow } from './more-below'
import { Notices } from './notices'
import { ShowScreen } from './show-screen'
import { showAddress } from './state/history'
import { forgetSeat, type Seat } from './state/memory'
import { useGuest } from './state/use-guest'

export type Departure = 'unknown' | 'ended' | 'cancelled' | 'changing'

/** The first tries may fail for no lasting reason, so the network is not blamed at once. */
const ATTEMPTS_BEFORE_ADVICE = 2

interface SessionProps {
  seat: Seat
  /** Set while the browser offers to install the app. */
  onInstall?: () => void
  onSeated: () => void
  onDepart: (departure: Departure) => void
  onRetry: () => void
}

/** A guest's time at one show, from knocking to being sent home. */
export function Session(props: SessionProps): ReactElement {
  const { seat, onInstall, onSeated, onDepart, onRetry } = props
  const strings = useStrings()
  const guest = useGuest(seat)
  const { status } = guest
  const [admitted, setAdmitted] = useState(seat.admitted)
  if (status.state === 'connected' && !admitted) setAdmitted(true)

  const phase = phaseOf(status, admitted)
  useWakeLock(phase === 'inside')

  const { code, name } = seat
  const reportUnknown = useEffectEvent(() => onDepart('unknown'))
  const reportSeated = useEffectEvent(onSeated)
  useLayoutEffect(() => {
    if (phase === 'unknown') reportUnknown()
    if (phase === 'ended') forgetSeat(code)
    if (phase === 'inside') {
      reportSeated()
      showAddress(`/j/${code}`)
    }
  }, [phase, code])

  return (
    <Frame aside={<ConnectionLight status={status} />}>
      {phase === 'entering' && (
        <Message title={strings.entering.title} text={enteringAdvice(status, strings)}>
          <Button tone="quiet" onClick={() => onDepart('cancelled')}>
            {strings.entering.cancel}
          </Button>
        </Message>
      )}
      {phase === 'inside' && (
        <CityOnShow value={guest.show?.city}>
          <GuideCaption caption={guest.caption} />
          <Notices guest={guest} typedName={name} />
          <ShowScreen
            guest={guest}
            typedName={name}
            onLeave={() => onDepart('changing')}
            onInstall={onInstall}
          />
        </CityOnShow>
      )}
      {phase === 'replaced' && <Farewell words={strings.replaced} onAction={onRetry} />}
      {phase === 'ended' && <Farewell words={strings.ended} onAction={() => onDepart('ended')} />}
      {(phase === 'removed' || phase === 'locked') && (
        <>
          <Farewell words={strings[phase]} onAction={onRetry} />
          <Button tone="quiet" className="mb-3" onClick={() => onDepart('ended')}>
            {strings.ended.action}
          </Button>
        </>
      )}
      <MoreBelow />
    </Frame>
  )
}

type Phase = 'entering' | 'inside' | 'replaced' | 'removed' | 'locked' | 'ended' | 'unknown'

function phaseOf(status: ConnectionStatus, admitted: boolean): Phase {
  switch (status.state) {
    case 'connecting':
      return 'entering'
    case 'connected':
    case 'reconnecting':
      return 'inside'
    case 'refused':
      if (status.reason === Kick.removed) return 'removed'
      if (status.reason === ROOM_LOCKED) return 'locked'
      return admitted ? 'ended' : 'unknown'
    case 'kicked':
      if (status.reason === Kick.removed) return 'removed'
      return status.reason === Kick.newDevice ? 'replaced' : 'ended'
  }
}

function enteringAdvice(status: ConnectionStatus, strings: Strings): string {
  if (status.state !== 'connecting') return ''
  if (status.reason) return strings.entering.queued
  return status.attempts >= ATTEMPTS_BEFORE_ADVICE ? strings.entering.unreachable : ''
}

function ConnectionLight({ status: { state } }: { status: ConnectionStatus }): ReactElement {
  const strings = useStrings()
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
