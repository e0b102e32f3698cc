import { setImmediate as nextTurn } from 'node:timers/promises'
import * as z from 'zod'
import { AnswerValue } from '@/lib/protocol/answer'
import { MapFrame } from '@/lib/protocol/city'
import { Approval } from '@/lib/protocol/participation'
import { Question } from '@/lib/protocol/question'
import { Audience, GuestQuestion } from '@/lib/protocol/results'
import { Text } from '@/lib/protocol/text'
import { Json, type Database } from '@/lib/server/storage/database'

/** Few enough rows that a live show does not notice them being read. */
const PAGE = 500

const AudienceRow = z.object({ ...Audience.shape, title: Json.pipe(Text) })
const RoundRow = z.object({
  number: z.int(),
  question: Json.pipe(Question),
  askedAt: z.int(),
  winner: z.string().nullable(),
  frame: Json.pipe(MapFrame.nullable()),
})
const AnswerRow = z.object({ user: z.string(), value: Json.pipe(AnswerValue), afterMs: z.int() })
const WordRow = z.object({ word: z.string(), approval: Approval })

export type PastRound = z.infer<typeof RoundRow>
export type PastAnswer = z.infer<typeof AnswerRow>

/** Newest first. */
export function audiencesOf(database: Database, serviceId: string): Audience[] {
  const sql = `SELECT id, title, started_at AS startedAt, ended_at AS endedAt, peak_guests AS guests,
                 (SELECT count(*) FROM rounds WHERE session_id = id) AS questions,
                 (SELECT count(*) FROM answers WHERE session_id = id) AS answers
               FROM sessions JOIN performances ON session_id = id
               WHERE service_id = ? ORDER BY started_at DESC`
  return database.all(AudienceRow, sql, serviceId)
}

/** What one audience left in the database. */
export class AudienceRecord {
  constructor(
    private readonly database: Database,
    readonly id: string,
  ) {}

  rounds(): PastRound[] {
    const sql = `SELECT round AS number, question, asked_at AS askedAt, winner, frame
                 FROM rounds WHERE session_id = ? ORDER BY round`
    return this.database.all(RoundRow, sql, this.id)
  }

  /** A page at a time, giving way to the show between pages. */
  async *answers({ number }: PastRound): AsyncGenerator<PastAnswer[]> {
    const sql = `SELECT user, value, after_ms AS afterMs FROM answers
                 WHERE session_id = ? AND round = ? AND user > ? ORDER BY user LIMIT ${PAGE}`
    let after: string | undefined = ''
    while (after !== undefined) {
      await nextTurn()
      const page: PastAnswer[] = this.database.all(AnswerRow, sql, this.id, number, after)
      yield page
      after = page[PAGE - 1]?.user
    }
  }

  /** By folded word. */
  verdicts({ number }: PastRound): Map<string, Approval> {
    const sql = 'SELECT word, approval FROM words WHERE session_id = ? AND round = ?'
    const rows = this.database.all(WordRow, sql, this.id, number)
    return new Map(rows.map(({ word, approval }) => [word, approval]))
  }

  /** Most wanted first, without the rejected. */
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
