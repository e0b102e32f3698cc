import { useEffectEvent, useLayoutEffect, useState, type ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { Message } from '@/components/ui/message'
import { Notice } from '@/components/ui/notice'
import { StatusLight } from '@/components/ui/status-light'
import { readStored, writeStored } from '@/components/ui/storage'
import { useWakeLock } from '@/components/ui/use-wake-lock'
import type { ConnectionStatus } from '@/lib/client/connection'
import type { GuestState } from '@/lib/protocol/guest-state'
import type { GuideCaption } from '@/lib/protocol/guide-caption'
import { Kick, ROOM_LOCKED } from '@/lib/protocol/relay'
import { BetweenQuestions, type ShowScreenProps } from './between/between-questions'
import { Frame } from './frame'
import { placedIn } from './kinds/kind'
import type { Strings } from './language/en'
import { useStrings } from './language/use-strings'
import { later, useLaterViewsAhead } from './later'
import { MoreBelow } from './more-below'
import { QuestionScreen } from './question-screen'
import { isFor } from './state/ballot'
import { showAddress, useBackButton } from './state/history'
import { forgetSeat, type GuestSeat } from './state/identity'
import { CityOnShow, useGuest, type GuestSession } from './state/use-guest'

export type Departure = 'unknown' | 'ended' | 'cancelled' | 'changing'

/** The first tries may fail for no lasting reason, so the network is not blamed at once. */
const ATTEMPTS_BEFORE_ADVICE = 2

const SteeringPad = later((views) => views.SteeringPad)

interface SessionProps {
  seat: GuestSeat
  /** Set while the browser offers to install the app. */
  onInstall?: () => void
  onSeated: () => void
  onDepart: (departure: Departure) => void
  onRetry: () => void
}

/** A guest's time at one show, from connecting to being disconnected. */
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
          <Caption caption={guest.caption} />
          <Notices guest={guest} typedName={name} />
          <ShowScreen
            guest={guest}
            typedName={name}
            onLeave={() => onDepart('changing')}
            onInstall={onInstall}
          />
        </CityOnShow>
      )}
      {phase === 'replaced' && <Disconnected words={strings.replaced} onAction={onRetry} />}
      {phase === 'ended' && (
        <Disconnected words={strings.ended} onAction={() => onDepart('ended')} />
      )}
      {(phase === 'removed' || phase === 'locked') && (
        <>
          <Disconnected words={strings[phase]} onAction={onRetry} />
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

interface DisconnectedProps {
  words: { title: string; text: string; action: string }
  onAction: () => void
}

function Disconnected({ words, onAction }: DisconnectedProps): ReactElement {
  return (
    <Message title={words.title} text={words.text}>
      <Button tone="primary" size="large" onClick={onAction}>
        {words.action}
      </Button>
    </Message>
  )
}

/** An open question comes first, then the marker, then whatever there is between questions. */
function ShowScreen(props: ShowScreenProps): ReactElement {
  const { steer } = useStrings()
  const { guest } = props
  const { show, own, ballot, send } = guest
  useLaterViewsAhead()
  const asked = show?.question?.open ? show.question : null
  const [roundPutAside, setRoundPutAside] = useState<number | null>(null)
  const putAside = Boolean(own?.steering) && asked?.round === roundPutAside
  useBackButton(putAside, () => setRoundPutAside(null))

  if (own?.steering && (!asked || putAside)) {
    return (
      <SteeringPad online={ballot.online} send={send}>
        {asked && <Button onClick={() => setRoundPutAside(null)}>{steer.back}</Button>}
      </SteeringPad>
    )
  }
  if (!show || !asked) return <BetweenQuestions {...props} />
  return (
    <>
      {own?.steering && <Button onClick={() => setRoundPutAside(asked.round)}>{steer.open}</Button>}
      <QuestionScreen key={asked.round} question={asked} heardAt={show.heardAt} guest={guest} />
    </>
  )
}

interface NoticesProps {
  guest: GuestSession
  typedName: string
}

/** What a guest must be told whichever screen is up. */
function Notices({ guest, typedName }: NoticesProps): ReactElement {
  const { notices, dismiss } = useStrings()
  const { show, own, ballot, tellBallot } = guest
  const { missed } = ballot
  // The words screen explains a filtered answer beside its field, and the map a refused piece.
  const isOnMap = show?.question?.open && isFor(missed, show.question) && placedIn(missed.value)
  const isExplained = missed?.reason === 'filtered' || (isOnMap && missed?.reason !== 'closed')

  return (
    <div className="grid gap-2 not-empty:pb-1">
      {show?.rehearsal && (
        <p role="status" className="rounded-full bg-raised px-3 py-1 text-center text-xs">
          {notices.rehearsal}
        </p>
      )}
      {missed && !isExplained && (
        <Notice
          tone="warning"
          dismissLabel={dismiss}
          onDismiss={() => tellBallot({ type: 'dismiss' })}
        >
          {missed.reason === 'closed' ? notices.late : notices.invalid}
        </Notice>
      )}
      {own && !show?.question?.open && <NameNote own={own} typedName={typedName} />}
    </div>
  )
}

/** Says why a guest is not called what they typed, until they dismiss it or that changes. */
function NameNote({ own, typedName }: { own: GuestState; typedName: string }): ReactElement | null {
  const { notices, nameReasons, dismiss } = useStrings()
  const { name, nameReason } = own
  const [dismissed, setDismissed] = useState(() => readStored('given-name'))
  const subject = nameReason ? [nameReason, typedName, name].join('\n') : name
  if (name === typedName || subject === dismissed) return null

  function onDismiss(): void {
    writeStored('given-name', subject)
    setDismissed(subject)
  }

  const explain = nameReason ? nameReasons[nameReason] : notices.renamed
  return (
    <Notice tone="calm" dismissLabel={dismiss} onDismiss={onDismiss}>
      {explain(`\u2068${name}\u2069`)}
    </Notice>
  )
}

/** Over the header rather than in the page, so that no button moves from under a thumb. */
function Caption({ caption }: { caption: GuideCaption | null }): ReactElement {
  return (
    <div
      aria-live="polite"
      className="pointer-events-none fixed inset-x-0 top-0 z-40 mx-auto max-w-md p-2"
    >
      {caption?.text && (
        <p className="animate-rise rounded-2xl border border-line bg-raised px-4 py-2.5 leading-snug shadow-xl shadow-night">
          <bdi className="me-2 eyebrow text-glow">{caption.name}</bdi> <bdi>{caption.text}</bdi>
        </p>
      )}
    </div>
  )
}
