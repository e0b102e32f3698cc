import { useState, type ReactElement, type SubmitEvent } from 'react'
import { Button } from '@/components/ui/button'
import { Field } from '@/components/ui/field'
import { Wordmark } from '@/components/ui/mark'
import { Notice } from '@/components/ui/notice'
import { signIn } from './api'
import { useAttempt } from './use-attempt'

interface SignInProps {
  /** The server ended the last login. */
  expired: boolean
  onKey: (key: string) => void
}

export function SignIn({ expired, onKey }: SignInProps): ReactElement {
  const [password, setPassword] = useState('')
  const { busy, error, run } = useAttempt()

  function submit(event: SubmitEvent): void {
    event.preventDefault()
    run(async () => onKey(await signIn(password)))
  }

  return (
    <main className="grid min-h-dvh place-items-center horizon p-6">
      <form onSubmit={submit} className="flex w-full max-w-sm animate-rise flex-col gap-6">
        <Wordmark />
        <div>
          <h1 className="font-display text-3xl font-medium">Manage services</h1>
          <p className="mt-2 text-muted">
            Enter the admin password that the server printed the first time it started.
          </p>
        </div>
        {expired && <Notice tone="warning">Your login has ended. Sign in again.</Notice>}
        <Field
          label="Password"
          error={error}
          type="password"
          autoComplete="current-password"
          autoFocus
          required
          value={password}
          onChange={(event) => setPassword(event.target.value)}
        />
        <Button type="submit" tone="primary" size="large" disabled={busy}>
          Sign in
        </Button>
        <p className="text-sm/6 text-muted">
          Lost it? Make a new one on the server’s computer:
          <code className="block text-ink">kupol admin reset-password</code>
        </p>
      </form>
    </main>
  )
}
