import type { IncomingMessage } from 'node:http'
import { HttpError } from '@/lib/server/http/exchange'

/** Refuses what a browser sends for another site's page. Other programs name no origin. */
export function requireSameOrigin(request: IncomingMessage, publicOrigin: string): void {
  if (isSameOrigin(request, publicOrigin)) return
  throw new HttpError(
    403,
    'This request came from another site. Behind a proxy, give its address to --public-url.',
  )
}

function isSameOrigin({ headers }: IncomingMessage, publicOrigin: string): boolean {
  // The browser's own verdict, which no proxy confuses. It is not sent over plain http.
  const site = headers['sec-fetch-site']
  if (site !== undefined) return site === 'same-origin' || site === 'none'

  const { origin } = headers
  if (origin === undefined || origin === publicOrigin) return true
  // A page can set neither of these headers, so they need no trusted proxy.
  const hosts = [headers.host, headers['x-forwarded-host']]
  return URL.canParse(origin) && hosts.includes(new URL(origin).host)
}
