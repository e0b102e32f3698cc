import * as z from 'zod'
import type { Approval } from '@/lib/protocol/participation'
import { Audience, PastPost, type Retention } from '@/lib/protocol/results'
import {
  mostWantedFirst,
  RetentionDays,
  type Archive,
  type AudienceRecord,
  type AudienceSpan,
  type PastAnswer,
  type PastRound,
  type StoredPlan,
} from '@/lib/server/results/archive'
import { giveWay, PAGE, sortInSlices } from '@/lib/server/slices'
import type { OnUnreadable } from './damage'
import { parseRows, type Database, type Parameter } from './database'
import { AnswerRow, IdRow, PlanRow, readVerdicts, RoundRow, Title } from './rows'

/** A row that holds a question or a post costs several times what an answer does. */
const SMALL_PAGE = 20
const COUNTED_A_STEP = 5000
const DELETED_A_STEP = 500

/** The primary key of each table that can be long, after the session. */
const KEYS = {
  answers: 'round, user',
  words: 'round, word',
  upvotes: 'post, user',
  posts: 'id',
  rounds: 'round',
}

const SpanRow = z.object({ startedAt: z.number(), endedAt: z.number().nullable() })
const AudienceRow = SpanRow.extend({ id: Audience.shape.id, title: Title, guests: z.number() })
const PastAnswerRow = AnswerRow.omit({ round: true })
const QuestionRow = z.object(PastPost.shape)
const Cursor = z.object({ cursor: z.union([z.string(), z.number()]) })
const AnswerKey = AnswerRow.pick({ round: true, user: true })
const CountRow = z.object({ count: z.int() })

export class SqliteArchive implements Archive {
  constructor(private readonly database: Database) {}

  async audiencesOf(serviceId: string): Promise<Audience[]> {
    const sql = `SELECT id AS cursor, id, title, started_at AS startedAt, ended_at AS endedAt,
                   peak_guests AS guests
                 FROM sessions JOIN performances ON session_id = id
                 WHERE service_id = ? AND id > ? ORDER BY id LIMIT ${SMALL_PAGE}`
    const audiences: Audience[] = []
    for await (const page of pagesOf(this.database, sql, [serviceId], '')) {
      for (const row of parseRows(page, AudienceRow, () => {})) {
        const questions = this.count('FROM rounds WHERE session_id = ?', row.id)
        audiences.push({ ...row, questions, answers: await this.countAnswers(row.id) })
      }
    }
    return sortInSlices(audiences, (a, b) => b.startedAt - a.startedAt)
  }

  spanOf(serviceId: string, id: string): AudienceSpan | undefined {
    const sql = `SELECT started_at AS startedAt, ended_at AS endedAt
                 FROM sessions JOIN performances ON session_id = id WHERE service_id = ? AND id = ?`
    return this.database.all(SpanRow, sql, serviceId, id)[0]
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
    return this.byService(RetentionDays, 'SELECT service_id AS id, days AS value FROM retention')
  }

  saveRetention(serviceId: string, { days }: Retention): void {
    this.database.transaction(() => {
      if (days === null) this.database.run('DELETE FROM retention WHERE service_id = ?', serviceId)
      else this.database.run('INSERT OR REPLACE INTO retention VALUES (?, ?)', serviceId, days)
      this.saveSweep(serviceId, Date.now())
    })
  }

  lastSweeps(): Map<string, number> {
    return this.byService(z.int(), 'SELECT service_id AS id, swept_at AS value FROM sweeps')
  }

  saveSweep(serviceId: string, time: number): void {
    this.database.run('INSERT OR REPLACE INTO sweeps VALUES (?, ?)', serviceId, time)
  }

  private byService(value: z.ZodNumber, sql: string): Map<string, number> {
    const rows = this.database.readable(() => {}, z.object({ id: z.string(), value }), sql)
    return new Map(rows.map(({ id, value }) => [id, value]))
  }

  private count(from: string, ...parameters: Parameter[]): number {
    return (
      this.database.all(CountRow, `SELECT count(*) AS count ${from}`, ...parameters)[0]?.count ?? 0
    )
  }

