import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Libsql from 'libsql'
import pino from 'pino'
import { describe, expect, it } from 'vitest'
import { DEFAULT_SETTINGS } from '@/lib/protocol/show-settings'
import { openDataFolder } from '@/lib/server/data-folder'
import { deployAlone } from '@/lib/server/deployment'
import { summarize } from '@/lib/server/results/summary'
import { device, startVote, temporaryFolder, TOPOLOGIES } from '@/lib/server/testing/test-hub'
import { Database } from './database'
import { lockForCluster, lockForServing } from './server-lock'
import { SqliteStore } from './sqlite-store'
import { playShow, sessionOf, sqliteStore } from './testing/stores'

const GARBAGE = {
  nothing: '',
  'half a value': '{"show":"ou',
  'another shape': '[1]',
  'no UTF-8': Buffer.from([0xff, 0x80]),
}

describe.each(TOPOLOGIES)('a damaged session on %s', (_, topology) => {
  async function voted() {
    const { server, code } = await startVote(topology)
    await (await server.guest(code, 'Ada', device('ada'))).answer('q1', 'park')
    await (await server.guest(code, 'Bo', device('bo'))).answer('q1', 'homes')
    const plain = await server.host('plain', true)
    const { id: serviceId } = await server.installation.services.named('show')
    const [{ id }] = await server.installation.archive.audiencesOf(serviceId)

    /** Takes both stores' names for a value. It is overwritten just after the server's last write. */
    async function restartWith(garbage, [table, column], [key, field]) {
      const hex = Buffer.from(garbage).toString('hex')
      const first = table === 'answers' ? 'WHERE user = (SELECT min(user) FROM answers)' : ''
      await server.restart(async () => {
        if (!server.redis)
          return server.database.run(
            `UPDATE ${table} SET ${column} = CAST(x'${hex}' AS TEXT) ${first}`,
          )
        const name = `kupol:${key.replace('ID', id)}`
        await server.redis.call(
          'hset',
          name,
          field ?? (await server.redis.call('hkeys', name))[0],
          garbage,
        )
      })
    }
    const errors = () => server.logs.filter(({ level }) => level >= 50).map(({ msg }) => msg)
    const summary = () => summarize(server.installation.archive.recordOf(id), null)
    return { server, code, plain, serviceId, restartWith, errors, summary }
  }

  it.each(Object.keys(GARBAGE))(
    'ends with its answers kept, if its progress is %s',
    async (kind) => {
      const { server, code, plain, restartWith, errors, summary } = await voted()
      await restartWith(GARBAGE[kind], ['performances', 'progress'], ['session:ID', 'progress'])
      expect((await server.host('plain', true)).code).toBe(plain.code)
      expect((await server.host('show', true)).code).not.toBe(code)
      expect(errors()).toEqual([expect.stringContaining('Its answers are under Results')])
      expect((await summary()).rounds).toMatchObject([
        { question: { tally: { park: 1, homes: 1 } } },
      ])
    },
  )

  it.each([
    ['picture', ['performances', 'picture'], ['session:ID', 'picture'], 2],
    ['answer', ['answers', 'value'], ['session:ID:answers:0'], 1],
  ])('goes on without a damaged %s', async (_what, inSqlite, inRedis, answered) => {
    const { server, code, restartWith, errors, summary } = await voted()
    await restartWith('{', inSqlite, inRedis)
    expect((await server.guest(code)).state.question).toMatchObject({ open: true, answered })
    expect(errors()).toEqual([expect.stringContaining('goes on without')])
    expect((await summary()).unreadable ?? 0).toBe(2 - answered)
  })

  it('is listed without its title, and keeps the settings that can be read', async () => {
    const { server, serviceId, restartWith, errors } = await voted()
    await (await server.client('show')).command('configure', { settings: { posts: false } })
    await restartWith(
      '{"posts":false,"approval":7}',
      ['show_settings', 'settings'],
      ['show-settings', serviceId],
    )
    expect((await server.client('show')).state.settings).toEqual({
      ...DEFAULT_SETTINGS,
      posts: false,
    })
    expect(errors()).toEqual([expect.stringContaining('settings are damaged')])

    await server.hub.relay.rooms.find(({ director }) => director).endSession()
    await restartWith('{', ['performances', 'title'], ['session:ID', 'title'])
    expect(await server.installation.archive.audiencesOf(serviceId)).toMatchObject([
      { title: 'Untitled', answers: 2 },
    ])
  })
})

