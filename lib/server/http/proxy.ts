import type { IncomingMessage } from 'node:http'
import { isIP } from 'node:net'
import { TLSSocket } from 'node:tls'

/** Each proxy adds the address it saw, so only the last few entries are not the peer's own words. */
export function peerAddress(request: IncomingMessage, trustedProxies: number): string {
  const direct = request.socket.remoteAddress ?? 'unknown'
  if (trustedProxies === 0) return direct
  const forwarded = headerList(request, 'x-forwarded-for')
  const entry = forwarded.at(-Math.min(trustedProxies, forwarded.length)) ?? ''
  // Some proxies add the port, which would make every connection a new address.
  const address = entry.replace(/^([\d.]+):\d+$|^\[(.*)\](?::\d+)?$/, '$1$2')
  return isIP(address) ? address : direct
}

export function isSecure(request: IncomingMessage, trustedProxies: number): boolean {
  if (request.socket instanceof TLSSocket) return true
  return trustedProxies > 0 && headerList(request, 'x-forwarded-proto')[0] === 'https'
}

function headerList({ headers }: IncomingMessage, name: string): string[] {
  return String(headers[name] ?? '')
    .split(',')
    .map((entry) => entry.trim())
}
