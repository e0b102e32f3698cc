import type { Logger } from 'pino'
import * as z from 'zod'
import type { Retention } from '@/lib/protocol/results'
import type { Database } from '@/lib/server/storage/database'
import { AudienceRecord } from './archive'

const HOUR_MS = 3_600_000
const DAY_MS = 24 * HOUR_MS

const Row = z.object({ serviceId: z.string(), days: z.int() })
const ALL = 'SELECT service_id AS serviceId, days FROM retention'
const Id = z.object({ id: z.string() }).transform(({ id }) => id)
/** No token opens these any more. */
const OF_REMOVED_SERVICES = `SELECT id FROM sessions
  WHERE ended_at IS NOT NULL AND service_id NOT IN (SELECT id FROM services)`

export function retentionOf(database: Database, serviceId: string): Retention {
  const [row] = database.all(Row, `${ALL} WHERE service_id = ?`, serviceId)
  return { days: row?.days ?? null }
}

export function saveRetention(database: Database, serviceId: string, { days }: Retention): void {
  if (days === null) database.run('DELETE FROM retention WHERE service_id = ?', serviceId)
  else database.run('INSERT OR REPLACE INTO retention VALUES (?, ?)', serviceId, days)
}

export function expiredIds(database: Database, serviceId: string, { days }: Retention): string[] {
  if (days === null) return []
  const sql = 'SELECT id FROM sessions WHERE service_id = ? AND ended_at < ?'
  return database.all(Id, sql, serviceId, Date.now() - days * DAY_MS)
}

export async function deleteExpired(database: Database): Promise<void> {
  const old = database.all(Row, ALL).flatMap((row) => expiredIds(database, row.serviceId, row))
  for (const id of [...old, ...database.all(Id, OF_REMOVED_SERVICES)]) {
    await new AudienceRecord(database, id).delete()
  }
}

/** Now and every hour. Returns a function that stops it. */
export function applyRetention(database: Database, log: Logger): () => Promise<void> {
  const sweep = (): Promise<void> =>
    deleteExpired(database).catch((err: unknown) => log.error({ err }, 'cannot delete old results'))
  let sweeping = sweep()
  const timer = setInterval(() => void (sweeping = sweep()), HOUR_MS)
  return () => {
    clearInterval(timer)
    return sweeping
  }
}
