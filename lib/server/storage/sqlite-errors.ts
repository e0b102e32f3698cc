import { accessSync, closeSync, constants, openSync, statfsSync, type StatsFs } from 'node:fs'
import { statfs } from 'node:fs/promises'
import { devNull } from 'node:os'
import { dirname } from 'node:path'
import { errorMessage } from '@/lib/protocol/problem'
import {
  asSystemFailure,
  errorCode,
  failureOfCode,
  isMissing,
  SystemFailure,
} from '@/lib/protocol/system-error'

export const DAMAGED =
  'The database is damaged. Stop Kupol and put a backup in its place, or move kupol.db and ' +
  'kupol.db-wal away to start with new tokens and no results.'
const LOCKED = 'The database is locked by another program. Close that, or try again.'
const CHECK_FOLDER = 'Check that the data folder is in place and writable, and start Kupol again.'
/** SQLite needs this much just to open a database. */
const LEAST_FREE_BYTES = 64 * 1024

/** The real cause of an error from SQLite, if it lies with the file or the machine. */
export function sqliteFailure(error: unknown, path: string): SystemFailure | undefined {
  const [, kind] = /^SQLITE_([A-Z]+)/.exec(errorCode(error)) ?? []
  const like = (code: string): SystemFailure | undefined => failureOfCode(code, path, error)
  switch (kind) {
    case 'CORRUPT':
    case 'NOTADB':
      return new SystemFailure(DAMAGED, path, { cause: error })
    case 'BUSY':
      return new SystemFailure(LOCKED, path, { cause: error })
    case 'FULL':
      return like('ENOSPC')
    case 'NOMEM':
      return like('ENOMEM')
    case 'IOERR':
      return diagnose(path) ?? like('EIO')
    case 'READONLY':
    case 'CANTOPEN':
      return (
        diagnose(path) ??
        new SystemFailure(`SQLite says: ${errorMessage(error)}. ${CHECK_FOLDER}`, path)
      )
    default:
      // The driver gives no code when it cannot open a file at all.
      return String(error).includes('ConnectionFailed')
        ? (diagnose(path) ?? like('EISDIR'))
        : asSystemFailure(error, path)
  }
}

/** For a warning before the first write fails. */
export async function lackOfSpace(path: string): Promise<string | undefined> {
  const disk = await statfs(dirname(path)).catch(() => undefined)
  return disk && isFull(disk) ? failureOfCode('ENOSPC')?.advice : undefined
}

/** Some volumes report no size at all. */
const isFull = ({ blocks, bavail, bsize }: StatsFs): boolean =>
  blocks > 0 && bavail * bsize < LEAST_FREE_BYTES

/** SQLite hides the system's error. Opening the file to ask would drop this process's locks on it. */
function diagnose(path: string): SystemFailure | undefined {
  const folder = dirname(path)
  for (const each of [folder, path, `${path}-wal`, `${path}-shm`]) {
    try {
      accessSync(each, constants.R_OK | constants.W_OK)
    } catch (error) {
      if (!isMissing(error)) return asSystemFailure(error)
    }
  }
  try {
    closeSync(openSync(devNull, 'r'))
    return isFull(statfsSync(folder)) ? failureOfCode('ENOSPC', path) : undefined
  } catch (error) {
    return asSystemFailure(error, path)
  }
}
