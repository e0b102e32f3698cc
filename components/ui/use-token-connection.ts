import { useEffect } from 'react'
import type { ConnectionStatus } from '@/lib/client/connection'
import type { JsonObject } from '@/lib/protocol/json'
import { Kick, type Greeting } from '@/lib/protocol/relay'
import type { TokenRole } from '@/lib/protocol/service'
import { useConnection, type LiveConnection } from './use-connection'

const TOKEN_IS_GONE: readonly string[] = [Kick.tokenRotated, Kick.serviceRemoved]

/** What a `TokenGate` hands to the page behind it. */
export interface Pass {
  token: string
  /** Forgets the token and asks again. Give it the relay's reason. */
  reject: (reason: string) => void
}

/** Connects with a token that must be for this role, and hands it back if it is of no use. */
export function useTokenConnection(
  role: TokenRole,
  { token, reject }: Pass,
  onMessage: (message: JsonObject) => void,
  more?: Partial<Greeting>,
): LiveConnection {
  const connection = useConnection({ token, expectRole: role, resume: false, ...more }, onMessage)

  const rejection = rejectionIn(connection.status)
  useEffect(() => {
    if (rejection !== undefined) reject(rejection)
  }, [rejection, reject])

  return connection
}

function rejectionIn(status: ConnectionStatus): string | undefined {
  if (status.state === 'refused') return status.reason
  if (status.state === 'kicked' && TOKEN_IS_GONE.includes(status.reason)) return status.reason
}
