import pino from 'pino'
import { adminRoute } from '@/lib/server/admin/admin-route'
import { hashPassword } from '@/lib/server/admin/password'
import { startHub } from '@/lib/server/testing/test-hub'

export const PASSWORD = 'correct-hörse'
export const PUBLIC_ORIGIN = 'https://dome.example.org'

const LITTLE_EFFORT = { N: 16, r: 1, p: 1 }

/** A hub with the admin route, a frozen clock, and a password that is quick to check. */
export async function startAdmin(options = {}) {
  const routes = ({ hub, installation, clock, logs }) => [
    adminRoute({
      hub,
      installation,
      log: pino({}, { write: (line) => logs.push(JSON.parse(line)) }),
      date: () => clock.ms,
      publicOrigin: () => PUBLIC_ORIGIN,
    }),
  ]
  const server = await startHub({ ...options, routes, frozenClock: true })
  server.installation.settings.write('admin_password', await hashPassword(PASSWORD, LITTLE_EFFORT))

  /** `line` is such as "GET overview". A body that is a string is sent as it is. */
  async function call(line, { body, key, headers } = {}) {
    const [method, path] = line.split(' ')
    const response = await fetch(`${server.origin}/api/admin/${path}`, {
      method,
      body: typeof body === 'string' ? body : JSON.stringify(body),
      headers: {
        'content-type': 'application/json',
        ...(key && { authorization: `Bearer ${key}` }),
        ...headers,
      },
    })
    return { status: response.status, headers: response.headers, body: await response.json() }
  }

  const tryPassword = (password, headers) => call('POST login', { body: { password }, headers })

  /** Returns a `call` that carries the login's key. */
  async function signIn(password = PASSWORD) {
    const { key } = (await tryPassword(password)).body
    return Object.assign((line, body, headers) => call(line, { body, key, headers }), { key })
  }

  return { server, call, tryPassword, signIn }
}
