import { describe, expect, it } from 'vitest'
import { Database } from '@/lib/server/storage/database'
import { SqliteSettings } from '@/lib/server/storage/sqlite-installation'
import { setPassword } from './password'
import { PASSWORD, PUBLIC_ORIGIN, startAdmin } from './testing/test-admin'

const HOUR_MS = 3_600_000
const GUARDED = [
  ['GET overview'],
  ['DELETE login'],
  ['POST services', { name: 'new' }],
  ['PATCH services/ID', { name: 'renamed' }],
  ['POST services/ID/rotate', { role: 'host' }],
  ['DELETE services/ID'],
]

const from = (address) => ({ 'x-forwarded-for': address })

async function countStatuses(count, attempt) {
  const replies = await Promise.all(Array.from({ length: count }, (_, index) => attempt(index)))
  const counts = {}
  for (const { status } of replies) counts[status] = (counts[status] ?? 0) + 1
  return counts
}

/** As the command does it: over a connection of its own. */
async function resetPassword(server, password) {
  const database = new Database(server.path)
  await setPassword(new SqliteSettings(database), password)
  database.close()
}

describe('signing in', () => {
  it('gives a key for the right password alone, and sets no cookie', async () => {
    const { call, tryPassword } = await startAdmin()
    for (const wrong of ['', 'wrong', 'show-host', PASSWORD.toUpperCase()]) {
      const { status, body } = await tryPassword(wrong)
      expect([status, body]).toEqual([401, { error: 'That is not the password.' }])
    }
    const { body, headers } = await tryPassword(PASSWORD)
    expect(headers.get('set-cookie')).toBeNull()
    expect(headers.get('cache-control')).toBe('no-store')
    expect((await call('GET overview', { key: body.key })).status).toBe(200)
  })

  it('overlooks pasted space and decomposed accents', async () => {
    const { tryPassword } = await startAdmin()
    expect((await tryPassword(` ${PASSWORD.normalize('NFD')}\n`)).status).toBe(200)
  })

  it.each(GUARDED)('is needed for %s', async (line, body) => {
    const { server, call, signIn } = await startAdmin()
    const before = server.hub.services.list()
    const admin = await signIn()
    const route = line.replace('ID', before[0].id)

    for (const key of [undefined, 'made-up', 'plain-host', 'plain-client', 'A'.repeat(43)]) {
      const reply = await call(route, { body, key })
      expect([reply.status, reply.body]).toEqual([401, { error: 'This needs an admin login.' }])
    }
    const misplaced = { body, headers: { cookie: `key=${admin.key}` } }
    expect((await call(`${route}?key=${admin.key}`, misplaced)).status).toBe(401)
    expect(server.hub.services.list()).toEqual(before)
    expect((await admin(route, body)).status).toBe(200)
  })

  it('opens no socket', async () => {
    const { server, signIn } = await startAdmin()
    const { key } = await signIn()
    const headers = { authorization: `Bearer ${key}`, cookie: `key=${key}` }
    expect((await server.refusal({ token: key }, { headers })).message).toBe('Invalid token')
  })
})

describe('a login', () => {
  it('ends on signing out, and leaves the others', async () => {
    const { signIn } = await startAdmin()
    const [leaving, staying] = [await signIn(), await signIn()]
    await leaving('DELETE login')
    expect((await leaving('GET overview')).status).toBe(401)
    expect((await staying('GET overview')).status).toBe(200)
  })

  it('ends after twelve hours, however much it is used', async () => {
    const { server, signIn } = await startAdmin()
    const admin = await signIn()
    server.clock.ms = 12 * HOUR_MS - 1
    expect((await admin('GET overview')).status).toBe(200)
    server.clock.ms += 1
    expect((await admin('GET overview')).status).toBe(401)
  })

  it('ends when a hundred newer ones are open', async () => {
    const { signIn, tryPassword } = await startAdmin()
    const [oldest, next] = [await signIn(), await signIn()]
    expect(await countStatuses(99, () => tryPassword(PASSWORD))).toEqual({ 200: 99 })
    expect((await oldest('GET overview')).status).toBe(401)
    expect((await next('GET overview')).status).toBe(200)
  })

  it.each(['another password', PASSWORD])('ends on a reset to %j', async (password) => {
    const { server, signIn, tryPassword } = await startAdmin()
    const admin = await signIn()
    await resetPassword(server, password)
    expect((await admin('GET overview')).status).toBe(401)
    expect((await tryPassword(password)).status).toBe(200)
  })
})

