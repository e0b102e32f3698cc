'use client'

import { Fragment, useCallback, useEffect, useState } from 'react'
import type { ReactElement, ReactNode } from 'react'
import type { TokenRole } from '@/lib/protocol/service'
import { readStored, writeStored } from './storage'
import { TokenForm } from './token-form'
import { tokenInLink } from './token-link'

interface TokenGateProps {
  role: TokenRole
  /** `reject` forgets the token and asks again. Give it the relay's reason, or a sentence. */
  children: (token: string, reject: (reason: string) => void) => ReactNode
}

type Gate = { token: string } | { token: null; rejection?: string }

/** Gets a token from the link, from storage or from the user, and then shows its children. */
export function TokenGate({ role, children }: TokenGateProps): ReactElement | null {
  const [gate, setGate] = useState<Gate>()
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
