import { useState, type ReactElement } from 'react'
import { Notice } from '@/components/ui/notice'
import { readStored, writeStored } from '@/components/ui/storage'
import type { GuestState } from '@/lib/protocol/guest-state'
import { useStrings } from './language/use-strings'
import type { Guest } from './state/use-guest'

interface NoticesProps {
  guest: Guest
  typedName: string
}

/** What a guest must be told whichever screen is up. */
export function Notices({ guest, typedName }: NoticesProps): ReactElement {
  const { notices, dismiss } = useStrings()
  const { show, own, ballot, tellBallot } = guest
  // The words screen explains a filtered answer beside its field.
  const missed = ballot.missed?.reason === 'filtered' ? null : ballot.missed

  return (
    <div className="grid gap-2 not-empty:pb-1">
      {show?.rehearsal && (
        <p role="status" className="rounded-full bg-raised px-3 py-1 text-center text-xs">
          {notices.rehearsal}
        </p>
      )}
      {missed && (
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
