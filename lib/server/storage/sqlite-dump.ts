// Reads everything out of SQLite, for a move to another store.
import * as z from 'zod'
import type { ShowSettings } from '@/lib/protocol/show-settings'
import { readSettings, type OnUnreadable } from './damage'
import { Json, type Database } from './database'
import {
  AnswerRow,
  GuestRow,
  GUESTS_OF_SESSION,
  IdRow,
  PictureRow,
  PlanRow,
  PostRow,
  RoundRow,
  SESSION_COLUMNS,
  SessionRow,
  SettingsRow,
  Title,
  UpvoteRow,
  WordRow,
} from './rows'

const WholeSession = SessionRow.extend({ endedAt: z.number().nullable() })
/** Progress goes as it is: the store that takes it up deals with damage, and results need none. */
const WholePerformance = z.object({
  title: Title,
  progress: Json.transform((json) => json ?? null),
  picture: PictureRow.shape.picture.catch([]),
  peakGuests: z.int(),
  plan: PlanRow.shape.plan.catch(undefined),
})
const WholeRound = RoundRow.extend({ showTitle: Title, scene: z.string().nullable() })

export interface SessionDump {
  session: z.infer<typeof WholeSession>
  /** One for a show, and none for a plain session. */
  performances: z.infer<typeof WholePerformance>[]
  guests: z.infer<typeof GuestRow>[]
  rounds: z.infer<typeof WholeRound>[]
  answers: z.infer<typeof AnswerRow>[]
  words: z.infer<typeof WordRow>[]
  posts: z.infer<typeof PostRow>[]
  upvotes: z.infer<typeof UpvoteRow>[]
}

export function sessionIds(database: Database): string[] {
  return database.all(IdRow, 'SELECT id FROM sessions')
}

/** By service. */
export function showSettings(
  database: Database,
  onUnreadable: OnUnreadable,
): Map<string, ShowSettings> {
  const sql = 'SELECT service_id AS id, settings FROM show_settings'
  const rows = database.all(SettingsRow.extend({ id: z.string() }), sql)
  return new Map(rows.map(({ id, settings }) => [id, readSettings(settings, onUnreadable)]))
}

export function dumpSession(
  database: Database,
  id: string,
  onUnreadable: OnUnreadable,
): SessionDump {
  const rowsOf = <Row>(row: z.ZodType<Row>, table: string, columns: string, order = ''): Row[] =>
    database.readable(
      onUnreadable,
      row,
      `SELECT ${columns} FROM ${table} WHERE session_id = ? ${order}`,
      id,
    )
  const sql = `SELECT ${SESSION_COLUMNS}, ended_at AS endedAt FROM sessions WHERE id = ?`
  const [session] = database.all(WholeSession, sql, id)
  if (!session) throw new Error(`The session ${id} was deleted while it was being read`)

  return {
    session,
    performances: rowsOf(WholePerformance, 'performances', '*, peak_guests AS peakGuests'),
    guests: database.all(GuestRow, GUESTS_OF_SESSION, id),
    rounds: rowsOf(
      WholeRound,
      'rounds',
      '*, round AS number, show_title AS showTitle, asked_at AS askedAt',
    ),
    answers: rowsOf(AnswerRow, 'answers', '*, after_ms AS afterMs'),
    words: rowsOf(WordRow, 'words', '*'),
    posts: rowsOf(PostRow, 'posts', '*, posted_at AS postedAt', 'ORDER BY rowid'),
    upvotes: rowsOf(UpvoteRow, 'upvotes', '*'),
  }
}
