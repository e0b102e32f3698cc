'use client'

import { useState, type ReactElement } from 'react'
import { useHydrated } from '@/components/ui/use-hydrated'
import { codeInLink } from './code'
import { JoinForm, type JoinStart } from './join-form'
import { forgetSeat, recallSeat, rememberName, type Seat } from './memory'
import { Session, type Departure } from './session'

/** `link` is the CODE of `/j/CODE`, as it stands in the address. */
export function GuestApp({ link }: { link?: string }): ReactElement {
  const hydrated = useHydrated()
  const [start, setStart] = useState<JoinStart>(() => startFor(link))
  const [seat, setSeat] = useState(() => seatFor(link))
  const [takeovers, setTakeovers] = useState(0)

  function join(code: string, name: string): void {
    rememberName(name)
    setSeat({ code, name, admitted: false })
  }

  function depart(code: string, departure: Departure): void {
    forgetSeat(code)
    setSeat(null)
    setStart({ code: departure === 'ended' ? '' : code, unknown: departure === 'unknown' })
  }

  if (!hydrated || !seat) return <JoinForm start={start} onJoin={join} />

  // A takeover starts from storage, since the other tab may have changed the answer.
  function takeOver(admitted: Seat): void {
    setSeat(admitted)
    setTakeovers(takeovers + 1)
  }

  return (
    <Session
      key={takeovers}
      seat={seat}
      onDepart={(departure) => depart(seat.code, departure)}
      onTakeOver={() => takeOver({ ...seat, admitted: true })}
    />
  )
}

function startFor(link?: string): JoinStart {
  const code = link === undefined ? null : codeInLink(link)
  return code === null ? { code: '' } : { code, linked: true }
}

function seatFor(link?: string): Seat | null {
  const seat = recallSeat()
  return link === undefined || seat?.code === codeInLink(link) ? seat : null
}
