import { useEffect, useState } from 'react'
import { StatusResponse } from '@/lib/protocol/twin'
import type { Presenter } from './use-presenter'

const POLL_MS = 2000
/** After this many without a reply the host is left in peace, until it answers one after all. */
const UNANSWERED_ALLOWED = 3

/** All that is needed from the reply, so that any host's will do. */
const FrameRate = StatusResponse.pick({ type: true, fps: true })

/** Frames a second, `'silent'` if the dome has stopped saying, or `null` if it never has. */
export type DomeHealth = number | 'silent' | null

export function useDomeHealth({ status, show, send, listen }: Presenter): DomeHealth {
  const [health, setHealth] = useState<DomeHealth>(null)
  const reachable = status.state === 'connected' && show?.hostConnected === true

  useEffect(() => {
    if (!reachable) return
    let unanswered = 0

    function poll(): void {
      if (document.visibilityState !== 'visible') return
      if (unanswered++ < UNANSWERED_ALLOWED) send({ type: 'StatusRequest' })
      else setHealth((health) => (health === null ? null : 'silent'))
    }

    const stopListening = listen((message) => {
      const reply = FrameRate.safeParse(message).data
      if (!reply) return
      unanswered = 0
      setHealth(reply.fps)
    })
    const poller = setInterval(poll, POLL_MS)
    poll()
    return () => {
      clearInterval(poller)
      stopListening()
      setHealth(null)
    }
  }, [reachable, send, listen])

  return health
}
