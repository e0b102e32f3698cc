import fc from 'fast-check'
import { expect, it } from 'vitest'
import { Overview } from '@/lib/protocol/admin'
import { Database } from '@/lib/server/storage/database'
import { ServiceStore } from '@/lib/server/storage/sqlite-installation'
import { PASSWORD, PUBLIC_ORIGIN, startAdmin } from './testing/test-admin'

async function signedIn() {
  const { server, signIn, tryPassword } = await startAdmin()
  const admin = await signIn()
  const plain = `services/${server.hub.services.named('plain').id}`
  const services = async () => Overview.parse((await admin('GET overview')).body).services
  return { server, admin, plain, services, tryPassword }
}

async function kickOf(peer) {
  const { message } = await peer.take({ type: 'server_disconnect' })
  return [message, await peer.closed]
}

it('lists services with who is in them, and lets nothing keep the list', async () => {
  const { server, admin, services } = await signedIn()
  const before = Date.now()
  await server.client('plain')
  const host = await server.host('show', true)
  await server.guest(host.code, 'Ada')
  await server.guest(host.code, 'Bo')

  const { body, headers } = await admin('GET overview')
  expect(headers.get('cache-control')).toBe('no-store')
  expect(body).toMatchObject({
    publicOrigin: PUBLIC_ORIGIN,
    services: [
      { name: 'plain', session: null, connected: { host: false, clients: 1, guests: 0 } },
      { name: 'show', session: { code: host.code }, connected: { host: true, guests: 2 } },
    ],
  })
  expect(body.services[1].session.startedAt).toBeGreaterThanOrEqual(before)

  const presenter = await server.client('show')
  await host.leave()
  await presenter.take({ type: 'server_leave', role: 'host' })
  expect((await services())[1]).toMatchObject({
    session: { code: host.code },
    connected: { host: false, clients: 1, guests: 2 },
  })
})

it('lists at once what another process has added', async () => {
  const { server, services } = await signedIn()
  const database = new Database(server.path)
  new ServiceStore(database).add({ name: 'table' })
  database.close()
  expect((await services()).map(({ name }) => name)).toEqual(['plain', 'show', 'table'])
})

it('creates a service whose tokens work, whether made or given', async () => {
  const { server, admin } = await signedIn()
  const hostToken = '123E4567-E89B-12D3-A456-426614174000'
  const { body } = await admin('POST services', { name: ' Malmö ', guests: true, hostToken })
  expect(body).toMatchObject({ name: 'Malmö', guests: true, show: false })

  const host = await server.join({ token: hostToken })
  await server.join({ token: body.clientToken })
  expect(host.code).toMatch(/^[A-Z]{4}$/)
  await host.take({ type: 'server_join', role: 'client' })
})

it('renames without disturbing anyone, and switches guests off and shows on', async () => {
  const { server, admin, plain, services } = await signedIn()
  const host = await server.host()
  const client = await server.client()
  const guest = await server.guest(host.code)

  await admin(`PATCH ${plain}`, { name: 'Harbour' })
  expect((await services())[0]).toMatchObject({ name: 'Harbour', connected: { guests: 1 } })

  await admin(`PATCH ${plain}`, { guests: false })
  expect(await kickOf(guest)).toEqual(['Service settings were changed', 4000])

  await admin(`PATCH ${plain}`, { show: true })
  await client.take({ type: 'ShowState' })
  expect((await services())[0]).toMatchObject({ name: 'Harbour', guests: false, show: true })
})

it.each([
  ['host', 'client'],
  ['client', 'host'],
])('rotates the %s token, and leaves the %s connected', async (role, other) => {
  const { server, admin, plain } = await signedIn()
  const [user, bystander] = [await server[role](), await server[other]()]

  const { body } = await admin(`POST ${plain}/rotate`, { role })
  expect(await kickOf(user)).toEqual(['Token was rotated', 4000])
  expect((await server.refusal({ token: `plain-${role}` })).message).toBe('Invalid token')
  await server.join({ token: body[`${role}Token`] })
  await bystander.sync()
  expect(bystander.heard({ type: 'server_disconnect' })).toEqual([])
})

