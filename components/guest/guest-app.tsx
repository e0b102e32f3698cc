import { useState, type ReactElement } from 'react'
import { useHydrated } from '@/components/ui/use-hydrated'
import { codeInLink } from './code'
import { useInstallation } from './install/use-installation'
import { JoinForm, type JoinStart } from './join-form'
import type { Language } from './language/languages'
import { LanguageContext, usePhoneLanguage } from './language/use-strings'
import { Session, type Departure } from './session'
import { forgetSeat, recallSeat, rememberName, type Seat } from './state/memory'

export interface GuestAppProps {
  /** What the page is served in. */
  language: Language
  /** The CODE of `/j/CODE`. */
  link?: string
}

export function GuestApp({ language, link }: GuestAppProps): ReactElement {
  return (
    <LanguageContext value={usePhoneLanguage(language)}>
      <Visit link={link} />
    </LanguageContext>
  )
}

function Visit({ link }: { link?: string }): ReactElement {
  const hydrated = useHydrated()
  const install = useInstallation()
  const [start, setStart] = useState<JoinStart>(() => startFor(link))
  const [seat, setSeat] = useState(() => seatFor(link))
  const [retries, setRetries] = useState(0)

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

  // A retry starts from storage, since another tab may have changed the answer.
  function retry(known: Seat): void {
    setSeat(known)
    setRetries(retries + 1)
  }

  return (
    <Session
      key={retries}
      seat={seat}
      onInstall={install}
      onDepart={(departure) => depart(seat.code, departure)}
      onRetry={() => retry({ ...seat, admitted: true })}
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
