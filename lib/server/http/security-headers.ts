import type { ServerResponse } from 'node:http'

const PLAIN_HOST = /^[\w.:[\]-]+$/

/**
 * Keeps pages from loading anything from another origin. There is no Strict-Transport-Security:
 * it would lock phones out of a venue that has to fall back to plain http.
 */
export function setSecurityHeaders(response: ServerResponse, development: boolean): void {
  const { host = '' } = response.req.headers
  // Older Safari does not count a page's own WebSocket as 'self'.
  const sockets = PLAIN_HOST.test(host) ? ` ws://${host} wss://${host}` : ''
  const policy = [
    "default-src 'self'",
    // Prerendered pages start from inline scripts, and React's development build uses eval.
    `script-src 'self' 'unsafe-inline'${development ? " 'unsafe-eval'" : ''}`,
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' blob: data:",
    "media-src 'self' blob:",
    "font-src 'self' data:",
    `connect-src 'self' blob: data:${sockets}`,
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'self'",
  ]
  response.setHeader('content-security-policy', policy.join('; '))
  response.setHeader('x-content-type-options', 'nosniff')
  response.setHeader('x-frame-options', 'SAMEORIGIN')
  response.setHeader('referrer-policy', 'no-referrer')
  response.setHeader('permissions-policy', 'camera=(), geolocation=()')
}
