import * as z from 'zod'
import type { MapFrame } from '@/lib/city/model/map-frame'
import type { Attendance } from '@/lib/protocol/admin'
import { parseJson } from '@/lib/protocol/json'
import { DEFAULT_SETTINGS, type ShowSettings } from '@/lib/protocol/show-settings'
import type {
  GuestRecord,
  SessionRecord,
  SessionStore,
  StoredSession,
} from '@/lib/relay/session-store'
import { DAMAGE, readSettings, reportOnce, type OnDamage } from '@/lib/server/storage/damage'
import { WriteQueue } from '@/lib/server/storage/write-queue'
import type { Journal, ShowStore, StoredRun } from '@/lib/show/show-store'
import { MaybeText, put, readField, writeIf, type RedisGuard } from './access'
import type { Redis, RedisCommand } from './client'
import { KEYS } from './keys'
import { SessionReads } from './session-reads'
import { SessionWrites } from './session-writes'

export interface RoomStoreOptions {
  redis: Redis
  serviceId: string
  /** Holds for as long as this node has the room's lease. Every write checks it. */
  fence: RedisGuard
  /** Called before anyone hears that the write failed. */
  onFenced: () => void
  /** Milliseconds since 1970. */
  date: () => number
  frame?: () => MapFrame | null
  onDamage?: OnDamage
}

/** One service's session and show in Redis. A room cannot wait, so it reads ahead. */
export class RoomStore implements SessionStore, ShowStore {
  /** The live session, as last saved. */
  session: SessionRecord | undefined
  private guests: GuestRecord[] = []
  private settings = DEFAULT_SETTINGS
  private readAhead?: { sessionId: string; performance: StoredRun | undefined }
  private readonly queue: WriteQueue<RedisCommand[]>

  private constructor(private readonly options: RoomStoreOptions) {
    const { redis, fence, onFenced } = options
    this.queue = new WriteQueue({
      async commit(writes) {
        if (await writeIf(redis, fence, writes.flat())) return
        onFenced()
        throw new Error('Another node directs this room now')
      },
      probe: [['HSET', ...fence]],
    })
  }

  static async open(options: RoomStoreOptions): Promise<RoomStore> {
    const { redis, serviceId, onDamage } = options
    const store = new RoomStore(options)
    const settings = await redis.ask(MaybeText, ['hget', KEYS.showSettings, serviceId])
    const report = reportOnce(() => onDamage?.(DAMAGE.settings, { serviceId }))
    if (settings !== null) store.settings = readSettings(parseJson(settings), report)

    const lost = (): void => onDamage?.(DAMAGE.progress, { serviceId })
    const sessionId = await readField(redis, z.string(), KEYS.liveSessions, serviceId, lost)
    if (sessionId !== undefined) await store.takeUp(sessionId)
    return store
  }

  get failure(): string | undefined {
    return this.queue.failure
  }

  watch(listener: () => void): () => void {
    return this.queue.watch(listener)
  }

  close(): Promise<void> {
    return this.queue.close()
  }

  /** What was read is handed over once, so that it is not held twice. */
  loadSessions(): StoredSession[] {
    return this.session ? [{ session: this.session, guests: this.guests.splice(0) }] : []
  }

  saveSession(session: SessionRecord): void {
    this.session = session
    const writes = new SessionWrites(session.id)
    const write = [...writes.session(session), ...writes.live(session)]
    void this.queue.keep(`session ${session.id}`, write)
  }

  endSession(id: string): void {
    const { session } = this
    if (session?.id !== id) return
    this.session = this.readAhead = undefined
    const writes = new SessionWrites(id)
    const write = [...writes.end(session, this.options.date()), ...writes.notLive(session)]
    void this.queue.keep(`end ${id}`, write)
  }

  saveGuest(sessionId: string, guest: GuestRecord): void {
    const write = new SessionWrites(sessionId).guest(guest)
    this.queue.keepUnhurried(`guest ${sessionId} ${guest.user}`, write)
  }

  forgetGuest(sessionId: string, user: string): void {
    const write = new SessionWrites(sessionId).noGuest(user)
    this.queue.keepUnhurried(`guest ${sessionId} ${user}`, write)
  }