  private async countAnswers(id: string): Promise<number> {
    const rest = 'FROM answers WHERE session_id = ? AND (round, user) > (?, ?)'
    const step = `SELECT round, user ${rest} ORDER BY round, user LIMIT 1 OFFSET ${COUNTED_A_STEP - 1}`
    let after = { round: -1, user: '' }
    for (let counted = 0; ; counted += COUNTED_A_STEP) {
      await giveWay()
      const [last] = this.database.all(AnswerKey, step, id, after.round, after.user)
      if (!last) return counted + this.count(rest, id, after.round, after.user)
      after = last
    }
  }
}

class SqliteAudience implements AudienceRecord {
  unreadable = 0
  private readonly skip: OnUnreadable = () => this.unreadable++

  constructor(
    private readonly database: Database,
    private readonly id: string,
  ) {}

  rounds(): Promise<PastRound[]> {
    const sql = `SELECT round AS cursor, round AS number, question, asked_at AS askedAt, winner,
                   picked, built, effect, frame
                 FROM rounds WHERE session_id = ? AND round > ? ORDER BY round LIMIT ${SMALL_PAGE}`
    return this.readAll(RoundRow, sql, -1)
  }

  plan(): StoredPlan | undefined {
    const sql = 'SELECT plan FROM performances WHERE session_id = ?'
    return this.database.readable(this.skip, PlanRow, sql, this.id)[0]?.plan
  }

  async *answers({ number }: PastRound): AsyncGenerator<PastAnswer[]> {
    const sql = `SELECT user AS cursor, user, value, after_ms AS afterMs FROM answers
                 WHERE session_id = ? AND round = ? AND user > ? ORDER BY user LIMIT ${PAGE}`
    for await (const page of pagesOf(this.database, sql, [this.id, number], '')) {
      yield parseRows(page, PastAnswerRow, this.skip)
    }
  }

  verdicts({ number }: PastRound): Map<string, Approval> {
    return readVerdicts(this.database, this.id, number, this.skip)
  }

  async posts(): Promise<PastPost[]> {
    const sql = `SELECT id AS cursor, text, approval, posted_at AS postedAt,
                   (SELECT count(*) FROM upvotes WHERE session_id = ?1 AND post = posts.id) AS votes
                 FROM posts WHERE session_id = ?1 AND id > ?2 AND approval != 'rejected'
                 ORDER BY id LIMIT ${SMALL_PAGE}`
    return sortInSlices(await this.readAll(QuestionRow, sql, ''), mostWantedFirst)
  }

  /** The session goes last, so that one that is cut short can be deleted again. */
  async delete(): Promise<void> {
    const { database, id } = this
    for (const [table, key] of Object.entries(KEYS)) {
      const sql = `DELETE FROM ${table} WHERE session_id = ?1 AND (${key}) IN
                     (SELECT ${key} FROM ${table} WHERE session_id = ?1 LIMIT ${DELETED_A_STEP})`
      while (database.run(sql, id) > 0) {
        await giveWay()
        // Each time, so that the log never grows long, and a nearly full disk is enough.
        database.emptyLog()
        await giveWay()
      }
    }
    database.transaction(() => {
      database.run('DELETE FROM performances WHERE session_id = ?', id)
      database.run('DELETE FROM sessions WHERE id = ?', id)
    })
    database.emptyLog()
  }

  private async readAll<Row>(row: z.ZodType<Row>, sql: string, start: Parameter): Promise<Row[]> {
    const rows: Row[] = []
    for await (const page of pagesOf(this.database, sql, [this.id], start)) {
      rows.push(...parseRows(page, row, this.skip))
    }
    return rows
  }
}

/** The query names its key `cursor`, and takes as its last parameter the key to go on after. */
async function* pagesOf(
  database: Database,
  sql: string,
  parameters: Parameter[],
  start: Parameter,
): AsyncGenerator<unknown[]> {
  for (let after = start; ;) {
    await giveWay()
    const page = database.all(z.unknown(), sql, ...parameters, after)
    const last = Cursor.safeParse(page.at(-1)).data?.cursor
    // A key of broken UTF-8 does not come back as it is stored, and could be read for ever.
    if (last === undefined || last === after) return
    yield page
    after = last
  }
}
