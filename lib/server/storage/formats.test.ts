// What released versions stored must open whole.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import Libsql from 'libsql'
import { describe, expect, it } from 'vitest'
import { DEFAULT_SETTINGS } from '@/lib/protocol/show-settings'
import { temporaryFolder } from '@/lib/server/testing/temporary-folder'
import { hasRedis } from '@/lib/server/testing/test-redis'
import { MIGRATIONS } from './migrations'
import { FRAME, GUEST, PLAN, readRecord, redisStore, roundOf, sqliteStore } from './testing/stores'

const fixture = (name) => readFileSync(new URL(`testing/format-1/${name}`, import.meta.url), 'utf8')

function oldSqlite() {
  const path = join(temporaryFolder(), 'kupol.db')
  const old = new Libsql(path)
  old.exec(`${MIGRATIONS[0]} ${fixture('rows.sql')} PRAGMA user_version = 1`)
  old.close()
  return sqliteStore(path)
}

async function oldRedis() {
  const store = await redisStore()
  for (const line of fixture('redis.jsonl').trim().split('\n')) {
    await store.redis.call(...JSON.parse(line))
  }
  return store
}

const STORES = [['SQLite', oldSqlite], ...(hasRedis ? [['Redis', oldRedis]] : [])]

describe.each(STORES)('format 1 in %s', (_, start) => {
  async function opened() {
    const { open, openRoom } = await start()
    const { services, archive } = await open()
    const { id } = await services.named('Dome')
    return { id, archive, room: await openRoom(id), reopen: () => openRoom(id) }
  }

  it('has its live show, and the default for each newer setting', async () => {
    const { id, room } = await opened()
    expect(room.loadSettings(id)).toEqual({ ...DEFAULT_SETTINGS, exhibit: true })
    expect(room.loadSessions()).toMatchObject([
      { session: { id: 'live' }, guests: [{ user: 'aaaaaa', name: 'Åsa', renamed: true }] },
    ])
    const { progress, answers, posts } = room.journalOf('live').load()
    expect(progress.rounds).toMatchObject([{ winner: 'a' }, { timer: { totalMs: 4000 } }])
    expect([answers.length, posts.length]).toEqual([3, 3])
  })

  it('has its results', async () => {
    const { id, archive } = await opened()
    expect(await archive.audiencesOf(id)).toMatchObject([{ id: 'live' }, { id: 'past' }])
    const { rounds } = await readRecord(archive, 'past')
    expect(rounds.map(({ answers }) => answers.length)).toEqual([1, 2, 1])
    expect(await archive.retentionDays()).toEqual(new Map([[id, 30]]))
  })

  it('has no plan, and takes one with what a round built', async () => {
    const { archive, room, reopen } = await opened()
    const record = archive.recordOf('live')
    expect(await record.plan()).toBeUndefined()

    const journal = room.journalOf('live')
    const { progress, picture } = journal.load()
    const change = { id: 'build-1', kind: 'stop', u: 0.5, v: 0.25 }
    const outcome = {
      built: [{ ...change, piece: 'park', support: 2 }],
      effect: { walk: { before: 1, now: 2 } },
    }
    const round = roundOf(9, 'build', outcome)
    journal.savePlan(PLAN)
    journal.saveRound(round, 'Quay')
    journal.saveShow({ title: 'Quay', progress: { ...progress, rounds: [round] }, picture })
    await room.settled()

    expect(await record.plan()).toEqual({ ...PLAN, frame: FRAME })
    expect((await record.rounds()).at(-1)).toMatchObject(outcome)
    expect((await reopen()).journalOf('live').load().progress.rounds).toEqual([round])
    expect(record.unreadable).toBe(0)
  })

  it('takes a typed name', async () => {
    const { room, reopen } = await opened()
    room.saveGuest('live', GUEST)
    await room.settled()
    expect((await reopen()).loadSessions()[0].guests).toEqual([GUEST])
  })
})
