import type { MapFrame } from '@/lib/city/model/map-frame'
import { DEFAULT_SETTINGS, type ShowSettings } from '@/lib/protocol/show-settings'
import type {
  GuestRecord,
  SessionRecord,
  SessionStore,
  StoredSession,
} from '@/lib/relay/session-store'
import type { Journal, ShowStore } from '@/lib/show/show-store'
import { DAMAGE, readSettings, reportOnce, type OnDamage, type OnUnreadable } from './damage'
import type { Database } from './database'
import {
  GuestRow,
  GUESTS_OF_SESSION,
  ProgressRow,
  SESSION_COLUMNS,
  SessionRow,
  SettingsRow,
} from './rows'
import { SqliteJournal } from './sqlite-journal'
import { WriteQueue } from './write-queue'

/** Emptying the log costs a wait for the disk, so sessions that end in a row share one. */
const EMPTY_LOG_GAP_MS = 1000

/** Sessions, guests and shows in the data folder's database. */
export class SqliteStore implements SessionStore, ShowStore {
  private readonly queue: WriteQueue<() => void>
  /** At a start it may, from a session that ended just before a crash. */
  private logHoldsNames = true
  private logTimer?: ReturnType<typeof setTimeout>

  constructor(
    private readonly database: Database,
    /** Milliseconds since 1970. */
    private readonly date: () => number,
    private readonly frame: () => MapFrame | null = () => null,
    private readonly onDamage: OnDamage = () => {},
  ) {
    this.queue = new WriteQueue({
      commit: (writes) => {
        database.transaction(() => writes.forEach((write) => write()))
        this.clearNamesFromLog()
      },
      probe: () =>
        database.run("INSERT OR REPLACE INTO settings (name, value) VALUES ('probe', random())"),
    })
    this.clearNamesFromLog()
  }

  get failure(): string | undefined {
    return this.queue.failure
  }

  watch(listener: () => void): () => void {
    return this.queue.watch(listener)
  }

  async close(): Promise<void> {
    await this.queue.close()
    clearTimeout(this.logTimer)
  }

  /** One that cannot be taken up is ended, which keeps its answers and lets the others start. */
  loadSessions(): StoredSession[] {
    const sql = `SELECT ${SESSION_COLUMNS} FROM sessions WHERE ended_at IS NULL`
    return this.database.all(SessionRow, sql).flatMap((session) => {
      const { id } = session
      if (this.hasDamagedProgress(id)) {
        this.onDamage(DAMAGE.progress, { session: id })
        this.endSession(id)
        return []
      }
      return {
        session,
        guests: this.database.readable(this.skipperFor(id), GuestRow, GUESTS_OF_SESSION, id),
      }
    })
  }

  saveSession({ id, serviceId, code, resumable, locked, startedAt }: SessionRecord): void {
    const sql = `INSERT OR REPLACE INTO sessions (id, service_id, code, resumable, locked, started_at)
                 VALUES (?, ?, ?, ?, ?, ?)`
    void this.queue.keep(`session ${id}`, () =>
      this.database.run(sql, id, serviceId, code, Number(resumable), Number(locked), startedAt),
    )
  }

  /** Names and devices go. A show's questions and answers stay, under ids that name nobody. */
  endSession(id: string): void {
    const endedAt = this.date()
    void this.queue.keep(`end ${id}`, () => {
      const hadGuests = this.database.run('DELETE FROM guests WHERE session_id = ?', id) > 0
      if (hadGuests) this.database.rewrite('guests')
      this.logHoldsNames = true
      this.database.run(
        `DELETE FROM performances WHERE session_id = ?1
         AND NOT EXISTS (SELECT 1 FROM rounds WHERE session_id = ?1)
         AND NOT EXISTS (SELECT 1 FROM posts WHERE session_id = ?1)`,
        id,
      )
      this.database.run("UPDATE performances SET picture = '[]' WHERE session_id = ?", id)
      this.database.run('UPDATE sessions SET ended_at = ? WHERE id = ?', endedAt, id)
      this.database.run(
        `DELETE FROM sessions
         WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM performances WHERE session_id = ?1)`,
        id,
      )
    })
  }

  saveGuest(sessionId: string, guest: GuestRecord): void {
    const sql = `INSERT OR REPLACE INTO guests
                   (session_id, user, device_key, name, typed_name, name_status, renamed, removed,
                    first_round)
                 VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`
    const { user, deviceKey, name, typedName, nameStatus, renamed, removed } = guest
    const texts = [deviceKey, name, typedName, nameStatus].map((text) => text ?? null)
    const flags = [renamed ? 1 : 0, removed ? 1 : 0]
    this.queue.keepUnhurried(`guest ${sessionId} ${user}`, () =>
      this.database.run(sql, sessionId, user, ...texts, ...flags, guest.firstRound ?? null),
    )
  }

  forgetGuest(sessionId: string, user: string): void {
    this.queue.keepUnhurried(`guest ${sessionId} ${user}`, () =>
      this.database.run('DELETE FROM guests WHERE session_id = ? AND user = ?', sessionId, user),
    )
  }

  loadSettings(serviceId: string): ShowSettings {
    const sql = 'SELECT settings FROM show_settings WHERE service_id = ?'
    const [row] = this.database.all(SettingsRow, sql, serviceId)
    const report = reportOnce(() => this.onDamage(DAMAGE.settings, { serviceId }))
    return row ? readSettings(row.settings, report) : DEFAULT_SETTINGS
  }

  saveSettings(serviceId: string, settings: ShowSettings): void {
    const sql = 'INSERT OR REPLACE INTO show_settings (service_id, settings) VALUES (?, ?)'
    void this.queue.keep(`settings ${serviceId}`, () =>
      this.database.run(sql, serviceId, JSON.stringify(settings)),
    )
  }

  journalOf(sessionId: string): Journal {
    return new SqliteJournal(
      this.database,
      this.queue,
      sessionId,
      this.frame,
      this.skipperFor(sessionId),
    )
  }

  settled(): Promise<void> {
    return this.queue.keep('nothing', () => {})
  }

  private hasDamagedProgress(sessionId: string): boolean {
    const sql = 'SELECT progress, peak_guests AS peakGuests FROM performances WHERE session_id = ?'
    let isDamaged = false
    this.database.readable(() => (isDamaged = true), ProgressRow, sql, sessionId)
    return isDamaged
  }

  private skipperFor(session: string): OnUnreadable {
    return reportOnce(() => this.onDamage(DAMAGE.values, { session }))
  }

  private clearNamesFromLog(): void {
    if (!this.logHoldsNames || this.logTimer) return
    this.logHoldsNames = !this.database.emptyLog()
    this.logTimer = setTimeout(() => {
      this.logTimer = undefined
      this.clearNamesFromLog()
    }, EMPTY_LOG_GAP_MS).unref()
  }
}
