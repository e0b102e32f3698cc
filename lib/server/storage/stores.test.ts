// What both stores promise.
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { DEFAULT_SETTINGS } from '@/lib/protocol/show-settings'
import { deleteExpired } from '@/lib/server/results/retention'
import { summarize } from '@/lib/server/results/summary'
import { setUpFirstRun } from '@/lib/server/server'
import { temporaryFolder } from '@/lib/server/testing/temporary-folder'
import { hasRedis } from '@/lib/server/testing/test-redis'
import { foldWord } from '@/lib/show/kinds/fold-word'
import { SqliteInstallation } from './sqlite-installation'
import {
  ENDED_AT,
  FRAME,
  GUEST,
  playShow,
  postOf,
  readRecord,
  redisStore,
  roundOf,
  sessionOf,
  sqliteStore,
} from './testing/stores'

const STORES = [['SQLite', sqliteStore], ...(hasRedis ? [['Redis', redisStore]] : [])]

/** So that a store that answers at once fails as the other does. */
const attempt = async (work) => work()

describe.each(STORES)('services and settings in %s', (_, start) => {
  it('are added, changed and removed for every process', async () => {
    const { open } = await start()
    const [{ services }, { services: elsewhere }] = [await open(), await open()]
    const foyer = await services.add({ name: 'Foyer', hostToken: 'host' })
    const dome = await elsewhere.add({ name: 'Dome', show: true })
    await services.update(dome.id, { guests: true })
    const rotated = await elsewhere.rotate(foyer.id, ['client'])

    expect(rotated).toEqual({ ...foyer, clientToken: expect.not.stringMatching(foyer.clientToken) })
    expect(await services.list()).toEqual([rotated, { ...dome, guests: true }])
    expect(await services.list()).toBe(services.listOrLastKnown())
    await elsewhere.remove((await elsewhere.named(' foyer')).id)
    await expect(attempt(() => services.named('Foyer'))).rejects.toThrow('There are: "Dome"')
    await expect(attempt(() => services.update(foyer.id, {}))).rejects.toThrow('no longer exists')
  })

  it('keep names and tokens unique when processes race', async () => {
    const { open } = await start()
    const all = await Promise.all([open(), open(), open()])
    const race = (draft) =>
      Promise.allSettled(all.map(({ services }, at) => attempt(() => services.add(draft(at)))))
    const refusals = async (draft) => (await race(draft)).flatMap(({ reason }) => reason ?? [])

    expect(await refusals((at) => ({ name: `Hall ${at}` }))).toEqual([])
    expect((await refusals(() => ({ name: 'Same' }))).join()).toMatch(/(already exists.*){2}/)
    const sameToken = (at) => ({ name: `Table ${at}`, hostToken: 'same' })
    expect((await refusals(sameToken)).join()).toMatch(/(already belongs.*){2}/)
    expect(await all[0].services.list()).toHaveLength(5)
  })

  it('have one first run and one first password, however many start together', async () => {
    const { open } = await start()
    const all = await Promise.all([open(), open(), open()])
    const [{ services, settings }] = all
    await Promise.all(all.map((each) => setUpFirstRun(each.services, { hostToken: 'host' })))
    expect(await services.list()).toMatchObject([{ name: 'show', hostToken: 'host', show: true }])
    await services.remove((await services.named('show')).id)
    await setUpFirstRun(services, {})
    expect(await services.list()).toEqual([])

    const wrote = await Promise.all(
      all.map((each, at) => each.settings.writeIfUnset('admin_password', `hash ${at}`)),
    )
    expect(wrote.filter(Boolean)).toHaveLength(1)
    expect(await settings.read('admin_password')).toBe(`hash ${wrote.indexOf(true)}`)
    expect(await settings.read('city')).toBeUndefined()
  })

  it('come with logins, and with a count of wrong guesses by address', async () => {
    const installation = await (await start()).open()
    const login = { passwordHash: 'hash', expiresAt: Date.now() + 3_600_000 }
    await installation.logins.put('id', login)
    expect(await installation.logins.get('id')).toEqual(login)
    await installation.logins.delete('id')
    expect(await installation.logins.get('id')).toBeUndefined()

    const guesses = installation.guessesAt('secret', { allowance: 2, perSecond: 1 / 3600 })
    const blocks = []
    for (let misses = 0; misses < 3; misses++) {
      blocks.push(await guesses.blocks('192.0.2.1'))
      await guesses.missed('192.0.2.1')
    }
    expect([...blocks, await guesses.blocks('192.0.2.2')]).toEqual([false, false, true, false])
  })
})

it('forgets a login in memory after twelve hours, whatever the calendar says', () => {
  let now = 0
  const installation = new SqliteInstallation(join(temporaryFolder(), 'kupol.db'), () => now)
  installation.logins.put('id', { passwordHash: 'hash', expiresAt: Infinity })
  now = 12 * 3_600_000
  expect(installation.logins.get('id')).toBeUndefined()
  installation.close()
})

