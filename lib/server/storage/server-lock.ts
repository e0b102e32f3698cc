import { truncateSync } from 'node:fs'
import Libsql from 'libsql'
import { UserError } from '@/lib/protocol/problem'
import { errorCode } from '@/lib/protocol/system-error'
import type { DataFolder } from '@/lib/server/data-folder'
import { sqliteFailure } from './sqlite-errors'

export type Unlock = () => void

const LOCKING = {
  exclusive: 'PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE',
  shared: 'BEGIN; SELECT count(*) FROM sqlite_master',
}

/**
 * Locks a file, or returns `undefined` if someone else has. The lock is SQLite's own, because the
 * system frees it however the process ends.
 */
export function tryLock(
  path: string,
  kind: keyof typeof LOCKING = 'exclusive',
): Unlock | undefined {
  try {
    try {
      return lock(path, LOCKING[kind])
    } catch (error) {
      if (!/^SQLITE_(NOTADB|CORRUPT)/.test(errorCode(error))) throw error
      // SQLite got to read the garbage, so nobody holds the file. It is meant to be empty.
      truncateSync(path)
      return lock(path, LOCKING[kind])
    }
  } catch (error) {
    if (errorCode(error).startsWith('SQLITE_BUSY')) return undefined
    throw sqliteFailure(error, path) ?? error
  }
}

function lock(path: string, sql: string): Unlock {
  const file = new Libsql(path)
  try {
    file.exec(sql)
  } catch (error) {
    file.close()
    throw error
  }
  return () => {
    file.exec('ROLLBACK')
    file.close()
  }
}

/** Two servers on one folder would each think that they direct its sessions. */
export function lockForServing(
  folder: DataFolder,
  remedy = 'Use that one, stop it, or give this one a folder of its own with --data.',
): Unlock {
  const unlock = tryLock(folder.lock)
  if (unlock) return unlock
  throw new UserError(`Another Kupol is already serving from ${folder.root}. ${remedy}`)
}

/** The nodes of a cluster share the lock, which keeps out only a server without Redis. */
export function lockForCluster(folder: DataFolder): Unlock {
  let unlock: Unlock | undefined
  try {
    unlock = tryLock(folder.lock, 'shared')
  } catch {
    // A network volume may have no locks, and the nodes need none among themselves.
    return () => {}
  }
  if (unlock) return unlock
  throw new UserError(
    `A Kupol without --redis is serving from ${folder.root}. ` +
      'Stop it, and bring its data along with "kupol redis copy".',
  )
}
