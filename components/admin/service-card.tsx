import { Pencil, Trash2 } from 'lucide-react'
import { useId, useState, type ReactElement } from 'react'
import { Notice } from '@/components/ui/notice'
import type { LiveService } from '@/lib/protocol/admin'
import { TokenRole } from '@/lib/protocol/service'
import { carryOut, needsConfirming, warningFor, type ServiceAction } from './actions'
import { CopyButton, IconButton } from './buttons'
import { ActionDialog, RenameDialog } from './dialogs'
import { ServiceSwitches, TokenRow } from './service-fields'
import { useAttempt, type ChangeServices } from './use-api'

interface ServiceCardProps {
  service: LiveService
  /** Where other machines find the server. */
  origin: string
  change: ChangeServices
}

export function ServiceCard({ service, origin, change }: ServiceCardProps): ReactElement {
  const nameId = useId()
  const [renaming, setRenaming] = useState(false)
  const [proposed, setProposed] = useState<ServiceAction>()
  const { error, run, dismiss } = useAttempt()

  const perform = (action: ServiceAction): Promise<void> =>
    change((api) => carryOut(action, service.id, api))
  const link = (page: string, token: string): string =>
    `${origin}/${page}#token=${encodeURIComponent(token)}`

  function propose(action: ServiceAction): void {
    if (needsConfirming(action, service)) setProposed(action)
    else run(() => perform(action))
  }

  return (
    <article
      aria-labelledby={nameId}
      className="animate-rise rounded-2xl border border-line/70 bg-panel"
    >
      <div className="flex items-start py-3 ps-5 pe-2 sm:ps-6 sm:pe-3">
        <h3
          id={nameId}
          className="min-w-0 flex-1 py-2 font-display text-xl font-medium wrap-anywhere"
        >
          <bdi>{service.name}</bdi>
        </h3>
        <IconButton icon={Pencil} label="Rename" onClick={() => setRenaming(true)} />
        <IconButton icon={Trash2} label="Remove" onClick={() => propose({ kind: 'remove' })} />
      </div>

      <div className="flex flex-col gap-4 px-5 pb-5 sm:px-6">
        {error && (
          <Notice tone="error" onDismiss={dismiss}>
            {error}
          </Notice>
        )}
        <div className="grid gap-x-10 gap-y-4 sm:grid-cols-2">
          <ServiceSwitches
            values={service}
            onSwitch={(setting, on) => propose({ kind: 'switch', setting, on })}
          />
        </div>
        <div className="mt-1 divide-y divide-line/70 rounded-xl border border-line/70 bg-night/60">
          {TokenRole.options.map((role) => (
            <TokenRow
              key={role}
              role={role}
              token={service[`${role}Token`]}
              onRotate={() => propose({ kind: 'rotate', role })}
            />
          ))}
        </div>
        <div className="flex flex-wrap gap-2.5">
          <CopyButton what="dome link" text={link('dome', service.hostToken)}>
            Dome link
          </CopyButton>
          {service.show && (
            <CopyButton what="presenter link" text={link('presenter', service.clientToken)}>
              Presenter link
            </CopyButton>
          )}
        </div>
      </div>

      {renaming && (
        <RenameDialog service={service} change={change} onClose={() => setRenaming(false)} />
      )}
      {proposed && (
        <ActionDialog
          {...warningFor(proposed, service)}
          tone="danger"
          onSubmit={() => perform(proposed)}
          onClose={() => setProposed(undefined)}
        />
      )}
    </article>
  )
}
