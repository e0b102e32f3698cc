import type { Logger } from 'pino'
import type { Retention, RetentionPause } from '@/lib/protocol/results'
import { logged } from '@/lib/protocol/system-error'
import type { Archive } from './archive'

const MINUTE_MS = 60_000
const HOUR_MS = 60 * MINUTE_MS
const DAY_MS = 24 * HOUR_MS
/**
 * A wrong clock cannot be told from a machine that was off or asleep. So a longer gap between
 * sweeps than that of a venue which opens once a week needs a person to confirm the date.
 */
const LONGEST_GAP_MS = 8 * DAY_MS

export async function retentionOf(archive: Archive, serviceId: string): Promise<Retention> {
  return { days: (await archive.retentionDays()).get(serviceId) ?? null }
}

export async function expiredIds(
  archive: Archive,
  serviceId: string,
  { days }: Retention,
  now = Date.now(),
): Promise<string[]> {
  return days === null ? [] : archive.endedBefore(serviceId, now - days * DAY_MS)
}

/** What a leap of the date is keeping from being deleted, if anything. */
export async function pauseOf(
  archive: Archive,
  serviceId: string,
  retention: Retention,
): Promise<RetentionPause | undefined> {
  const now = Date.now()
  const since = (await archive.lastSweeps()).get(serviceId) ?? now
  if (now - since <= LONGEST_GAP_MS) return undefined
  const expired = (await expiredIds(archive, serviceId, retention, now)).length
  return expired > 0 ? { since, now, expired } : undefined
}

export async function deleteExpired(archive: Archive, log?: Logger): Promise<void> {
  const orphans = await archive.ofRemovedServices()
  for (const id of orphans) await archive.recordOf(id).delete()
  if (orphans.length > 0)
    log?.warn({ deleted: orphans.length }, 'deleted the results of removed services')

  for (const [serviceId, days] of await archive.retentionDays()) {
    await sweepService(archive, serviceId, { days }, log)
  }
}

export async function sweepService(
  archive: Archive,
  serviceId: string,
  retention: Retention,
  log?: Logger,
): Promise<void> {
  // Read once, so that a leap in mid-sweep cannot get past the check.
  const now = Date.now()
  const since = await lastSweep(archive, serviceId, now)
  const expired = await expiredIds(archive, serviceId, retention, now)
  const about = { serviceId, ...retention }

  const hasLeapt = now - since > LONGEST_GAP_MS
  if (hasLeapt && expired.length > 0) {
    return log?.warn(
      { ...about, kept: expired.length, lastSweep: new Date(since) },
      'The date has leapt, so no results were deleted. Set the clock, or confirm it under Results.',
    )
  }
  // After a leap, younger results would still expire early, so it is remembered for their sake.
  if (!hasLeapt || (await archive.endedBefore(serviceId, now)).length === 0) {
    await archive.saveSweep(serviceId, now)
  }
  for (const id of expired) await archive.recordOf(id).delete()
  log?.[expired.length > 0 ? 'warn' : 'info'](
    { ...about, deleted: expired.length },
    'swept old results',
  )
}

/** An older Kupol stored none. Its newest audience then tells when it last ran. */
async function lastSweep(archive: Archive, serviceId: string, now: number): Promise<number> {
  const stored = (await archive.lastSweeps()).get(serviceId)
  if (stored !== undefined) return stored
  const [newest] = await archive.audiencesOf(serviceId)
  const time = newest?.startedAt ?? now
  // Stored now, before an audience that starts under a wrong date can become the newest.
  await archive.saveSweep(serviceId, time)
  return time
}

/** Now, every hour, and within a minute of a step of the clock. Returns a function that stops it. */
export function applyRetention(archive: Archive, log: Logger): () => Promise<void> {
  let sweptAt = 0
  let sweeping = Promise.resolve()
  function sweepIfDue(): void {
    if (Math.abs(Date.now() - sweptAt) < HOUR_MS) return
    sweptAt = Date.now()
    sweeping = sweeping
      .then(() => deleteExpired(archive, log))
      .catch((error: unknown) => log.error(logged(error), 'cannot delete old results'))
  }
  sweepIfDue()
  const timer = setInterval(sweepIfDue, MINUTE_MS)
  return () => {
    clearInterval(timer)
    return sweeping
  }
}
