'use client'

import { useCallback, useMemo, useState, type ReactElement, type SubmitEvent } from 'react'
import { Button } from '@/components/ui/button'
import { Field } from '@/components/ui/field'
import { Wordmark } from '@/components/ui/mark'
import { Notice } from '@/components/ui/notice'
import { useHydrated } from '@/components/ui/use-hydrated'
import { AdminApi, signIn } from './api'
import { Dashboard } from './dashboard'
import { useAttempt } from './use-api'

export function AdminApp(): ReactElement | null {
  return useHydrated() ? <LoginGate /> : null
}

function LoginGate(): ReactElement {
  const [{ key, expired }, setLogin] = useState(() => ({ key: recallKey(), expired: false }))
  const api = useMemo(() => (key === null ? null : new AdminApi(key)), [key])

  const changeKey = useCallback((next: string | null, expired = false) => {
    rememberKey(next)
    setLogin({ key: next, expired })
  }, [])
  const expire = useCallback(() => changeKey(null, true), [changeKey])

  if (!api) return <SignIn expired={expired} onKey={changeKey} />

  function signOut(): void {
    // If the server cannot be told, the key is gone all the same: only this tab had it.
    api?.signOut().catch(() => {})
    changeKey(null)
  }

  return <Dashboard api={api} onExpired={expire} onSignOut={signOut} />
}

interface SignInProps {
  /** The server ended the last login. */
  expired: boolean
  onKey: (key: string) => void
}

function SignIn({ expired, onKey }: SignInProps): ReactElement {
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

/** Kept for one tab, so that closing it on a shared computer leaves nobody signed in. */
const NAME = 'kupol.admin-login'

function recallKey(): string | null {
  try {
    return sessionStorage.getItem(NAME)
  } catch {
    return null
  }
}

function rememberKey(key: string | null): void {
  try {
    if (key === null) sessionStorage.removeItem(NAME)
    else sessionStorage.setItem(NAME, key)
  } catch {
    // Without storage, the login lasts until the page is reloaded.
  }
}
