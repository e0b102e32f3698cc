// The rows of a session, as the store and the dump read them.
import * as z from 'zod'
import { AnswerValue } from '@/lib/protocol/answer'
import { MapFrame } from '@/lib/protocol/city'
import { Approval } from '@/lib/protocol/participation'
import { Question } from '@/lib/protocol/question'
import { Progress } from '@/lib/protocol/show-progress'
import { Text } from '@/lib/protocol/text'
import { TwinRequest } from '@/lib/protocol/twin'
import { foldVerdicts, PastRound, StoredPlan } from '@/lib/server/results/archive'
import { NO_TITLE, type OnUnreadable } from './damage'
import { Flag, Json, type Database } from './database'

const Optional = z
  .string()
  .nullable()
  .transform((text) => text ?? undefined)

const OptionalJson = Json.transform((json): unknown =>
  json === undefined ? 'damaged' : (json ?? undefined),
)

export const SessionRow = z.object({
  id: z.string(),
  serviceId: z.string(),
  code: z.string(),
  resumable: Flag,
  locked: Flag,
  startedAt: z.number(),
})
export const GuestRow = z.object({
  user: z.string(),
  deviceKey: Optional,
  name: Optional,
  typedName: Optional,
  nameStatus: Optional,
  firstRound: z
    .int()
    .nullable()
    .transform((round) => round ?? undefined),
  renamed: Flag,
  removed: Flag,
})
export const SettingsRow = z.object({ settings: Json })
export const ProgressRow = z.object({ progress: Json.pipe(Progress), peakGuests: z.int() })
export const PictureRow = z.object({ picture: Json.pipe(z.array(TwinRequest)) })
export const PlanRow = z.object({ plan: OptionalJson.pipe(StoredPlan.optional()) })
export const Title = Json.pipe(Text).catch(NO_TITLE)
export const AnswerRow = z.object({
  round: z.int(),
  user: z.string(),
  value: Json.pipe(AnswerValue),
  afterMs: z.int(),
})
export const WordRow = z.object({ round: z.int(), word: z.string(), approval: Approval })
export const PostRow = z.object({
  id: z.string(),
  user: z.string(),
  key: Json.pipe(z.string()),
  text: z.string(),
  approval: Approval,
  postedAt: z.int(),
})
export const UpvoteRow = z.object({ post: z.string(), user: z.string() })
export const RoundRow = PastRound.extend({
  question: Json.pipe(Question),
  picked: Flag,
  built: OptionalJson.pipe(PastRound.shape.built),
  effect: OptionalJson.pipe(PastRound.shape.effect),
  frame: Json.pipe(MapFrame.nullable()),
})
export const IdRow = z.object({ id: z.string() }).transform(({ id }) => id)

export const SESSION_COLUMNS =
  'id, service_id AS serviceId, code, resumable, locked, started_at AS startedAt'
export const GUESTS_OF_SESSION = `SELECT user, device_key AS deviceKey, name, renamed, removed,
                                    typed_name AS typedName, name_status AS nameStatus,
                                    first_round AS firstRound
                                  FROM guests WHERE session_id = ?`

export function readVerdicts(
  database: Database,
  sessionId: string,
  round: number,
  onUnreadable: OnUnreadable,
): Map<string, Approval> {
  const sql = 'SELECT round, word, approval FROM words WHERE session_id = ? AND round = ?'
  const rows = database.readable(onUnreadable, WordRow, sql, sessionId, round)
  return foldVerdicts(rows.map(({ word, approval }) => [word, approval]))
}
