import { useEffect, useState, type ReactElement } from 'react'
import { useHydrated } from '@/components/ui/use-hydrated'
import { codeInLink, JoinForm, type JoinStart } from './join-form'
import type { Language } from './language/languages'
import { LanguageContext, usePhoneLanguage } from './language/use-strings'
import { Session, type Departure } from './session'
import { useBackButton, useHistory } from './state/history'
import {
  forgetSeat,
  recallSeat,
  rememberName,
  rememberSeat,
  type GuestSeat,
} from './state/identity'

export interface GuestAppProps {
  /** What the page is served in. */
  language: Language
  /** The server's time, by which a seat ages, since a phone's clock may be set to anything. */
  servedAt: number
  /** The CODE of `/j/CODE`. */
  link?: string
}

export function GuestApp({ language, ...visit }: GuestAppProps): ReactElement {
  return (
    <LanguageContext value={usePhoneLanguage(language)}>
      <Visit {...visit} />
    </LanguageContext>
  )
}

function Visit({ servedAt, link }: Omit<GuestAppProps, 'language'>): ReactElement {
  useHistory()
  const hydrated = useHydrated()
  const install = useInstallation()
  const [start, setStart] = useState<JoinStart>(() => startFor(link))
  const [seat, setSeat] = useState(() => seatFor(servedAt, link))
  /** The seat that the guest has left to change name or show, and that Back returns to. */
  const [vacated, setVacated] = useState<GuestSeat | null>(null)
  useBackButton(!seat && vacated !== null, () => setSeat(vacated))
  const [retries, setRetries] = useState(0)

  function join(code: string, name: string): void {
    rememberName(name)
    setSeat({ code, name, admitted: false })
  }

  function depart({ code, name }: GuestSeat, departure: Departure): void {
    forgetSeat(code)
    setSeat(null)
    setVacated(departure === 'changing' ? { code, name, admitted: true } : null)
    setStart({ code: departure === 'ended' ? '' : code, unknown: departure === 'unknown' })
  }

  if (!hydrated || !seat) return <JoinForm start={start} onJoin={join} />

  // A retry starts from storage, since another tab may have changed the answer.
  function retry(known: GuestSeat): void {
    setSeat(known)
    setRetries(retries + 1)
  }

  return (
    <Session
      key={retries}
      seat={seat}
      onInstall={install}
      onSeated={() => rememberSeat(seat, servedAt + performance.now())}
      onDepart={(departure) => depart(seat, departure)}
      onRetry={() => retry({ ...seat, admitted: true })}
    />
  )
}

function startFor(link?: string): JoinStart {
  const code = link === undefined ? null : codeInLink(link)
  return code === null ? { code: '' } : { code, linked: true }
}

function seatFor(now: number, link?: string): GuestSeat | null {
  const seat = recallSeat(now)
  return link === undefined || seat?.code === codeInLink(link) ? seat : null
}

/** Chromium's `beforeinstallprompt`. */
interface InstallOffer extends Event {
  prompt(): Promise<unknown>
}

/** Registers the service worker. Returns a way to install the app while the browser offers one. */
function useInstallation(): (() => void) | undefined {
  const [offer, setOffer] = useState<InstallOffer>()

  useEffect(() => {
    // Plain http has none, and a private window may refuse it. Only the offline page is lost.
    if ('serviceWorker' in navigator) navigator.serviceWorker.register('/sw.js').catch(() => {})

    function keep(event: Event): void {
      // The browser's own banner would cover the options in the middle of a show.
      event.preventDefault()
      setOffer(event as InstallOffer)
    }
    window.addEventListener('beforeinstallprompt', keep)
    return () => window.removeEventListener('beforeinstallprompt', keep)
  }, [])

  if (!offer) return undefined
  return () => {
    setOffer(undefined)
    void offer.prompt()
  }
}
