import { useState, type ReactElement } from 'react'
import { Notice } from '@/components/ui/notice'
import { readStored, writeStored } from '@/components/ui/storage'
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
  const [acceptedName, setAcceptedName] = useState(() => readStored('given-name'))
  const name = own?.name ?? typedName
  // The words screen explains a filtered answer beside its field.
  const missed = ballot.missed?.reason === 'filtered' ? null : ballot.missed

  function acceptName(): void {
    writeStored('given-name', name)
    setAcceptedName(name)
  }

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
      {name !== typedName && name !== acceptedName && !show?.question?.open && (
        <Notice tone="warning" dismissLabel={dismiss} onDismiss={acceptName}>
          {notices.renamed(`\u2068${name}\u2069`)}
        </Notice>
      )}
    </div>
  )
}
