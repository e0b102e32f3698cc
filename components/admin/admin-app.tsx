'use client'

import { useCallback, useMemo, useState, type ReactElement } from 'react'
import { useHydrated } from '@/components/ui/use-hydrated'
import { AdminApi } from './api'
import { Dashboard } from './dashboard'
import { recallKey, rememberKey } from './login-key'
import { SignIn } from './sign-in'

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
