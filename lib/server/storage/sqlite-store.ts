import * as z from 'zod'
import { parseJson } from '@/lib/protocol/json'
import { Progress } from '@/lib/protocol/show-progress'
import { TwinRequest } from '@/lib/protocol/twin'
import type {
  GuestRecord,
  SessionRecord,
  SessionStore,
  StoredSession,
} from '@/lib/relay/session-store'
import type { ShowSnapshot, ShowStore, StoredAnswer } from '@/lib/show/show-store'
import { Flag, type Database } from './database'
import { WriteQueue } from './write-queue'

const Json = z.string().transform(parseJson)
const Optional = z
  .string()
  .nullable()
  .transform((text) => text ?? undefined)

const SessionRow = z.object({
  id: z.string(),
  serviceId: z.string(),
  code: z.string(),
  resumable: Flag,
  startedAt: z.number(),
})
const GuestRow = z.object({ user: z.string(), deviceKey: Optional, name: Optional })
const PerformanceRow = z.object({
  progress: Json.pipe(Progress),
  picture: Json.pipe(z.array(TwinRequest)),
})
const AnswerRow = z.object({ round: z.int(), user: z.string(), value: Json.pipe(z.string()) })

/** Sessions, guests and shows in the data folder's database. */
export class SqliteStore implements SessionStore, ShowStore {
  private readonly queue: WriteQueue

  constructor(
    private readonly database: Database,
    /** Milliseconds since 1970. */
    private readonly date: () => number,
  ) {
    this.queue = new WriteQueue(database)
  }

  get failure(): string | undefined {
    return this.queue.failure
  }

  watch(listener: () => void): () => void {
    return this.queue.watch(listener)
  }

  close(): void {
    this.queue.close()
  }

  loadSessions(): StoredSession[] {
    const sessions = this.database.all(
      SessionRow,
      `SELECT id, service_id AS serviceId, code, resumable, started_at AS startedAt
       FROM sessions WHERE ended_at IS NULL`,
    )
    const guestsOf = 'SELECT user, device_key AS deviceKey, name FROM guests WHERE session_id = ?'
    return sessions.map((session) => ({
      session,
      guests: this.database.all(GuestRow, guestsOf, session.id),
    }))
  }

  saveSession({ id, serviceId, code, resumable, startedAt }: SessionRecord): void {
    const sql = `INSERT OR REPLACE INTO sessions (id, service_id, code, resumable, started_at)
                 VALUES (?, ?, ?, ?, ?)`
    void this.queue.keep(`session ${id}`, () =>
      this.database.run(sql, id, serviceId, code, Number(resumable), startedAt),
    )
  }

  /** Names and devices go. A show's questions and answers stay, under ids that name nobody. */
  endSession(id: string): void {
    const endedAt = this.date()
    void this.queue.keep(`end ${id}`, () => {
      this.database.run('DELETE FROM guests WHERE session_id = ?', id)
      this.database.run("UPDATE performances SET picture = '[]' WHERE session_id = ?", id)
      this.database.run('UPDATE sessions SET ended_at = ? WHERE id = ?', endedAt, id)
      this.database.run(
        `DELETE FROM sessions
         WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM performances WHERE session_id = ?1)`,
        id,
      )
    })
  }

  saveGuest(sessionId: string, { user, deviceKey, name }: GuestRecord): void {
    const sql =
      'INSERT OR REPLACE INTO guests (session_id, user, device_key, name) VALUES (?,?,?,?)'
    this.queue.keepUnhurried(`guest ${sessionId} ${user}`, () =>
      this.database.run(sql, sessionId, user, deviceKey ?? null, name ?? null),
    )
  }

  forgetGuest(sessionId: string, user: string): void {
    this.queue.keepUnhurried(`guest ${sessionId} ${user}`, () =>
      this.database.run('DELETE FROM guests WHERE session_id = ? AND user = ?', sessionId, user),
    )
  }

  loadShow(sessionId: string): ReturnType<ShowStore['loadShow']> {
    const [snapshot] = this.database.all(
      PerformanceRow,
      'SELECT progress, picture FROM performances WHERE session_id = ?',
      sessionId,
    )
    const answersOf = 'SELECT round, user, value FROM answers WHERE session_id = ?'
    return snapshot && { ...snapshot, answers: this.database.all(AnswerRow, answersOf, sessionId) }
  }

  saveShow(sessionId: string, { progress, picture }: ShowSnapshot): Promise<void> {
    const sql = 'INSERT OR REPLACE INTO performances (session_id, progress, picture) VALUES (?,?,?)'
    return this.queue.keep(`show ${sessionId}`, () =>
      this.database.run(sql, sessionId, JSON.stringify(progress), JSON.stringify(picture)),
    )
  }

  saveAnswer(sessionId: string, { round, user, value }: StoredAnswer): Promise<boolean> {
    const sql = 'INSERT OR REPLACE INTO answers (session_id, round, user, value) VALUES (?,?,?,?)'
    return this.queue.attempt(() =>
      this.database.run(sql, sessionId, round, user, JSON.stringify(value)),
    )
  }
}
