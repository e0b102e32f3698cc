// What both stores do with a stored value that can no longer be read.
import type { Logger } from 'pino'
import * as z from 'zod'
import { DEFAULT_SETTINGS, ShowSettings } from '@/lib/protocol/show-settings'

/** Told of a value that is left out. It stays in the store as it is. */
export type OnUnreadable = () => void

/** Told what was damaged, and what was done about it. */
export type OnDamage = (message: string, where: { session: string } | { serviceId: string }) => void

export const DAMAGE = {
  progress: "A session's progress is damaged, so it was ended. Its answers are under Results.",
  values: 'A part of a session is damaged, and the show goes on without that part.',
  settings: "A show's settings are damaged, so defaults are used. Check them on the dashboard.",
}

/** For an audience whose own title cannot be read. */
export const NO_TITLE = 'Untitled'

export function damageLogger(log: Logger): OnDamage {
  return (message, where) => log.error(where, message)
}

/** Reports the first of any number of unreadable values. */
export function reportOnce(report: () => void): OnUnreadable {
  let isReported = false
  return () => {
    if (!isReported) report()
    isReported = true
  }
}

/** A setting that is newer than what was stored, or damaged, gets its default. The rest stand. */
export function readSettings(stored: unknown, onUnreadable: OnUnreadable): ShowSettings {
  const fields = z.record(z.string(), z.unknown()).safeParse(stored).data
  if (!fields) onUnreadable()
  let settings = DEFAULT_SETTINGS
  for (const [name, value] of Object.entries(fields ?? {})) {
    const withField = ShowSettings.safeParse({ ...settings, [name]: value }).data
    if (!withField) onUnreadable()
    settings = withField ?? settings
  }
  return settings
}