  loadSettings(): ShowSettings {
    return this.settings
  }

  saveSettings(serviceId: string, settings: ShowSettings): void {
    this.settings = settings
    void this.queue.keep('settings', [put(KEYS.showSettings, serviceId, settings)])
  }

  /** The journal's `load` works once. Call `rereadJournal` before another director starts. */
  journalOf(sessionId: string): Journal {
    const load = (): StoredRun | undefined => {
      const { readAhead } = this
      this.readAhead = undefined
      return readAhead?.sessionId === sessionId ? readAhead.performance : undefined
    }
    return redisJournal(sessionId, {
      load,
      queue: this.queue,
      frame: () => this.options.frame?.() ?? null,
    })
  }

  async rereadJournal(): Promise<void> {
    await this.settled()
    const sessionId = this.session?.id
    if (sessionId === undefined) return
    const performance = await this.readsOf(sessionId).performance()
    this.readAhead = { sessionId, performance }
  }

  settled(): Promise<void> {
    return this.queue.keep('nothing', [])
  }

  /** For the admin page on other nodes. */
  saveAttendance(attendance: Attendance): void {
    const write = [put(KEYS.attendance, this.options.serviceId, attendance)]
    this.queue.keepUnhurried('attendance', write)
  }

  /** The last write for a service that was removed. It gives up the lease and these codes. */
  release(codes: string[]): void {
    const byService = [KEYS.leases, KEYS.attendance, KEYS.showSettings]
    void this.queue.keep('release', [
      ...codes.map((code): RedisCommand => ['HDEL', KEYS.codes, code]),
      ...byService.map((key): RedisCommand => ['HDEL', key, this.options.serviceId]),
    ])
  }

  /** A session that cannot be read is ended, which keeps its answers and lets the room open. */
  private async takeUp(id: string): Promise<void> {
    const { serviceId, date, onDamage } = this.options
    const reads = this.readsOf(id)
    const record = await reads.record()
    if (record && !(await reads.hasDamagedProgress())) {
      this.session = record
      this.guests = await reads.guests()
      this.readAhead = { sessionId: id, performance: await reads.performance() }
      return
    }
    onDamage?.(DAMAGE.progress, { session: id })
    // Results are found by the session's record, so a lost one needs a stand-in.
    this.saveSession(
      record ?? { id, serviceId, code: '', resumable: false, locked: false, startedAt: date() },
    )
    this.endSession(id)
    await this.settled()
  }

  private readsOf(session: string): SessionReads {
    const { redis, onDamage } = this.options
    return new SessionReads(
      redis,
      session,
      reportOnce(() => onDamage?.(DAMAGE.values, { session })),
    )
  }
}

interface JournalOptions extends Pick<Journal, 'load'> {
  queue: WriteQueue<RedisCommand[]>
  frame: () => MapFrame | null
}

function redisJournal(sessionId: string, { queue, load, frame }: JournalOptions): Journal {
  const writes = new SessionWrites(sessionId)
  const keep = (key: string, write: RedisCommand[]): void =>
    void queue.keep(`${sessionId} ${key}`, write)
  let posts = 0

  return {
    load,
    saveShow: (snapshot) => keep('show', writes.show(snapshot)),
    savePlan: (plan) =>
      queue.keepUnhurried(`${sessionId} plan`, writes.plan({ ...plan, frame: frame() })),
    savePeak: (guests) => queue.keepUnhurried(`${sessionId} peak`, writes.peak(guests)),
    saveRound: (round, title) => keep(`round ${round.number}`, writes.round(round, title, frame())),
    deleteRound: (round) => keep(`no round ${round}`, writes.noRound(round)),
    saveAnswer: (answer) => queue.attempt(writes.answer(answer)),
    deleteAnswer: (round, user) => keep(`no answer ${round} ${user}`, writes.noAnswer(round, user)),
    saveWord: (word) => keep(`word ${word.round} ${word.word}`, writes.word(word)),
    savePost: (post) => queue.attempt(writes.post(post, posts++)),
    saveApproval: (post, approval) => keep(`approval ${post}`, writes.approval(post, approval)),
    saveUpvote: (upvote, up) => queue.attempt(writes.upvote(upvote, up)),
  }
}
