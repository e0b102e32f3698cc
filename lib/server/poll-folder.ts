import type { Logger } from 'pino'
import { errorMessage } from '@/lib/protocol/problem'

/** Polled, because file events do not cross network drives and container mounts. */
const FOLDER_POLL_MS = 1000
/** A crowded folder is polled less often, so that it costs no more. */
const POLL_MS_A_FILE = 2

interface PolledFolder {
  readonly fileCount: number
  refresh(): Promise<void>
}

/** Follows changes made by hand for as long as a server runs. Returns a function that stops it. */
export function pollFolder(name: string, folder: PolledFolder, log: Logger): () => void {
  let reported = ''
  function report(error: unknown): void {
    if (errorMessage(error) !== reported) log.warn({ err: error }, `the ${name} folder failed`)
    reported = errorMessage(error)
  }

  let timer: NodeJS.Timeout | undefined
  let isStopped = false
  function pollLater(): void {
    if (isStopped) return
    timer = setTimeout(
      () =>
        void folder
          .refresh()
          .then(() => (reported = ''), report)
          .finally(pollLater),
      Math.max(FOLDER_POLL_MS, folder.fileCount * POLL_MS_A_FILE),
    )
  }
  pollLater()
  return () => {
    isStopped = true
    clearTimeout(timer)
  }
}
