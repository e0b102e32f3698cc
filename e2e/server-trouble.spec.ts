// The real command, on a machine that refuses.
import { execFileSync, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, writeFileSync } from 'node:fs'
import { Agent, get, request } from 'node:http'
import { join } from 'node:path'
import { expect, test as base } from './support/fixtures'
import { CLIENT_TOKEN } from './support/kupol'
import { canMount, onSmallDisk } from './support/small-disk'

const headers = { authorization: `Bearer ${CLIENT_TOKEN}` }
const SERVE = ['serve', '--host', '127.0.0.1', '--port', '0']
const oneLine = (cause) => ({ code: 1, stderr: expect.stringMatching(`^Cannot .*${cause}.*\\n$`) })

const test = base.extend({
  async disk({ idleKupol }, use) {
    test.skip(!canMount(), 'Needs unshare, to make a small disk')
    const disk = await onSmallDisk(idleKupol)
    await use(disk)
    disk.close()
  },
})

async function call(kupol, path, init) {
  const response = await fetch(kupol.loopback + path, { headers, ...init })
  return { status: response.status, ...(await response.json()) }
}

test('a full disk is named by every route and command', async ({ idleKupol: kupol, disk }) => {
  await kupol.start()
  const { code } = await kupol.host()
  const presenter = await kupol.client()
  await presenter.command('ask', { question: { id: 'q', kind: 'words', prompt: 'Well?' } })
  await (await kupol.guest(code)).answer('q', 'trees')
  await presenter.command('end')
  const { id } = (await call(kupol, '/api/results')).audiences.at(-1)
  await kupol.stop()
  await kupol.start()

  disk.fill()
  const full = { error: 'The disk is full. Free some space on it.' }
  const remove = () => call(kupol, `/api/results/${id}`, { method: 'DELETE' })
  const body = new FormData()
  body.append('file', new Blob(['lat,lon\n0,0']), 'points.csv')
  expect(JSON.stringify(await call(kupol, '/healthz'))).toContain(full.error)
  expect(await remove()).toEqual({ status: 507, ...full })
  expect(await call(kupol, '/api/datasets', { method: 'POST', body })).toEqual({
    status: 507,
    ...full,
  })
  expect(await kupol.run('service', 'add', 'Foyer')).toMatchObject(oneLine('disk is full'))
  await kupol.host()
  await expect.poll(() => call(kupol, '/healthz')).toEqual({ status: 'failing', ...full })

  disk.free()
  await expect.poll(() => call(kupol, '/healthz')).toEqual({ status: 'ok' })
  expect(await remove()).toEqual({ status: 200, id })
})

test('a data folder that is full or read-only from the start is named', async ({
  idleKupol,
  disk,
}) => {
  disk.fill()
  expect(await idleKupol.run(...SERVE)).toMatchObject(oneLine('disk is full'))
  disk.makeReadOnly()
  for (const command of [SERVE, ['service', 'add', 'Foyer']]) {
    expect(await idleKupol.run(...command)).toMatchObject(oneLine('read-only'))
  }
})

test('a lack of descriptors is not taken for a missing file', async ({ kupol }) => {
  test.skip(spawnSync('prlimit', ['--version']).status !== 0, 'Needs prlimit')
  const agent = new Agent({ keepAlive: true, maxSockets: 1 })
  async function ask(path) {
    const [response] = await once(get(kupol.loopback + path, { agent, headers }), 'response')
    return `${response.statusCode} ${Buffer.concat(await response.toArray())}`
  }
  const limit = (files) =>
    execFileSync('prlimit', [`--pid=${kupol.process.pid}`, `--nofile=${files}:`])

  await ask('/healthz')
  limit(3)
  for (const path of [
    '/healthz',
    '/api/map',
    '/api/city/mesh.glb',
    '/api/raster?name=parks',
    '/api/rasters',
    '/api/warp',
    '/api/cities',
    '/api/cities/preview',
  ]) {
    expect(await ask(path), path).toMatch(/^503 .*ulimit -n/)
  }
  limit(1024)
  expect(await ask('/api/map')).toMatch(/^200/)
  agent.destroy()
})

test('a start mends what a kill in mid-upload left, and a damaged lock', async ({ kupol }) => {
  const cache = () => readdirSync(join(kupol.data, 'cache'), { recursive: true }).join()
  const before = cache()
  const type = { 'content-type': 'multipart/form-data; boundary=b' }
  request(`${kupol.loopback}/api/datasets`, { method: 'POST', headers: { ...headers, ...type } })
    .on('error', () => {})
    .write(
      '--b\r\ncontent-disposition: form-data; name="file"; filename="huge.tif"\r\n\r\nfirst bytes',
    )
  await expect.poll(cache).toContain('huge.tif')
  await kupol.stop('SIGKILL')
  writeFileSync(join(kupol.data, 'server.lock'), 'garbage '.repeat(100))
  await kupol.start()
  expect(cache()).toBe(before)
})

test('the show goes on while nobody reads the log', async ({ kupol }) => {
  kupol.process.stderr.pause()
  const name = 'n'.repeat(40)
  const { hostToken } = JSON.parse((await kupol.run('service', 'add', name, '--json')).stdout)
  // Each logs four lines, and together they are more than a pipe holds.
  for (let hosts = 0; hosts < 600; hosts++) await kupol.join({ token: hostToken })
  expect((await call(kupol, '/healthz')).status).toBe('ok')
  kupol.process.stderr.resume()
  expect(await kupol.stop()).toBe(0)
  expect(kupol.stderr.match(/host joined/g)).toHaveLength(600)
})
