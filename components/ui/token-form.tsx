import { useState, type ReactElement, type SubmitEvent } from 'react'
import { INVALID_TOKEN, Kick } from '@/lib/protocol/relay'
import type { TokenRole } from '@/lib/protocol/service'
import { Button } from './button'
import { Field } from './field'
import { Wordmark } from './mark'
import { tokenInLink } from './token-link'

const WORDING = {
  host: { title: 'Connect the dome', label: 'Host token', link: 'dome link' },
  client: { title: 'Present the show', label: 'Client token', link: 'presenter link' },
}

const EXPLANATIONS = new Map([
  [INVALID_TOKEN, 'The server does not know that token. Check it and try again.'],
  [Kick.tokenRotated, 'That token has been replaced. Enter the new one.'],
  [Kick.serviceRemoved, 'The service that this token belonged to has been removed.'],
  ['', 'The server refused that token.'],
])

interface TokenFormProps {
  role: TokenRole
  rejection?: string
  onToken: (token: string) => void
}

export function TokenForm({ role, rejection, onToken }: TokenFormProps): ReactElement {
  const [typed, setTyped] = useState('')
  const { title, label, link } = WORDING[role]

  function submit(event: SubmitEvent): void {
    event.preventDefault()
    const entry = typed.trim()
    if (entry) onToken(tokenInLink(entry) ?? entry)
  }

  return (
    <main className="grid min-h-dvh place-items-center horizon p-6">
      <form onSubmit={submit} className="flex w-full max-w-sm animate-rise flex-col gap-6">
        <Wordmark />
        <div>
          <h1 className="font-display text-3xl font-medium">{title}</h1>
          <p className="mt-2 text-muted">
            Open the {link} that the server printed when it started, or paste that link or its token
            here.
          </p>
        </div>
        <Field
          label={label}
          error={rejection === undefined ? undefined : (EXPLANATIONS.get(rejection) ?? rejection)}
          type="password"
          autoComplete="off"
          autoFocus
          required
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        <Button type="submit" tone="primary" size="large">
          Connect
        </Button>
      </form>
    </main>
  )
}