describe('a damaged data folder', () => {
  it.each([lockForServing, lockForCluster])('is locked whatever its lock file holds', (lock) => {
    const data = openDataFolder(temporaryFolder())
    for (const garbage of ['x', 'garbage '.repeat(1000), 'SQLite format 3\0'.padEnd(200, '\0')]) {
      writeFileSync(data.lock, garbage)
      const unlock = lock(data)
      expect(() => lockForServing(data)).toThrow('already serving')
      unlock()
    }
  })

  it('blames no other server for a lock that cannot be opened', () => {
    const data = openDataFolder(temporaryFolder())
    mkdirSync(data.lock)
    expect(() => lockForServing(data)).toThrow(/server\.lock: There is a folder where a file/)
  })

  async function played() {
    const data = openDataFolder(temporaryFolder())
    const { open, openRoom } = sqliteStore(data.database)
    const installation = open()
    await playShow(openRoom(), sessionOf('one', installation.services.add({ name: 'Dome' }).id))
    installation.close()
    const copy = openDataFolder(temporaryFolder())
    return { bytes: readFileSync(data.database), copy }
  }

  it('says so in one line, whichever page of its database is zeroed', async () => {
    const { bytes, copy } = await played()
    const said = []
    const log = pino({}, { write: (line) => said.push(JSON.parse(line).msg) })
    for (let page = 0; page < bytes.length; page += 4096) {
      const data = { ...copy, database: join(copy.root, `${page}.db`) }
      writeFileSync(data.database, Buffer.from(bytes).fill(0, page, page + 4096))
      try {
        deployAlone(data, log).installation.close()
      } catch ({ message }) {
        said.push(message)
      }
      expect(said.splice(0)).toEqual([expect.stringMatching(/^.*is damaged\. .*backup.*$/)])
    }
  })

  it('keeps the log of a database that has been emptied', () => {
    const path = join(temporaryFolder(), 'kupol.db')
    writeFileSync(path, '')
    writeFileSync(`${path}-wal`, 'all that is left')
    expect(() => new Database(path)).toThrow('is damaged')
    expect(readFileSync(`${path}-wal`, 'utf8')).toBe('all that is left')
  })
})

describe('the names of an ended session', () => {
  const onDisk = (path) => ['', '-wal'].map((end) => readFileSync(path + end, 'latin1')).join()

  it('leave even the pages that other sessions share', async () => {
    // With this seed, SQLite moves a name between pages and leaves a copy in the unused part of one.
    let seed = 38
    const path = join(temporaryFolder(), 'kupol.db')
    const { database } = sqliteStore(path).open()
    const store = new SqliteStore(database, Date.now)
    const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit
    const sessions = ['a', 'ended', 'z']
    for (const id of sessions) store.saveSession(sessionOf(id, id))
    for (let at = 0; at < 2000; at++) {
      const id = sessions[at % 3]
      const name = `${id}-name-${'x'.repeat(below(20))}`
      store.saveGuest(id, { user: `${below(1000)}-${at}`, deviceKey: 'k'.repeat(64), name })
    }
    await store.settled()
    const others = store.loadSessions().filter(({ session }) => session.id !== 'ended')
    store.endSession('ended')
    await store.close()
    database.emptyLog()
    expect(onDisk(path).includes('ended-name')).toBe(false)
    expect(store.loadSessions()).toEqual(others)
  })

  it('go once a reader is out of the way, and a stop leaves one whole file', async () => {
    const { server, presenter, code } = await startVote()
    await (await server.guest(code, 'Canaryname')).answer('q1', 'park')
    const reader = new Libsql(server.path)
    reader.exec('BEGIN; SELECT count(*) FROM guests')
    await presenter.command('end')
    expect(onDisk(server.path)).toContain('Canaryname')
    reader.exec('ROLLBACK')
    await expect.poll(() => onDisk(server.path).includes('Canaryname')).toBe(false)

    server.addService('last')
    const alone = join(temporaryFolder(), 'kupol.db')
    await server.restart(() => {
      server.database.close()
      copyFileSync(server.path, alone)
    })
    const { services, archive } = sqliteStore(alone).open()
    expect(services.list()).toHaveLength(3)
    expect(await archive.audiencesOf(services.named('show').id)).toMatchObject([{}, { answers: 1 }])
  })
})
