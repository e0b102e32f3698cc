import type { Logger } from 'pino'
import type { Retention } from '@/lib/protocol/results'
import type { Archive } from './archive'

const HOUR_MS = 3_600_000
const DAY_MS = 24 * HOUR_MS

export async function retentionOf(archive: Archive, serviceId: string): Promise<Retention> {
  return { days: (await archive.retentionDays()).get(serviceId) ?? null }
}

export async function expiredIds(
  archive: Archive,
  serviceId: string,
  { days }: Retention,
): Promise<string[]> {
  return days === null ? [] : archive.endedBefore(serviceId, Date.now() - days * DAY_MS)
}

export async function deleteExpired(archive: Archive): Promise<void> {
  const expired = [await archive.ofRemovedServices()]
  for (const [serviceId, days] of await archive.retentionDays()) {
    expired.push(await expiredIds(archive, serviceId, { days }))
  }
  for (const id of expired.flat()) await archive.recordOf(id).delete()
}

/** Now and every hour. Returns a function that stops it. */
export function applyRetention(archive: Archive, log: Logger): () => Promise<void> {
  const sweep = (): Promise<void> =>
    deleteExpired(archive).catch((err: unknown) => log.error({ err }, 'cannot delete old results'))
  let sweeping = sweep()
  const timer = setInterval(() => void (sweeping = sweep()), HOUR_MS)
  return () => {
    clearInterval(timer)
    return sweeping
  }
}
