import { useEffect, useState } from 'react'
import type { LiveConnection } from '@/components/ui/use-connection'
import { useTokenConnection, type Pass } from '@/components/ui/use-token-connection'
import { DIRECTOR_USER } from '@/lib/protocol/directed-room'
import { HostShowState, ShowReactions } from '@/lib/protocol/show-state'
import { GuideHost } from '@/lib/render/guide/guide-host'
import type { Stage } from '@/lib/render/stage'
import { TwinHost } from '@/lib/render/twin-host'

/** Connects as the host, and passes what arrives on to the stage. */
export function useHost(stage: Stage, pass: Pass): LiveConnection {
  const [host] = useState(() => new TwinHost(stage))
  const [hasDirector, setHasDirector] = useState(false)
  const [guide] = useState(() => new GuideHost(stage))
  const connection = useTokenConnection('host', pass, (message) => {
    // Only the director's own messages come without a sender's role.
    const show = message.role === undefined && HostShowState.safeParse(message).data
    const reactions = message.role === undefined && ShowReactions.safeParse(message).data
    if (message.role === undefined) guide.receive(message)
    if (show) setHasDirector(true)
    if (show) stage.showAudience(show)
    else if (reactions) stage.showReactions(reactions.counts)
    else host.receive(message)
  })

  const { status, send } = connection
  useEffect(() => host.replyWith(send), [host, send])
  useEffect(() => guide.replyWith(send), [guide, send])

  // To the director alone, since clients count on one reply to each request.
  useEffect(() => {
    if (hasDirector)
      return stage.afterthoughts.add((news) => send({ ...news, user: DIRECTOR_USER }))
  }, [stage, send, hasDirector])

  useEffect(() => {
    if (status.state === 'connected') stage.followCity()
  }, [stage, status.state])

  return connection
}
