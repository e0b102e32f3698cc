import { setImmediate as nextTurn } from 'node:timers/promises'
import * as z from 'zod'
import type { Approval } from '@/lib/protocol/participation'
import { Audience, GuestQuestion, type Retention } from '@/lib/protocol/results'
import { Text } from '@/lib/protocol/text'
import {
  PAGE,
  type Archive,
  type AudienceRecord,
  type PastAnswer,
  type PastRound,
} from '@/lib/server/results/archive'
import { Json, type Database } from './database'
import { AnswerRow, IdRow, readVerdicts, RoundRow } from './rows'

const AudienceRow = z.object({ ...Audience.shape, title: Json.pipe(Text) })
const PastAnswerRow = AnswerRow.omit({ round: true })
const RetentionRow = z.object({ serviceId: z.string(), days: z.int() })

export class SqliteArchive implements Archive {
  constructor(private readonly database: Database) {}

  audiencesOf(serviceId: string): Audience[] {
    const sql = `SELECT id, title, started_at AS startedAt, ended_at AS endedAt, peak_guests AS guests,
                   (SELECT count(*) FROM rounds WHERE session_id = id) AS questions,
                   (SELECT count(*) FROM answers WHERE session_id = id) AS answers
                 FROM sessions JOIN performances ON session_id = id
                 WHERE service_id = ? ORDER BY started_at DESC`
    return this.database.all(AudienceRow, sql, serviceId)
  }

  recordOf(id: string): AudienceRecord {
    return new SqliteAudience(this.database, id)
  }

  endedBefore(serviceId: string, time: number): string[] {
    const sql = 'SELECT id FROM sessions WHERE service_id = ? AND ended_at < ?'
    return this.database.all(IdRow, sql, serviceId, time)
  }

  ofRemovedServices(): string[] {
    const sql = `SELECT id FROM sessions
                 WHERE ended_at IS NOT NULL AND service_id NOT IN (SELECT id FROM services)`
    return this.database.all(IdRow, sql)
  }

  retentionDays(): Map<string, number> {
    const sql = 'SELECT service_id AS serviceId, days FROM retention'
    const rows = this.database.all(RetentionRow, sql)
    return new Map(rows.map(({ serviceId, days }) => [serviceId, days]))
  }

  saveRetention(serviceId: string, { days }: Retention): void {
    if (days === null) this.database.run('DELETE FROM retention WHERE service_id = ?', serviceId)
    else this.database.run('INSERT OR REPLACE INTO retention VALUES (?, ?)', serviceId, days)
  }
}

class SqliteAudience implements AudienceRecord {
  constructor(
    private readonly database: Database,
    private readonly id: string,
  ) {}

  rounds(): PastRound[] {
    const sql = `SELECT round AS number, question, asked_at AS askedAt, winner, frame
                 FROM rounds WHERE session_id = ? ORDER BY round`
    return this.database.all(RoundRow, sql, this.id)
  }

  async *answers({ number }: PastRound): AsyncGenerator<PastAnswer[]> {
    const sql = `SELECT user, value, after_ms AS afterMs FROM answers
                 WHERE session_id = ? AND round = ? AND user > ? ORDER BY user LIMIT ${PAGE}`
    let after: string | undefined = ''
    while (after !== undefined) {
      await nextTurn()
      const page: PastAnswer[] = this.database.all(PastAnswerRow, sql, this.id, number, after)
      yield page
      after = page[PAGE - 1]?.user
    }
  }

  verdicts({ number }: PastRound): Map<string, Approval> {
    return readVerdicts(this.database, this.id, number)
  }

  posts(): GuestQuestion[] {
    const sql = `SELECT text, approval, posted_at AS postedAt,
                   (SELECT count(*) FROM upvotes WHERE session_id = ?1 AND post = posts.id) AS votes
                 FROM posts WHERE session_id = ?1 AND approval != 'rejected'
                 ORDER BY votes DESC, posted_at`
    return this.database.all(z.object(GuestQuestion.shape), sql, this.id)
  }

  /** The session goes last, so that one that is cut short can be deleted again. */
  async delete(): Promise<void> {
    const { database, id } = this
    for (const { number } of this.rounds()) {
      database.run('DELETE FROM answers WHERE session_id = ? AND round = ?', id, number)
      await nextTurn()
    }
    database.transaction(() => {
      for (const table of ['answers', 'words', 'rounds', 'upvotes', 'posts', 'performances']) {
        database.run(`DELETE FROM ${table} WHERE session_id = ?`, id)
      }
      database.run('DELETE FROM sessions WHERE id = ?', id)
    })
    database.emptyLog()
  }
}
