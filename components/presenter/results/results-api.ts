import { fetchWithToken } from '@/components/presenter/use-fetched'
import {
  RESULT_ROUTES,
  type Audience,
  type ExportName,
  type Retention,
} from '@/lib/protocol/results'

/** Long enough for any browser to have begun saving. */
const SAVE_MS = 60_000

export const audienceRoute = ({ id }: Audience): string => RESULT_ROUTES.audience + id

export const dateOf = ({ startedAt }: Audience): string =>
  new Date(startedAt).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' })

export async function download(
  token: string,
  audience: Audience,
  name: ExportName,
  decimalComma: boolean,
): Promise<void> {
  const query = new URLSearchParams(navigator.languages.map((tag) => ['language', tag]))
  query.set('decimal', decimalComma ? 'comma' : 'point')
  const response = await fetchWithToken(`${audienceRoute(audience)}/${name}?${query}`, token)
  const link = document.createElement('a')
  link.href = URL.createObjectURL(await response.blob())
  link.download = /"(.+)"/.exec(response.headers.get('content-disposition') ?? '')?.[1] ?? name
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), SAVE_MS)
}

/** Deletes what is past the limit, by the server's date as it is now. */
export function saveRetention(token: string, retention: Retention): Promise<unknown> {
  const body = JSON.stringify(retention)
  return fetchWithToken(RESULT_ROUTES.retention, token, {}, { method: 'PUT', body })
}

/** Runs a request, shows its error if it fails, and otherwise reloads the list. */
export type RunRequest = (request: () => Promise<unknown>) => void
