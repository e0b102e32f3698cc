import type * as z from 'zod'
import type { MapFrame } from '@/lib/city/model/map-frame'
import type { Approval } from '@/lib/protocol/participation'
import type { PastPlan } from '@/lib/protocol/results'
import type { Round } from '@/lib/protocol/show-progress'
import type { Text } from '@/lib/protocol/text'
import type {
  Journal,
  ShowSnapshot,
  StoredAnswer,
  StoredPost,
  StoredRun,
  StoredUpvote,
  StoredWord,
} from '@/lib/show/show-store'
import type { OnUnreadable } from './damage'
import type { Database, Parameter } from './database'
import { AnswerRow, PictureRow, PostRow, ProgressRow, readVerdicts, UpvoteRow } from './rows'
import type { WriteQueue } from './write-queue'

/** One session's rows. The first parameter of every statement here is the session's id. */
export class SqliteJournal implements Journal {
  constructor(
    private readonly database: Database,
    private readonly queue: WriteQueue<() => void>,
    private readonly sessionId: string,
    private readonly frame: () => MapFrame | null,
    private readonly onUnreadable: OnUnreadable,
  ) {}

  load(): StoredRun | undefined {
    const [performance] = this.read(
      ProgressRow,
      'SELECT progress, peak_guests AS peakGuests FROM performances WHERE session_id = ?',
    )
    if (!performance) return undefined

    const [drawn] = this.read(PictureRow, 'SELECT picture FROM performances WHERE session_id = ?')
    const { rounds, postsSince } = performance.progress
    return {
      ...performance,
      picture: drawn?.picture ?? [],
      answers: rounds.flatMap(({ number }) =>
        this.read(
          AnswerRow,
          `SELECT round, user, value, after_ms AS afterMs FROM answers
           WHERE session_id = ? AND round = ? ORDER BY after_ms`,
          number,
        ),
      ),
      words: rounds.flatMap(({ number: round }) =>
        [...readVerdicts(this.database, this.sessionId, round, this.onUnreadable)].map(
          ([word, approval]) => ({
            round,
            word,
            approval,
          }),
        ),
      ),
      posts: this.read(
        PostRow,
        `SELECT id, user, key, text, approval, posted_at AS postedAt FROM posts
         WHERE session_id = ? AND posted_at >= ? ORDER BY rowid`,
        postsSince,
      ),
      upvotes: this.read(
        UpvoteRow,
        `SELECT post, upvotes.user FROM upvotes
         JOIN posts ON posts.session_id = upvotes.session_id AND id = post
         WHERE upvotes.session_id = ? AND posted_at >= ?`,
        postsSince,
      ),
    }
  }

  saveShow({ title, progress, picture }: ShowSnapshot): void {
    const sql = `INSERT INTO performances (session_id, title, progress, picture) VALUES (?1,?2,?3,?4)
                 ON CONFLICT DO UPDATE SET title = ?2, progress = ?3, picture = ?4`
    this.keep('show', () => this.run(sql, ...[title, progress, picture].map(json)))
  }

  savePeak(guests: number): void {
    this.queue.keepUnhurried(`peak ${this.sessionId}`, () =>
      this.run('UPDATE performances SET peak_guests = ?2 WHERE session_id = ?1', guests),
    )
  }

  savePlan(plan: PastPlan): void {
    const sql = 'UPDATE performances SET plan = ?2 WHERE session_id = ?1'
    const stored = { ...plan, frame: this.frame() }
    this.queue.keepUnhurried(`plan ${this.sessionId}`, () => this.run(sql, json(stored)))
  }

  saveRound(round: Round, showTitle: Text): void {
    const { number, scene, question, askedAt, winner, picked, built, effect } = round
    const sql = `INSERT INTO rounds
                   (session_id, round, show_title, scene, question, asked_at, winner, frame, picked,
                    built, effect)
                 VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11)
                 ON CONFLICT DO UPDATE
                   SET question = ?5, winner = ?7, picked = ?9, built = ?10, effect = ?11`
    this.keep(`round ${number}`, () =>
      this.run(
        sql,
        number,
        json(showTitle),
        scene,
        json(question),
        askedAt,
        winner,
        json(this.frame()),
        picked ? 1 : 0,
        json(built ?? null),
        json(effect ?? null),
      ),
    )
  }

  deleteRound(round: number): void {
    this.keep(`no round ${round}`, () => {
      for (const table of ['rounds', 'answers', 'words']) {
        this.run(`DELETE FROM ${table} WHERE session_id = ? AND round = ?`, round)
      }
    })
  }

  saveAnswer({ round, user, value, afterMs }: StoredAnswer): Promise<boolean> {
    const sql = `INSERT OR REPLACE INTO answers (session_id, round, user, value, after_ms)
                 VALUES (?, ?, ?, ?, ?)`
    return this.queue.attempt(() => this.run(sql, round, user, json(value), afterMs))
  }

  deleteAnswer(round: number, user: string): void {
    const sql = 'DELETE FROM answers WHERE session_id = ? AND round = ? AND user = ?'
    this.keep(`no answer ${round} ${user}`, () => this.run(sql, round, user))
  }

  saveWord({ round, word, approval }: StoredWord): void {
    const sql = 'INSERT OR REPLACE INTO words (session_id, round, word, approval) VALUES (?,?,?,?)'
    this.keep(`word ${round} ${word}`, () => this.run(sql, round, word, approval))
  }

  savePost({ id, user, key, text, approval, postedAt }: StoredPost): Promise<boolean> {
    const sql = `INSERT OR IGNORE INTO posts (session_id, id, user, key, text, approval, posted_at)
                 VALUES (?, ?, ?, ?, ?, ?, ?)`
    return this.queue.attempt(() => this.run(sql, id, user, json(key), text, approval, postedAt))
  }

  saveApproval(post: string, approval: Approval): void {
    const sql = 'UPDATE posts SET approval = ?3 WHERE session_id = ?1 AND id = ?2'
    this.keep(`approval ${post}`, () => this.run(sql, post, approval))
  }

  saveUpvote({ post, user }: StoredUpvote, up: boolean): Promise<boolean> {
    const sql = up
      ? 'INSERT OR IGNORE INTO upvotes (session_id, post, user) VALUES (?, ?, ?)'
      : 'DELETE FROM upvotes WHERE session_id = ? AND post = ? AND user = ?'
    return this.queue.attempt(() => this.run(sql, post, user))
  }

  private read<Row>(row: z.ZodType<Row>, sql: string, ...parameters: Parameter[]): Row[] {
    return this.database.readable(this.onUnreadable, row, sql, this.sessionId, ...parameters)
  }

  private run(sql: string, ...parameters: Parameter[]): void {
    this.database.run(sql, this.sessionId, ...parameters)
  }

  private keep(key: string, write: () => void): void {
    void this.queue.keep(`${this.sessionId} ${key}`, write)
  }
}

const json = (value: unknown): string => JSON.stringify(value)
