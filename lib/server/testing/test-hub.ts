import { cpSync } from 'node:fs'
import { dirname, join } from 'node:path'
import pino from 'pino'
import { onTestFinished } from 'vitest'
import { deviceKey } from '@/lib/relay/identifiers'
import { listen } from '@/lib/server/http/listener'
import { createSite } from '@/lib/server/http/site'
import { openHub } from '@/lib/server/hub'
import { SqliteInstallation } from '@/lib/server/storage/sqlite-installation'
import { temporaryFolder } from './temporary-folder'
import { hubOptions, NO_PAGES, testService } from './test-options'
import { doorsTo } from './test-peer'
import { hasRedis } from './test-redis'
import { TestShows } from './test-shows'

export { temporaryFolder }

/** For `describe.each`: a name, and the options for `startHub`. */
export const TOPOLOGIES = [
  ['one server', {}],
  ...(hasRedis ? [['two nodes on Redis', { cluster: true }]] : []),
]

/**
 * The server without its pages, in this process: real sockets and a real database. It has the
 * services "plain" and "show", whose tokens are `NAME-host` and `NAME-client`. With `cluster`
 * it is two nodes on Redis, which take turns at new peers.
 */
export async function startHub(options = {}) {
  if (options.cluster) return (await import('./test-cluster')).startCluster(options)
  const { trustedProxies = 0, routes = () => [], frozenClock = false } = options
  const path = join(temporaryFolder(), 'kupol.db')
  const listener = await listen({ host: '127.0.0.1', port: 0 })
  const url = `ws://127.0.0.1:${listener.port}/ws/`
  const logs = []
  const log = pino({}, { write: (line) => logs.push(JSON.parse(line)) })

  const server = {
    url,
    origin: `http://127.0.0.1:${listener.port}`,
    path,
    logs,
    shows: options.shows ?? new TestShows(),
    /** With `frozenClock`, allowances refill only as a test moves this. */
    clock: { ms: 0 },
    ...doorsTo(() => url),
    addService: (name, settings) => server.hub.services.add(testService(name, settings)),

    /** `meanwhile` runs after the server's last write. */
    async restart(meanwhile) {
      await stop(meanwhile)
      start()
    },

    /** Starts again from the files as they are now, so that nothing written on stopping counts. */
    async crash() {
      const folder = temporaryFolder()
      cpSync(dirname(server.path), folder, { recursive: true })
      await stop()
      server.path = join(folder, 'kupol.db')
      start()
    },

    rows: (sql) => server.database.all({ parse: (row) => row }, sql),
  }

  function start() {
    const now = () => (frozenClock ? server.clock.ms : performance.now())
    const installation = new SqliteInstallation(server.path, now)
    const hub = openHub(installation, { ...hubOptions(options, server), log, now })
    Object.assign(server, { installation, database: installation.database, hub })
    const site = { pages: NO_PAGES, gateway: hub.gateway, trustedProxies, development: false, log }
    listener.site = createSite({
      ...site,
      routes: routes(server),
      sockets: options.sockets?.(server),
    })
  }

  async function stop(meanwhile) {
    listener.site = undefined
    await server.hub.close()
    await meanwhile?.()
    server.database.close()
  }

  start()
  server.addService('plain', { guests: true })
  server.addService('show', { guests: true, show: true })
  onTestFinished(async () => {
    await stop()
    listener.close()
  })
  return server
}

export const device = (label) => String(label).padStart(16, '-')

export const HARBOUR = {
  id: 'q1',
  kind: 'choice',
  prompt: 'What should the quay become?',
  options: [
    { id: 'homes', label: 'Homes' },
    {
      id: 'park',
      label: 'A park',
      cues: [{ type: 'LayerRequest', layers: [{ type: 'color', id: 'c', color: '#00AA55' }] }],
    },
  ],
}

/** A show service with a host, a presenter and an open question. */
export async function startVote(options) {
  const server = await startHub(options)
  const host = await server.host('show', true)
  const presenter = await server.client('show')
  await presenter.command('ask', { question: HARBOUR })
  return { server, host, presenter, code: host.code }
}

/** A show service with a host and a presenter, and this show on stage if one is given. */
export async function startShow(show, options) {
  const server = await startHub(options)
  const presenter = await server.client('show')
  if (show) {
    server.shows.put('ours', show)
    await presenter.command('configure', { settings: { show: 'ours' } })
  }
  const host = await server.join({ token: 'show-host', resume: true, knows: options?.hostKnows })
  const { code } = host

  /** The same name is the same device. The guest has its `user`. */
  async function arrive(name) {
    const guest = await server.guest(code, name, device(name))
    const [room] = server.hub.relay.rooms.filter(({ service }) => service.name === 'show')
    const { id } = room.session.record
    return Object.assign(guest, room.session.guestWithDevice(deviceKey(id, device(name))))
  }
  const crowd = async (...names) => {
    const guests = []
    for (const name of names) guests.push(await arrive(name))
    return guests
  }
  return { server, host, presenter, code, arrive, crowd }
}
