import { parseJson } from '@/lib/protocol/json'

interface FormSending {
  token: string
  signal: AbortSignal
  /** How much has gone, from 0 to 1. */
  onProgress: (share: number) => void
}

/** Gives the server's answer, or one like it with an `error` where there was none. */
export function sendForm(
  url: string,
  form: FormData,
  { token, signal, onProgress }: FormSending,
): Promise<unknown> {
  return new Promise((resolve) => {
    // Only XMLHttpRequest tells how much of a body has gone.
    const request = new XMLHttpRequest()
    const abort = (): void => request.abort()
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total)
    request.onloadend = () => {
      signal.removeEventListener('abort', abort)
      const error =
        request.status === 0
          ? 'The file could not be read, or the connection was lost.'
          : `The server answered with status ${request.status}.`
      resolve(parseJson(request.responseText) ?? { error })
    }
    signal.addEventListener('abort', abort)
    request.open('POST', url)
    request.setRequestHeader('Authorization', `Bearer ${token}`)
    request.send(form)
  })
}
