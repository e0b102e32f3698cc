import { useCallback, useEffect, useRef, useState } from 'react'
import type { Overview } from '@/lib/protocol/admin'
import { errorMessage } from '@/lib/protocol/problem'
import { NotSignedIn, type AdminApi } from './api'

const POLL_MS = 1500

/** Makes a change, and settles once the page shows the outcome. */
export type ChangeServices = (work: (api: AdminApi) => Promise<void>) => Promise<void>

interface LiveOverview {
  /** The latest that the server gave. */
  overview: Overview | undefined
  /** Why it may be out of date. */
  outage: string | undefined
  change: ChangeServices
}

export function useOverview(api: AdminApi, onExpired: () => void): LiveOverview {
  const [overview, setOverview] = useState<Overview>()
  const [outage, setOutage] = useState<string>()
  const turns = useRef({ asked: 0, heard: 0 })

  const refresh = useCallback(async () => {
    const turn = ++turns.current.asked
    const reply = await api.overview().then(
      (overview) => ({ overview }),
      (error: unknown) => ({ error }),
    )
    // A slow poll must not undo what a later one has shown.
    if (turn < turns.current.heard) return
    turns.current.heard = turn

    if ('overview' in reply) {
      setOverview(reply.overview)
      setOutage(undefined)
    } else if (reply.error instanceof NotSignedIn) {
      onExpired()
    } else {
      setOutage(errorMessage(reply.error))
    }
  }, [api, onExpired])

  useEffect(() => {
    const count = turns.current
    let polling = true
    let timer: ReturnType<typeof setTimeout>
    async function poll(): Promise<void> {
      await refresh()
      if (polling) timer = setTimeout(() => void poll(), POLL_MS)
    }
    void poll()

    return () => {
      polling = false
      clearTimeout(timer)
      // Replies still on their way belong to a login that the page has left.
      count.heard = ++count.asked
    }
  }, [refresh])

  const change: ChangeServices = (work) => work(api).finally(refresh)
  return { overview, outage, change }
}

interface AdminAttempt {
  busy: boolean
  error: string | undefined
  /** Does nothing while an earlier run is under way. */
  run: (work: () => Promise<void>) => void
  dismiss: () => void
}

/** Something asked of the server: whether it is under way, and why it failed. */
export function useAttempt(): AdminAttempt {
  const [busy, setBusy] = useState(false)
  const [error, setError] = useState<string>()
  const dismiss = (): void => setError(undefined)

  function run(work: () => Promise<void>): void {
    if (busy) return
    setBusy(true)
    dismiss()
    work()
      .catch((failure: unknown) => setError(errorMessage(failure)))
      .finally(() => setBusy(false))
  }

  return { busy, error, run, dismiss }
}
