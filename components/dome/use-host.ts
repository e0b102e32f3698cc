import { useEffect, useState } from 'react'
import { useConnection, type LiveConnection } from '@/components/ui/use-connection'
import type { ConnectionStatus } from '@/lib/client/connection'
import { Kick } from '@/lib/protocol/relay'
import { HostShowState } from '@/lib/protocol/show-state'
import type { Stage } from '@/lib/render/stage'
import { TwinHost } from '@/lib/render/twin-host'

const TOKEN_IS_GONE: readonly string[] = [Kick.tokenRotated, Kick.serviceRemoved]

/** Connects as the host, and passes what arrives on to the stage. */
export function useHost(
  stage: Stage,
  token: string,
  reject: (reason: string) => void,
): LiveConnection {
  const [host] = useState(() => new TwinHost(stage))
  const connection = useConnection({ token, resume: true }, (message) => {
    // Only the director's own messages come without a sender's role.
    const show = message.role === undefined && HostShowState.safeParse(message).data
    if (show) stage.showAudience(show)
    else host.receive(message)
  })

  const { status, send } = connection
  useEffect(() => host.replyWith(send), [host, send])

  useEffect(() => {
    const rejection = rejectionIn(status)
    if (rejection !== undefined) return reject(rejection)
    if (status.state !== 'connected') return

    stage.load()
    void stage.isOutdated().then((outdated) => outdated && location.reload())
  }, [stage, status, reject])

  return connection
}

function rejectionIn(status: ConnectionStatus): string | undefined {
  if (status.state === 'refused') return status.reason
  if (status.state === 'kicked' && TOKEN_IS_GONE.includes(status.reason)) return status.reason
  if (status.state === 'connected' && status.role !== 'host') {
    return `That token is for a ${status.role}. The dome needs the host token.`
  }
}
