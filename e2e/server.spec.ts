import { readFileSync, writeFileSync } from 'node:fs'
import { get } from 'node:https'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { TestPeer } from '@/lib/server/testing/test-peer'
import { hasOpenssl, selfSignedCertificate } from './support/certificate'
import { expect, test } from './support/fixtures'
import { CLIENT_TOKEN, HOST_TOKEN, Kupol } from './support/kupol'

const withToken = (token) => ({ headers: { authorization: `Bearer ${token}` } })

test('a start prints the links, and is healthy', async ({ kupol }) => {
  expect(kupol.stdout).toContain(`${kupol.loopback}/dome#token=${HOST_TOKEN}`)
  expect(kupol.stdout).toContain(`${kupol.loopback}/presenter#token=${CLIENT_TOKEN}`)
  expect(kupol.stdout).toMatch(new RegExp(`Phones +${kupol.url}\n`))
  expect((await fetch(`${kupol.loopback}/healthz`)).status).toBe(200)
})

test('a taken port, a busy data folder and an unknown city are explained', async ({ kupol }) => {
  const serve = (on, ...flags) => on.run('serve', '--host', '127.0.0.1', ...flags)
  expect(await serve(kupol, '--port', String(kupol.port))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^Port \d+ is already in use.*--port 3001\n$/),
  })
  expect((await serve(kupol, '--port', '0')).stderr).toContain('Another Kupol is already serving')

  const other = new Kupol()
  const { stderr } = await serve(other, '--port', '0', '--city', 'atlantis')
  await other.dispose()
  expect(stderr).toContain('no city named "atlantis"')
})

test('content and metrics need the right token', async ({ idleKupol }) => {
  const kupol = await idleKupol.start('--metrics-token', 'for-prometheus')
  const { code } = await kupol.host()
  await kupol.guest(code, 'Ada')
  const status = async (path, token) =>
    (await fetch(kupol.loopback + path, token && withToken(token))).status

  for (const path of [
    '/api/city/city.json',
    '/api/raster?name=Parks',
    '/api/rasters',
    '/api/warp',
  ]) {
    const tokens = [undefined, code, 'for-prometheus', HOST_TOKEN, CLIENT_TOKEN]
    expect(await Promise.all(tokens.map((token) => status(path, token)))).toEqual([
      401, 401, 401, 200, 200,
    ])
  }
  expect([await status('/api/map'), await status('/api/map.json')]).toEqual([200, 200])
  expect(await status('/api/city/..%2F..%2Fkupol.db', HOST_TOKEN)).toBe(403)
  expect(await status('/api/raster?name=../kupol.db', HOST_TOKEN)).toBe(400)
  expect(await status('/api/city/layers', HOST_TOKEN)).toBe(404)

  expect([await status('/metrics'), await status('/metrics', HOST_TOKEN)]).toEqual([401, 401])
  const metrics = await (
    await fetch(`${kupol.loopback}/metrics`, withToken('for-prometheus'))
  ).text()
  expect(metrics).toContain('kupol_peers{service="show",role="guest"} 1')
  expect(metrics).toContain('kupol_messages_received_total 2')
})

test('pages come with security headers', async ({ kupol }) => {
  const { headers } = await fetch(`${kupol.loopback}/`)
  expect(headers.get('content-security-policy')).toContain("default-src 'self'")
  expect(Object.fromEntries(headers)).toMatchObject({
    'x-content-type-options': 'nosniff',
    'x-frame-options': 'SAMEORIGIN',
    'referrer-policy': 'no-referrer',
  })
})

test('a signal stops it cleanly, and its log is JSON without secrets', async ({ idleKupol }) => {
  const kupol = await idleKupol.start('--hide-secrets')
  const host = await kupol.host()
  const guest = await kupol.guest(host.code, 'Ada', 'the-secret-of-a-device')
  await kupol.client()
  await fetch(`${kupol.loopback}/api/raster?name=missing`, withToken(HOST_TOKEN))
  await (
    await TestPeer.knock(kupol.relay, `{"token":"${CLIENT_TOKEN}"`)
  ).closed

  expect(await kupol.stop('SIGTERM')).toBe(0)
  expect([await host.closed, await guest.closed]).toEqual([1012, 1012])
  const events = kupol.stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).msg)
  expect(events).toEqual(['ready', 'session opened', 'host joined', 'stopping'])
  expect(kupol.stdout + kupol.stderr).not.toMatch(/token-for-tests|the-secret/)
})

test('it serves https and wss with a certificate', async ({ idleKupol: kupol }) => {
  test.skip(!hasOpenssl, 'Needs openssl, to make a certificate')
  const { cert, key } = selfSignedCertificate(kupol.data)
  writeFileSync(join(kupol.data, 'empty.pem'), 'not a key')
  const wrongKey = ['--tls-cert', cert, '--tls-key', 'empty.pem']
  expect(
    (await kupol.run('serve', '--host', '127.0.0.1', '--port', '0', ...wrongKey)).stderr,
  ).toContain('Both must be PEM files')

  await kupol.start('--tls-cert', cert, '--tls-key', key)
  const trust = { ca: readFileSync(cert) }
  const page = await new Promise((resolve) =>
    get(`https://127.0.0.1:${kupol.port}/`, trust, resolve),
  )
  expect(page.resume().statusCode).toBe(200)
  const host = await TestPeer.join(kupol.relay.replace('ws:', 'wss:'), { token: HOST_TOKEN }, trust)
  expect(host.code).toHaveLength(4)
})

test('the service commands work while it runs', async ({ kupol }) => {
  const service = (...args) => kupol.run('service', ...args)
  const omniToken = '123e4567-e89b-42d3-a456-426614174000'
  const added = await service('add', 'Foyer', '--guests', '--host-token', omniToken, '--json')
  const host = await kupol.join({ token: omniToken })
  const client = await kupol.join({ token: JSON.parse(added.stdout).clientToken })
  expect((await service('list')).stdout).toMatch(/show \(show, with guests\)[^]*Foyer \(plain/)

  expect((await service('add', 'foyer')).stderr).toContain('already exists')
  expect((await service('add', 'b', '--client-token', omniToken)).stderr).toContain('"Foyer"')
  expect(await service('rotate', 'attic')).toMatchObject({
    code: 1,
    stderr: 'No service is named "attic". There are: "show", "Foyer".\n',
  })

  await service('rotate', 'foyer', '--only', 'client')
  expect((await client.take({ type: 'server_disconnect' })).message).toBe('Token was rotated')
  await service('remove', 'foyer')
  expect((await host.take({ type: 'server_disconnect' })).message).toBe('Service was removed')
})

test('the import commands load their libraries, and say where data lies', async ({ idleKupol }) => {
  const fixture = (name) =>
    fileURLToPath(new URL(`../lib/city/testing/fixtures/${name}`, import.meta.url))
  const city = await idleKupol.run('city', 'add', 'a', fixture('houses.zip'), '--centre', '0,0')
  const dataset = await idleKupol.run('dataset', 'add', fixture('masked.tif'))
  expect([city.stderr, dataset.stderr]).toEqual([
    expect.stringContaining('It lies from 59.32'),
    expect.stringContaining('lies at 59.3229° N'),
  ])
})
