import {
  useEffect,
  useRef,
  useState,
  type ReactElement,
  type ReactNode,
  type SubmitEvent,
} from 'react'
import type { ZodError } from 'zod'
import { Button } from '@/components/ui/button'
import { Dialog } from '@/components/ui/dialog'
import { Field } from '@/components/ui/field'
import { Notice } from '@/components/ui/notice'
import { Switch } from '@/components/ui/switch'
import { ServiceDraft, ServiceEdit } from '@/lib/protocol/admin'
import { TokenRole, type Service } from '@/lib/protocol/service'
import { ServiceSwitches, TOKEN_LABELS } from './service-fields'
import { useAttempt, type ChangeServices } from './use-api'

interface ActionDialogProps {
  title: string
  text: string
  submitLabel: string
  tone?: 'primary' | 'danger'
  /** Returns nothing if the fields are not ready to be sent. */
  onSubmit: () => Promise<void> | undefined
  onClose: () => void
  /** Fields, of which the first gets the focus. */
  children?: ReactNode
}

/** Stays open until the server has agreed, so that a refusal loses nothing that was typed. */
export function ActionDialog(props: ActionDialogProps): ReactElement {
  const { title, text, submitLabel, tone = 'primary', onSubmit, onClose, children } = props
  const { busy, error, run } = useAttempt()
  const form = useRef<HTMLFormElement>(null)

  useEffect(() => {
    const field = form.current?.querySelector('input')
    field?.focus()
    field?.select()
  }, [])

  function submit(event: SubmitEvent): void {
    event.preventDefault()
    run(async () => onSubmit()?.then(onClose))
  }

  return (
    <div className="contents wrap-anywhere">
      <Dialog title={title} text={text} cancelLabel="Cancel" onCancel={onClose}>
        <form ref={form} onSubmit={submit} className="flex min-w-0 flex-col gap-5">
          {children}
          {error && <Notice tone="error">{error}</Notice>}
          <Button type="submit" tone={tone} size="large" disabled={busy}>
            {submitLabel}
          </Button>
        </form>
      </Dialog>
    </div>
  )
}

interface NewServiceDialogProps {
  change: ChangeServices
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

interface RenameDialogProps {
  service: Service
  change: ChangeServices
  onClose: () => void
}

export function RenameDialog({ service, change, onClose }: RenameDialogProps): ReactElement {
  const [name, setName] = useState(service.name)
  const [problems, setProblems] = useState<FieldProblems>({})

  function rename(): Promise<void> | undefined {
    const { data: edit, error } = ServiceEdit.safeParse({ name })
    setProblems(fieldProblems(error))
    return edit && change((api) => api.edit(service.id, edit))
  }

  return (
    <ActionDialog
      title="Rename service"
      text="Its tokens stay the same, and nobody is disconnected."
      submitLabel="Save name"
      onSubmit={rename}
      onClose={onClose}
    >
      <Field
        label="Name"
        error={problems.name}
        autoComplete="off"
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
    </ActionDialog>
  )
}

/** What is wrong with each field, by its name, as a sentence. */
type FieldProblems = Partial<Record<string, string>>

function fieldProblems(error: ZodError | undefined): FieldProblems {
  const problems: FieldProblems = {}
  for (const { path, message } of error?.issues ?? []) {
    problems[String(path[0])] ??= `${message.charAt(0).toUpperCase()}${message.slice(1)}.`
  }
  return problems
}
