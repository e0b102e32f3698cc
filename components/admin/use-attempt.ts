import { useState } from 'react'
import { errorMessage } from '@/lib/protocol/problem'

export interface Attempt {
  busy: boolean
  error: string | undefined
  /** Does nothing while an earlier run is under way. */
  run: (work: () => Promise<void>) => void
  dismiss: () => void
}

/** Something asked of the server: whether it is under way, and why it failed. */
export function useAttempt(): Attempt {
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