describe('the throttle', () => {
  it('allows an address ten guesses, even all at once, then one in 30 seconds', async () => {
    const { server, tryPassword } = await startAdmin()
    expect(await countStatuses(40, () => tryPassword('wrong'))).toEqual({ 401: 10, 429: 30 })

    server.clock.ms += 29_000
    const held = await tryPassword(PASSWORD)
    expect([held.status, held.headers.get('retry-after')]).toEqual([429, '30'])
    server.clock.ms += 1001
    expect((await tryPassword(PASSWORD)).status).toBe(200)
    expect(await countStatuses(3, () => tryPassword('wrong'))).toEqual({ 401: 1, 429: 2 })
  })

  it('believes no forwarded address without a trusted proxy', async () => {
    const { tryPassword } = await startAdmin()
    const guess = (index) => tryPassword('wrong', from(`192.0.2.${index}`))
    expect(await countStatuses(12, guess)).toEqual({ 401: 10, 429: 2 })
  })

  it('lets one guesser lock out nobody else', async () => {
    const { tryPassword } = await startAdmin({ trustedProxies: 1 })
    await countStatuses(60, () => tryPassword('wrong', from('192.0.2.1')))
    expect((await tryPassword(PASSWORD, from('192.0.2.1'))).status).toBe(429)
    expect((await tryPassword(PASSWORD, from('192.0.2.2'))).status).toBe(200)
  })

  it('allows fifty guesses overall, and holds up no login that is open', async () => {
    const { server, tryPassword, signIn } = await startAdmin({ trustedProxies: 1 })
    const admin = await signIn()
    const guess = (index) => tryPassword('wrong', from(`192.0.2.${index}`))
    expect(await countStatuses(60, guess)).toEqual({ 401: 50, 429: 10 })
    expect((await admin('GET overview')).status).toBe(200)
    server.clock.ms += 5001
    expect(await countStatuses(3, guess)).toEqual({ 401: 1, 429: 2 })
  })

  it('starts afresh after a reset', async () => {
    const { server, tryPassword } = await startAdmin()
    await countStatuses(10, () => tryPassword('wrong'))
    await resetPassword(server, 'another password')
    expect((await tryPassword(PASSWORD)).status).toBe(401)
    expect((await tryPassword('another password')).status).toBe(200)
  })
})

describe('another site', () => {
  it.each([
    [403, { origin: 'http://elsewhere.test' }],
    [403, { origin: 'http://127.0.0.1:1' }],
    [403, { origin: `${PUBLIC_ORIGIN}.elsewhere.test` }],
    [403, { origin: 'null' }],
    [403, { 'sec-fetch-site': 'cross-site' }],
    [403, { 'sec-fetch-site': 'same-site' }],
    [415, { 'content-type': 'text/plain' }],
    [415, { 'content-type': 'text/plain; application/json' }],
    [415, { 'content-type': 'application/x-www-form-urlencoded' }],
    [415, { 'content-type': 'multipart/form-data; boundary=x' }],
  ])('gets %i with %j, and uses up no guesses', async (status, headers) => {
    const { server, tryPassword, signIn } = await startAdmin()
    expect(await countStatuses(12, () => tryPassword('wrong', headers))).toEqual({ [status]: 12 })
    expect((await tryPassword(PASSWORD, headers)).status).toBe(status)

    const admin = await signIn()
    expect((await admin('POST services', { name: 'planted' }, headers)).status).toBe(status)
    expect(server.hub.services.list()).toHaveLength(2)
  })

  it('is refused when it asks first', async () => {
    const { call } = await startAdmin()
    const headers = { origin: 'http://elsewhere.test', 'access-control-request-method': 'POST' }
    const reply = await call('OPTIONS login', { headers })
    expect([reply.status, reply.headers.get('access-control-allow-origin')]).toEqual([403, null])
  })

  it('is not what the page itself is taken for, directly or behind a proxy', async () => {
    const { server, tryPassword } = await startAdmin()
    for (const headers of [
      { origin: server.origin },
      { origin: PUBLIC_ORIGIN },
      { origin: 'http://proxy.test:8080', 'x-forwarded-host': 'proxy.test:8080' },
      { origin: 'https://proxy.test', 'sec-fetch-site': 'same-origin' },
    ]) {
      expect((await tryPassword(PASSWORD, headers)).status).toBe(200)
    }
  })
})
