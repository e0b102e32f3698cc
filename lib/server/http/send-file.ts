import send from 'send'
import { isMissing } from '@/lib/protocol/system-error'
import { HttpError, type Exchange } from './exchange'

export const NO_FILE = new HttpError(404, 'There is no such file')

/** Answers ranges and conditions. `path` is as in a URL, and cannot lead out of `root`. */
export function sendFile(
  { request, response }: Exchange,
  root: string,
  path: string,
  headers: Record<string, string> = { 'cache-control': 'private, no-cache' },
): Promise<void> {
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, value)
  return new Promise((resolve, reject) => {
    function fail(error: Error & { status?: number }): void {
      const { status = 500 } = error
      if (status === 404 || isMissing(error)) reject(NO_FILE)
      else reject(status < 500 ? new HttpError(status, 'Cannot send that') : error)
    }
    response.once('close', resolve)
    send(request, path, { root, index: false, cacheControl: false })
      .on('error', fail)
      .on('directory', () => reject(NO_FILE))
      .pipe(response)
  })
}
