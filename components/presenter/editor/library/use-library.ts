import { useEffect, useState, type RefObject } from 'react'
import type { ShowApi } from '@/components/presenter/editor/show-api'
import { errorMessage } from '@/lib/protocol/problem'
import type { ShowSummary } from '@/lib/protocol/show-library'

const POLL_MS = 2000

export interface Listing {
  shows: ShowSummary[] | undefined
  error: string
  reload: () => void
}

/** The shows on the server, kept current for as long as `view` is in sight. */
export function useLibrary(api: ShowApi, view: RefObject<HTMLElement | null>): Listing {
  const [shows, setShows] = useState<ShowSummary[]>()
  const [error, setError] = useState('')
  const [reloads, setReloads] = useState(0)

  useEffect(() => {
    let wanted = true
    let timer: ReturnType<typeof setTimeout> | undefined

    async function poll(): Promise<void> {
      const isInSight = view.current?.offsetParent && !document.hidden
      const result = isInSight ? await api.list().catch(errorMessage) : undefined
      if (!wanted) return
      if (Array.isArray(result)) setShows(result)
      if (result) setError(typeof result === 'string' ? result : '')
      timer = setTimeout(() => void poll(), POLL_MS)
    }

    void poll()
    return () => {
      wanted = false
      clearTimeout(timer)
    }
  }, [api, view, reloads])

  return { shows, error, reload: () => setReloads((count) => count + 1) }
}
