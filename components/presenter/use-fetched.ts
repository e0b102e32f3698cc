import { useEffect, useState } from 'react'
import type { ZodType } from 'zod'
import type { ZodMiniType } from 'zod/mini'
import { ApiError } from '@/lib/protocol/content'
import { parseJson } from '@/lib/protocol/json'
import { errorMessage } from '@/lib/protocol/problem'
import type { Presenter } from './use-presenter'

export interface Fetched<Data> {
  data?: Data
  error?: string
  /** Its first answer is on its way. */
  isLoading?: boolean
}

/** One stalled download must not hold back those that wait behind it. */
const TIMEOUT_MS = 60_000

/** Rejects with the server's own explanation. */
export async function fetchWithToken(
  url: string,
  token: string,
  headers: Record<string, string> = {},
  change: Pick<RequestInit, 'method' | 'body'> = {},
): Promise<Response> {
  const response = await fetch(url, {
    ...change,
    headers: { ...headers, Authorization: `Bearer ${token}` },
    signal: AbortSignal.timeout(TIMEOUT_MS),
  })
  if (response.ok) return response
  const body = ApiError.safeParse(parseJson(await response.text())).data
  throw new Error(body?.error ?? `The server answered with status ${response.status}`)
}

/** Fetches on mounting, after each outage or change of city, and when `revision` changes. */
export function useFetched<Data>(
  { token, status, show }: Presenter,
  url: string,
  schema: ZodType<Data> | ZodMiniType<Data>,
  revision = '',
): Fetched<Data> {
  const [fetched, setFetched] = useState<Fetched<Data>>({})
  const city = show?.city
  const online = status.state === 'connected'

  useEffect(() => {
    if (!online) return
    let wanted = true
    void fetchWithToken(url, token)
      .then(async (response) => ({ data: schema.parse(await response.json()) }))
      .catch((error: unknown) => ({ error: errorMessage(error) }))
      .then((result) => wanted && setFetched(result))
    return () => {
      wanted = false
    }
  }, [online, url, token, schema, revision, city])

  return { ...fetched, isLoading: online && !('data' in fetched || 'error' in fetched) }
}

/** An address for a picture that needs a token, once it has come. */
export function usePicture(url: string | undefined, token: string): string | undefined {
  const [address, setAddress] = useState<string>()
  useEffect(() => {
    if (!url) return
    const loading = fetchWithToken(url, token)
      .then(async (response) => URL.createObjectURL(await response.blob()))
      .catch(() => undefined)
    void loading.then(setAddress)
    return () => void loading.then((made) => made && URL.revokeObjectURL(made))
  }, [url, token])
  return address
}
