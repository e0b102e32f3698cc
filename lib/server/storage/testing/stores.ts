import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { Question } from '@/lib/protocol/question'
import { RedisInstallation } from '@/lib/server/storage/redis/redis-installation'
import { RoomStore } from '@/lib/server/storage/redis/room-store'
import { SqliteInstallation } from '@/lib/server/storage/sqlite-installation'
import { SqliteStore } from '@/lib/server/storage/sqlite-store'
import { temporaryFolder } from '@/lib/server/testing/temporary-folder'
import { startRedis } from '@/lib/server/testing/test-redis'
import { QUESTIONS, showOf } from '@/lib/server/testing/test-shows'
import { beginning } from '@/lib/show/story/scenes'

export const FRAME = { latitude: 59.33, longitude: 18.06, widthM: 4000, heightM: 3000 }
export const ENDED_AT = 9000
export const GUEST = {
  user: 'aaaaaa',
  deviceKey: 'key',
  name: 'Åsa',
  typedName: 'Åsa i 7B',
  nameStatus: 'pending',
  firstRound: 3,
  renamed: true,
  removed: false,
}
export const PLAN = {
  changes: [{ id: 's', kind: 'stop', u: 0, v: 1 }],
  levelM: 1,
  rainMm: 0,
  impacts: null,
}
const date = () => ENDED_AT

function closing(opened) {
  onTestFinished(() => opened.close())
  return opened
}

/** `open` and `openRoom` each give a fresh view of the same store, as another process would have. */
export function sqliteStore(path = join(temporaryFolder(), 'kupol.db')) {
  const open = () => closing(new SqliteInstallation(path))
  const openRoom = (_serviceId, frame = () => FRAME) =>
    closing(new SqliteStore(open().database, date, frame))
  return { open, openRoom }
}

export async function redisStore() {
  const redis = await startRedis()
  const open = async () => closing(await RedisInstallation.open(redis.address))
  const fence = ['test:leases', 'room', 'ours']
  await redis.call('hset', ...fence)
  const openRoom = async (serviceId, frame = () => FRAME) =>
    closing(await RoomStore.open({ redis: redis.client, serviceId, fence, date, frame }))
  return { open, openRoom, redis }
}

export const sessionOf = (id, serviceId, startedAt = 1000) => {
  return { id, serviceId, code: 'BCDF', resumable: true, locked: false, startedAt }
}

export const roundOf = (number, kind, fields) => ({
  number,
  question: Question.parse(QUESTIONS[kind]),
  scene: null,
  askedAt: 2000 + number,
  open: false,
  revealed: false,
  timer: null,
  winner: null,
  ...fields,
})

export const postOf = (id, postedAt, approval = 'pending') => {
  return { id, user: 'aaaaaa', key: `\ud800${id}`, text: `Why ${id}? 🌍`, approval, postedAt }
}

/** Stores a bit of everything. Round 1 and the post "old" are from before the show started over. */
export async function playShow(store, session) {
  const rounds = [
    roundOf(2, 'choice', { winner: 'a', picked: true }),
    roundOf(3, 'words', { open: true }),
  ]
  const start = beginning('ours', showOf([{ id: 'a' }]), 1000)
  const progress = { ...start, rounds, current: 3, nextRound: 4, postsSince: 3000 }
  const picture = [{ type: 'LightRequest', solar_time: 9 }]
  const journal = store.journalOf(session.id)

  store.saveSession(session)
  store.saveGuest(session.id, GUEST)
  journal.saveShow({ title: { en: 'Quay', sv: 'Kaj' }, progress, picture })
  journal.savePeak(7)
  journal.savePlan(PLAN)
  for (const round of [roundOf(1, 'place'), ...rounds]) journal.saveRound(round, 'Quay')
  journal.saveWord({ round: 3, word: '__proto__', approval: 'approved' })
  const stored = await Promise.all([
    journal.saveAnswer({ round: 1, user: 'aaaaaa', value: { u: 0.25, v: 0.5 }, afterMs: 5 }),
    journal.saveAnswer({ round: 2, user: 'aaaaaa', value: ['b'], afterMs: 10 }),
    journal.saveAnswer({ round: 2, user: 'bbbbbb', value: ['a', 'b'], afterMs: 20 }),
    journal.saveAnswer({ round: 2, user: 'aaaaaa', value: ['a'], afterMs: 30 }),
    journal.saveAnswer({ round: 3, user: 'bbbbbb', value: '__proto__', afterMs: 40 }),
    ...[
      postOf('old', 2999),
      postOf('z', 3000),
      postOf('y', 3000),
      postOf('x', 3001, 'rejected'),
    ].map((post) => journal.savePost(post)),
    journal.saveUpvote({ post: 'old', user: 'bbbbbb' }, true),
    journal.saveUpvote({ post: 'y', user: 'aaaaaa' }, true),
    journal.saveUpvote({ post: 'y', user: 'bbbbbb' }, true),
    journal.saveUpvote({ post: 'z', user: 'bbbbbb' }, true),
    journal.saveUpvote({ post: 'z', user: 'bbbbbb' }, false),
  ])
  journal.saveApproval('y', 'approved')
  await store.settled()
  return { journal, progress, picture, stored }
}

/** All that the results' routes can read of an audience. */
export async function readRecord(archive, id) {
  const record = archive.recordOf(id)
  const rounds = []
  for (const round of await record.rounds()) {
    const answers = []
    for await (const page of record.answers(round)) answers.push(...page)
    rounds.push({ ...round, answers, verdicts: [...(await record.verdicts(round))] })
  }
  return { rounds, posts: await record.posts(), plan: await record.plan() }
}
