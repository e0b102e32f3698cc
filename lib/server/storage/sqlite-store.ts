import type { MapFrame } from '@/lib/city/model/map-frame'
import { DEFAULT_SETTINGS, type ShowSettings } from '@/lib/protocol/show-settings'
import type {
  GuestRecord,
  SessionRecord,
  SessionStore,
  StoredSession,
} from '@/lib/relay/session-store'
import type { Journal, ShowStore } from '@/lib/show/show-store'
import type { Database } from './database'
import { GuestRow, GUESTS_OF_SESSION, SESSION_COLUMNS, SessionRow, SettingsRow } from './rows'
import { SqliteJournal } from './sqlite-journal'
import { WriteQueue } from './write-queue'

/** Sessions, guests and shows in the data folder's database. */
export class SqliteStore implements SessionStore, ShowStore {
  private readonly queue: WriteQueue<() => void>

  constructor(
    private readonly database: Database,
    /** Milliseconds since 1970. */
    private readonly date: () => number,
    private readonly frame: () => MapFrame | null = () => null,
  ) {
    this.queue = new WriteQueue({
      commit: (writes) => database.transaction(() => writes.forEach((write) => write())),
      probe: () =>
        database.run("INSERT OR REPLACE INTO settings (name, value) VALUES ('probe', random())"),
    })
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

  loadSessions(): StoredSession[] {
    const sessions = this.database.all(
      SessionRow,
      `SELECT ${SESSION_COLUMNS} FROM sessions WHERE ended_at IS NULL`,
    )
    return sessions.map((session) => ({
      session,
      guests: this.database.all(GuestRow, GUESTS_OF_SESSION, session.id),
    }))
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
      this.database.run('DELETE FROM guests WHERE session_id = ?', id)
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
                   (session_id, user, device_key, name, typed_name, name_status, renamed, removed)
                 VALUES (?, ?, ?, ?, ?, ?, ?, ?)`
    const { user, deviceKey, name, typedName, nameStatus, renamed, removed } = guest
    const texts = [deviceKey, name, typedName, nameStatus].map((text) => text ?? null)
    const flags = [renamed ? 1 : 0, removed ? 1 : 0]
    this.queue.keepUnhurried(`guest ${sessionId} ${user}`, () =>
      this.database.run(sql, sessionId, user, ...texts, ...flags),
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
    return { ...DEFAULT_SETTINGS, ...row?.settings }
  }

  saveSettings(serviceId: string, settings: ShowSettings): void {
    const sql = 'INSERT OR REPLACE INTO show_settings (service_id, settings) VALUES (?, ?)'
    void this.queue.keep(`settings ${serviceId}`, () =>
      this.database.run(sql, serviceId, JSON.stringify(settings)),
    )
  }

  journalOf(sessionId: string): Journal {
    return new SqliteJournal(this.database, this.queue, sessionId, this.frame)
  }

  settled(): Promise<void> {
    return this.queue.keep('nothing', () => {})
  }
}