it('removes a service with everyone in it, and then knows it no more', async () => {
  const { server, admin, plain, services } = await signedIn()
  const host = await server.host()
  const peers = [host, await server.client(), await server.guest(host.code)]

  await admin(`DELETE ${plain}`)
  for (const peer of peers) expect(await kickOf(peer)).toEqual(['Service was removed', 4000])
  expect(await services()).toMatchObject([{ name: 'show' }])

  expect((await admin(`DELETE ${plain}`)).status).toBe(404)
  expect((await admin(`PATCH ${plain}`, { name: 'back' })).status).toBe(404)
  expect((await admin(`POST ${plain}/rotate`, { role: 'host' })).status).toBe(404)
})

it.each([
  ['POST login', { password: 1 }, 400, 'password: '],
  ['POST login', { password: 'x'.repeat(5000) }, 413, '4096 bytes'],
  ['POST services', '{"name": ', 400, 'not JSON'],
  ['POST services', '', 400, 'not JSON'],
  ['POST services', [], 400, 'expected object'],
  ['POST services', { name: '  ' }, 400, 'needs a name'],
  ['POST services', { name: 'SHOW' }, 400, 'named "show" already exists'],
  ['POST services', { name: 'a', hostToken: 'two words' }, 400, 'hostToken: '],
  ['POST services', { name: 'a', hostToken: 'show-client' }, 400, 'belongs to the service "show"'],
  ['POST services', { name: 'a', hostToken: 'same', clientToken: 'same' }, 400, 'must differ'],
  ['POST services', { name: 'a', id: 'mine' }, 400, '"id"'],
  ['PATCH PLAIN', { name: 'show' }, 400, 'already exists'],
  ['PATCH PLAIN', { guests: 'yes' }, 400, 'guests: '],
  ['PATCH PLAIN', { hostToken: 'mine' }, 400, '"hostToken"'],
  ['POST PLAIN/rotate', { role: 'guest' }, 400, 'role: '],
  ['GET PLAIN/rotate', undefined, 404, 'no such route'],
])('refuses %s, case %#, and changes nothing', async (line, body, status, problem) => {
  const { admin, plain, services } = await signedIn()
  const before = await services()
  expect(await admin(line.replace('PLAIN', plain), body)).toMatchObject({
    status,
    body: { error: expect.stringContaining(problem) },
  })
  expect(await services()).toEqual(before)
})

it('accepts or refuses any body without failing', async () => {
  const { admin, plain, services } = await signedIn()
  const value = fc.oneof(fc.string({ unit: 'binary' }), fc.string(), fc.boolean(), fc.jsonValue())
  const field = fc.constantFrom('name', 'guests', 'show', 'hostToken', 'role', '__proto__')
  const line = fc.constantFrom('POST services', `PATCH ${plain}`, `POST ${plain}/rotate`)
  const property = fc.asyncProperty(line, fc.dictionary(field, value), async (line, body) => {
    expect([200, 400, 413]).toContain((await admin(line, body)).status)
  })
  await fc.assert(property)
  expect((await services()).length).toBeGreaterThanOrEqual(2)
})

it('says why a change could not be saved, and leaves things as they were', async () => {
  const { server, admin, plain, services } = await signedIn()
  const before = await services()
  server.database.run('PRAGMA query_only = ON')
  expect(await admin(`POST ${plain}/rotate`, { role: 'host' })).toMatchObject({
    status: 503,
    body: { error: expect.stringMatching(/could not be saved.*readonly/) },
  })
  expect(await services()).toEqual(before)
})

it('logs what was done, but no password, key or token', async () => {
  const { server, admin, tryPassword } = await signedIn()
  await tryPassword('a near miss')
  const { body: made } = await admin('POST services', { name: 'table' })
  const { body: rotated } = await admin(`POST services/${made.id}/rotate`, { role: 'host' })
  await admin(`DELETE services/${made.id}`)

  expect(server.logs.map(({ msg }) => msg)).toEqual([
    'admin signed in',
    'wrong admin password',
    'service added',
    'host token rotated',
    'service removed',
  ])
  const tokens = [made.hostToken, made.clientToken, rotated.hostToken]
  for (const secret of [PASSWORD, 'a near miss', admin.key, ...tokens]) {
    expect(JSON.stringify(server.logs)).not.toContain(secret)
  }
})
