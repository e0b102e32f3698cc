import { Eye, EyeOff, RefreshCw } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { Switch } from '@/components/ui/switch'
import type { TokenRole } from '@/lib/protocol/service'
import type { ServiceSetting } from './actions'
import { CopyButton, IconButton } from './buttons'

interface ServiceSwitchesProps {
  values: Record<ServiceSetting, boolean>
  onSwitch: (setting: ServiceSetting, on: boolean) => void
}

export function ServiceSwitches({ values, onSwitch }: ServiceSwitchesProps): ReactElement {
  return (
    <>
      <Switch
        label="Guests"
        hint="Phones can join with a code."
        on={values.guests}
        onSwitch={(on) => onSwitch('guests', on)}
      />
      <Switch
        label="Show"
        hint="Kupol runs the scenes and votes."
        on={values.show}
        onSwitch={(on) => onSwitch('show', on)}
      />
    </>
  )
}

export const TOKEN_LABELS = { host: 'Host token', client: 'Client token' }

const MASK = '•'.repeat(12)

interface TokenRowProps {
  role: TokenRole
  token: string
  onRotate: () => void
}

/** Hidden until asked for, since this page is often open on a screen that visitors can see. */
export function TokenRow({ role, token, onRotate }: TokenRowProps): ReactElement {
  const [revealed, setRevealed] = useState(false)
  const [firstToken] = useState(token)
  const toggle = revealed ? 'Hide' : 'Reveal'

  return (
    <div className="flex flex-wrap items-center py-1 ps-4 pe-1 text-sm">
      <div className="flex-1 sm:w-28 sm:flex-none">
        <p className="font-medium">{TOKEN_LABELS[role]}</p>
        <p key={token} role="status" className="animate-rise text-xs text-good">
          {token !== firstToken && 'Rotated'}
        </p>
      </div>
      {revealed ? (
        <code className="min-w-0 wrap-anywhere select-all max-sm:order-last max-sm:w-full max-sm:pb-2 max-sm:text-[0.8125rem] sm:flex-1">
          {token}
        </code>
      ) : (
        <p aria-hidden className="flex-1 tracking-widest text-muted/70 max-sm:hidden">
          {MASK}
        </p>
      )}
      <IconButton
        icon={revealed ? EyeOff : Eye}
        label={`${toggle} ${role} token`}
        caption={toggle}
        onClick={() => setRevealed(!revealed)}
      />
      <CopyButton what={`${role} token`} text={token} />
      <IconButton
        icon={RefreshCw}
        label={`Rotate ${role} token`}
        caption="Rotate"
        onClick={onRotate}
      />
    </div>
  )
}
