import type { ReactElement } from 'react'
import { RELAY_PATH } from '@/lib/protocol/relay'
import { CopyButton } from './copy-button'

export function RelayAddress({ origin }: { origin: string }): ReactElement {
  const address = origin.replace(/^http/, 'ws') + RELAY_PATH
  return (
    <section className="border-t border-line/70 pt-7">
      <h2 className="eyebrow text-muted">Relay address</h2>
      <div className="mt-1 flex items-center gap-2">
        <code className="min-w-0 text-sm wrap-anywhere">{address}</code>
        <CopyButton what="relay address" text={address} />
      </div>
      <p className="text-sm text-muted">
        Your own programs, and those written for Omni, connect here with a service’s token.
      </p>
    </section>
  )
}
