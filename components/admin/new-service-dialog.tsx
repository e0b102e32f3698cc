import { useState, type ReactElement } from 'react'
import { Field } from '@/components/ui/field'
import { Switch } from '@/components/ui/switch'
import { ServiceDraft } from '@/lib/protocol/admin'
import { TokenRole } from '@/lib/protocol/service'
import { ActionDialog } from './action-dialog'
import { fieldProblems, type FieldProblems } from './field-problems'
import { ServiceSwitches } from './service-switches'
import { TOKEN_LABELS } from './token-row'
import type { Change } from './use-overview'

interface NewServiceDialogProps {
  change: Change
  onClose: () => void
}

export function NewServiceDialog({ change, onClose }: NewServiceDialogProps): ReactElement {
  const [name, setName] = useState('')
  const [settings, setSettings] = useState({ guests: true, show: false })
  const [hasTokens, setHasTokens] = useState(false)
  const [tokens, setTokens] = useState({ host: '', client: '' })
  const [problems, setProblems] = useState<FieldProblems>({})

  function create(): Promise<void> | undefined {
    const given = (role: TokenRole): string | undefined =>
      (hasTokens && tokens[role].trim()) || undefined
    const typed = { name, ...settings, hostToken: given('host'), clientToken: given('client') }
    const { data: draft, error } = ServiceDraft.safeParse(typed)
    setProblems(fieldProblems(error))
    return draft && change((api) => api.add(draft))
  }

  return (
    <ActionDialog
      title="New service"
      text="A room for one dome or exhibit."
      submitLabel="Create service"
      onSubmit={create}
      onClose={onClose}
    >
      <Field
        label="Name"
        error={problems.name}
        autoComplete="off"
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
      <ServiceSwitches
        values={settings}
        onSwitch={(setting, on) => setSettings({ ...settings, [setting]: on })}
      />
      <Switch
        label="Use existing tokens"
        hint="For a site that moves from Omni."
        on={hasTokens}
        onSwitch={setHasTokens}
      />
      {hasTokens &&
        TokenRole.options.map((role) => (
          <Field
            key={role}
            label={TOKEN_LABELS[role]}
            error={problems[`${role}Token`]}
            placeholder="Leave empty for a new one"
            autoComplete="off"
            className="sm:text-base!"
            autoCapitalize="none"
            spellCheck={false}
            value={tokens[role]}
            onChange={(event) => setTokens({ ...tokens, [role]: event.target.value })}
          />
        ))}
    </ActionDialog>
  )
}