describe.each(STORES)('a show in %s', (_, start) => {
  async function played() {
    const { open, openRoom, redis } = await start()
    const installation = await open()
    const { id: serviceId } = await installation.services.add({ name: 'Dome' })
    const store = await openRoom(serviceId)
    const session = sessionOf('one', serviceId)
    const reopen = (frame) => openRoom(serviceId, frame)
    const show = await playShow(store, session)
    return { ...installation, ...show, store, session, serviceId, reopen, redis }
  }

  it('is taken up with what is still in play', async () => {
    const { store, session, serviceId, progress, picture, stored, reopen } = await played()
    store.saveGuest('one', { user: 'gone' })
    store.saveSettings(serviceId, { ...DEFAULT_SETTINGS, exhibit: true })
    await store.settled()
    store.forgetGuest('one', 'gone')
    await store.close()

    const next = await reopen()
    expect(stored).not.toContain(false)
    expect(next.loadSettings(serviceId).exhibit).toBe(true)
    expect(next.loadSessions()).toEqual([{ session, guests: [GUEST] }])
    const { upvotes, ...performance } = next.journalOf('one').load()
    expect(upvotes.map(({ post, user }) => post + user).sort()).toEqual(['yaaaaaa', 'ybbbbbb'])
    expect(performance).toEqual({
      progress,
      picture,
      peakGuests: 7,
      answers: [
        { round: 2, user: 'bbbbbb', value: ['a', 'b'], afterMs: 20 },
        { round: 2, user: 'aaaaaa', value: ['a'], afterMs: 30 },
        { round: 3, user: 'bbbbbb', value: '__proto__', afterMs: 40 },
      ],
      words: [{ round: 3, word: foldWord('__proto__'), approval: 'approved' }],
      posts: [postOf('z', 3000), postOf('y', 3000, 'approved'), postOf('x', 3001, 'rejected')],
    })
  })

  it('leaves its results, on the map that each question was first asked over', async () => {
    const { archive, serviceId, reopen } = await played()
    const next = await reopen(() => ({ ...FRAME, latitude: 0 }))
    const journal = next.journalOf('one')
    journal.saveRound(roundOf(2, 'choice', { winner: 'b' }), 'Quay')
    journal.deleteRound(1)
    journal.deleteAnswer(3, 'bbbbbb')
    next.endSession('one')
    await next.settled()

    const title = { en: 'Quay', sv: 'Kaj' }
    expect(await archive.audiencesOf(serviceId)).toEqual([
      { id: 'one', title, startedAt: 1000, endedAt: ENDED_AT, guests: 7, questions: 2, answers: 2 },
    ])
    const { rounds, posts } = await readRecord(archive, 'one')
    expect(rounds).toMatchObject([
      { number: 2, winner: 'b', frame: FRAME, answers: [{ user: 'aaaaaa' }, { user: 'bbbbbb' }] },
      { number: 3, answers: [], verdicts: [[foldWord('__proto__'), 'approved']] },
    ])
    expect(posts.map(({ text, votes }) => [text[4], votes])).toEqual([
      ['y', 2],
      ['o', 1],
      ['z', 0],
    ])
    expect((await reopen()).loadSessions()).toEqual([])
  })

  it('says who settled a tie, even for the first option', async () => {
    const { archive, journal } = await played()
    await journal.saveAnswer({ round: 2, user: 'cccccc', value: ['b'], afterMs: 1 })
    const { rounds } = await summarize(archive.recordOf('one'), FRAME)
    expect(rounds[1].question.tie).toEqual({ options: ['a', 'b'], settledBy: 'presenter' })
  })

  it('folds stored verdicts again, and lets a rejection win', async () => {
    const { archive, store, journal, reopen } = await played()
    const stored = { PARK: 'rejected', park: 'approved', TRAM: 'approved', tram: 'pending' }
    for (const [word, approval] of Object.entries(stored)) {
      journal.saveWord({ round: 2, word, approval })
    }
    await store.settled()

    const folded = { park: 'rejected', tram: 'approved' }
    const { verdicts } = (await readRecord(archive, 'one')).rounds[1]
    expect(Object.fromEntries(verdicts)).toEqual(folded)
    const words = (await reopen())
      .journalOf('one')
      .load()
      .words.filter(({ round }) => round === 2)
    expect(Object.fromEntries(words.map(({ word, approval }) => [word, approval]))).toEqual(folded)
  })

  it('reads a large round in pages, each answer once', async () => {
    const { archive, journal, serviceId } = await played()
    const users = Array.from({ length: 5200 }, (_, at) => String(at).padStart(6, '0'))
    const answer = (user) => journal.saveAnswer({ round: 3, user, value: 'word', afterMs: 1 })
    await Promise.all(users.map(answer))
    const { answers } = (await readRecord(archive, 'one')).rounds[2]
    expect(answers.map(({ user }) => user)).toEqual([...users, 'bbbbbb'])
    expect(await archive.audiencesOf(serviceId)).toMatchObject([{ answers: 5204 }])
  })

  it('is listed newest first, unless it ended without a question or a post', async () => {
    const { archive, store, serviceId, progress } = await played()
    store.endSession('one')
    store.saveSession(sessionOf('empty', serviceId, 2000))
    store.journalOf('empty').saveShow({ title: 'Empty', progress, picture: [] })
    store.endSession('empty')
    await playShow(store, sessionOf('live', serviceId, 3000))

    const audiences = await archive.audiencesOf(serviceId)
    expect(audiences).toMatchObject([{ id: 'live', endedAt: null }, { id: 'one' }])
    expect(await archive.endedBefore(serviceId, ENDED_AT)).toEqual([])
    expect(await archive.endedBefore(serviceId, ENDED_AT + 1)).toEqual(['one'])
  })

  it.each([
    ['its age', ({ archive, serviceId }) => archive.saveRetention(serviceId, { days: 30 })],
    ['its service', ({ services, serviceId }) => services.remove(serviceId)],
  ])('is deleted for %s, but not while it is live', async (_why, doom) => {
    const show = await played()
    const { archive, store, serviceId, redis } = show
    await doom(show)
    await deleteExpired(archive)
    expect(await archive.audiencesOf(serviceId)).toHaveLength(1)

    store.endSession('one')
    await store.settled()
    await deleteExpired(archive)
    expect(await archive.audiencesOf(serviceId)).toEqual([])
    expect(await readRecord(archive, 'one')).toEqual({ rounds: [], posts: [] })
    if (redis) expect(await redis.call('keys', 'kupol:*session*')).toEqual([])
  })
})
