import { existsSync } from 'node:fs'
import { Command } from 'commander'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { DEFAULT_SETTINGS } from '@/lib/protocol/show-settings'
import { matchesHash } from '@/lib/server/admin/password'
import { openDataFolder } from '@/lib/server/data-folder'
import { lockForServing } from '@/lib/server/storage/server-lock'
import {
  playShow,
  readRecord,
  redisStore,
  sessionOf,
  sqliteStore,
} from '@/lib/server/storage/testing/stores'
import { startNode } from '@/lib/server/testing/test-cluster'
import { device, startVote, temporaryFolder } from '@/lib/server/testing/test-hub'
import { hasRedis, startRedis } from '@/lib/server/testing/test-redis'
import { adminCommand } from './admin-command'
import { redisCommand } from './redis-command'
import { serviceCommand } from './service-command'
import { withRedisFlag } from './with-installation'

/** Returns what the command printed, or throws what it would have. */
async function kupol(...args) {
  const lines = []
  const print = (line) => lines.push(line)
  vi.spyOn(console, 'log').mockImplementation(print)
  onTestFinished(() => vi.restoreAllMocks())
  const program = new Command()
  for (const command of [serviceCommand(), adminCommand(), redisCommand()]) {
    for (const leaf of command.commands) leaf.exitOverride().configureOutput({ writeErr: print })
    program.addCommand(command)
  }
  await withRedisFlag(program)
    .parseAsync(args, { from: 'user' })
    .catch((error) => error.exitCode ?? Promise.reject(error))
  return lines.join('\n')
}

describe.skipIf(!hasRedis)('commands with --redis', () => {
  it('change services and the password for running nodes, and make no database', async () => {
    const { url } = await startRedis()
    const node = await startNode(url)
    const data = openDataFolder(temporaryFolder())
    const flags = ['--data', data.root, '--redis', url]
    await kupol('service', 'add', 'Foyer', '--host-token', 'foyer-host', ...flags)
    const host = await node.host('foyer')
    await kupol('service', 'rotate', 'foyer', ...flags)
    expect(await host.closed).toBe(4000)

    const [, password] = /Password +(\S+)/.exec(await kupol('admin', 'reset-password', ...flags))
    const hash = await node.installation.settings.read('admin_password')
    expect([await matchesHash(password, hash), existsSync(data.database)]).toEqual([true, false])
  })

  it('take a password and a database from the address, and never print the password', async () => {
    const { server } = await startRedis('--requirepass', 'canary#1')
    const at = `@127.0.0.1:${server.port}`
    const list = (...flags) => kupol('service', 'list', ...flags).catch(({ message }) => message)
    await kupol('service', 'add', 'Foyer', '--redis', `redis://:canary%231${at}/3`)
    expect(await list('--redis', `redis://:canary%231${at}/3`)).toContain('Foyer')

    const failures = {
      'no services yet': ['--redis', `redis://:canary%231${at}`],
      WRONGPASS: ['--redis', `redis://:canary${at}`],
      NOAUTH: ['--redis', server.url],
      'out of range': ['--redis', `redis://:canary%231${at}/99`],
      '--redis: expected an address': ['--redis', `redis://:canary#1${at}`],
      'unknown option': [`--reddis=redis://:canary${at}`],
    }
    for (const [cause, flags] of Object.entries(failures)) {
      const said = await list(...flags)
      expect(said).toContain(cause)
      expect(said).not.toContain('canary')
    }
    await server.kill()
    expect(await list('--redis', `redis://:canary${at}`)).toMatch(
      /^Cannot use Redis at redis:\/\/127[\d.:]+\/0: connect ECONNREFUSED/,
    )
  })

  it('refuse the data of a newer Kupol, and leave it alone', async () => {
    const { url, call } = await startRedis()
    await kupol('service', 'list', '--redis', url)
    expect(await call('incr', 'kupol:format')).toBe(2)
    await expect(kupol('service', 'add', 'x', '--redis', url)).rejects.toThrow(
      'format 2, from a newer Kupol',
    )
    expect(await call('keys', '*')).toEqual(['kupol:format'])
  })
})

describe.skipIf(!hasRedis)('kupol redis copy', () => {
  async function installed() {
    const data = openDataFolder(temporaryFolder())
    const [from, to] = [sqliteStore(data.database), await redisStore()]
    const { services, settings, archive } = from.open()
    services.addFirst(() => ({ name: 'Dome', show: true }))
    const [{ id }] = services.list()
    settings.write('admin_password', 'hash')
    archive.saveRetention(id, { days: 30 })
    const store = from.openRoom(id)
    store.saveSettings(id, { ...DEFAULT_SETTINGS, exhibit: true })
    await playShow(store, sessionOf('past', id, 1000))
    store.endSession('past')
    await playShow(store, sessionOf('live', id, 2000))
    const copy = () => kupol('redis', 'copy', '--data', data.root, '--redis', to.redis.url)
    return { data, from, to, id, copy }
  }

  async function contentsOf({ open, openRoom }, id) {
    const { services, settings, archive } = await open()
    const room = await openRoom(id)
    const { upvotes, ...performance } = room.journalOf('live').load()
    return Promise.all([
      services.list(),
      ...['first_run_done', 'admin_password', 'city'].map((name) => settings.read(name)),
      archive.retentionDays(),
      archive.audiencesOf(id),
      ...['past', 'live'].map((audience) => readRecord(archive, audience)),
      [room.loadSettings(id), room.loadSessions(), performance, new Set(upvotes)],
    ])
  }

  it('copies everything, once', async () => {
    const { from, to, id, copy } = await installed()
    expect(await copy()).toMatch(/Services +1\s+Sessions +2\s+Answers +8/)
    expect(await contentsOf(to, id)).toEqual(await contentsOf(from, id))
    await expect(copy()).rejects.toThrow('already holds a Kupol installation')
  })

  it('keeps everyone off a copy that failed, and starts it afresh', async () => {
    const { from, to, id, copy } = await installed()
    await to.redis.call('set', 'kupol:session:live:posts', 'in the way')
    await expect(copy()).rejects.toThrow('WRONGTYPE')
    await expect(to.open()).rejects.toThrow('has not finished')
    await copy()
    expect(await contentsOf(to, id)).toEqual(await contentsOf(from, id))
  })

  it('needs a stopped server and a database', async () => {
    const { data, to, copy } = await installed()
    onTestFinished(lockForServing(data))
    await expect(copy()).rejects.toThrow('Stop it first')
    const elsewhere = ['--data', temporaryFolder(), '--redis', to.redis.url]
    await expect(kupol('redis', 'copy', ...elsewhere)).rejects.toThrow('There is no database')
  })

  it('carries a vote over in mid-flight', async () => {
    const { server, code } = await startVote()
    await (await server.guest(code, 'Ada', device('ada'))).answer('q1', 'park')
    const { url } = await startRedis()
    await kupol('redis', 'copy', '--data', server.installation.place, '--redis', url)
    const back = await (await startNode(url)).guest(code, undefined, device('ada'))
    expect(back.state.question).toMatchObject({ open: true, answer: 'park', answered: 1 })
  })
})
