'use client'

import {
  Fragment,
  useCallback,
  useEffect,
  useState,
  type ReactElement,
  type ReactNode,
  type SubmitEvent,
} from 'react'
import { INVALID_TOKEN, Kick } from '@/lib/protocol/relay'
import type { TokenRole } from '@/lib/protocol/service'
import { Button } from './button'
import { Field } from './field'
import { Wordmark } from './mark'
import { readStored, writeStored } from './storage'

interface TokenGateProps {
  role: TokenRole
  /** `reject` forgets the token and asks again. Give it the relay's reason, or a sentence. */
  children: (token: string, reject: (reason: string) => void) => ReactNode
}

type TokenState = { token: string } | { token: null; rejection?: string }

/** Gets a token from the link, from storage or from the user, and then shows its children. */
export function TokenGate({ role, children }: TokenGateProps): ReactElement | null {
  const [gate, setGate] = useState<TokenState>()
  const storageKey = `token.${role}`

  useEffect(() => {
    const findToken = (): void => {
      const linked = tokenInLink(location.hash)
      if (linked !== null) {
        writeStored(storageKey, linked)
        history.replaceState(history.state, '', location.pathname + location.search)
      }
      setGate({ token: readStored(storageKey) })
    }
    findToken()
    window.addEventListener('hashchange', findToken)
    return () => window.removeEventListener('hashchange', findToken)
  }, [storageKey])

  const reject = useCallback(
    (rejection: string) => {
      writeStored(storageKey, null)
      setGate({ token: null, rejection })
    },
    [storageKey],
  )

  function accept(token: string): void {
    writeStored(storageKey, token)
    setGate({ token })
  }

  if (!gate) return null
  if (gate.token === null) {
    return <TokenForm role={role} rejection={gate.rejection} onToken={accept} />
  }
  return <Fragment key={gate.token}>{children(gate.token, reject)}</Fragment>
}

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

function TokenForm({ role, rejection, onToken }: TokenFormProps): ReactElement {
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

/** Finds the token in a link such as `/dome#token=abc`, or in its fragment alone. */
export function tokenInLink(link: string): string | null {
  // Not URLSearchParams, which would turn a token's "+" into a space.
  const encoded = /#(?:.*&)?token=([^&]+)/.exec(link)?.[1]
  if (encoded === undefined) return null
  try {
    return decodeURIComponent(encoded)
  } catch {
    return encoded
  }
}
