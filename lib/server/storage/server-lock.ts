import Libsql from 'libsql'
import { UserError } from '@/lib/protocol/problem'
import type { DataFolder } from '@/lib/server/data-folder'

/**
 * Two servers on one folder would each think that they direct its sessions. The lock is SQLite's
 * own, because the system frees it however the process ends. Returns a function that frees it.
 */
export function lockForServing(
  folder: DataFolder,
  remedy = 'Use that one, stop it, or give this one a folder of its own with --data.',
): () => void {
  const lock = new Libsql(folder.lock)
  try {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE')
  } catch {
    lock.close()
    throw new UserError(`Another Kupol is already serving from ${folder.root}. ${remedy}`)
  }
  return () => unlock(lock)
}

/** The nodes of a cluster share the lock, which keeps out only a server without Redis. */
export function lockForCluster(folder: DataFolder): () => void {
  let lock: Libsql.Database | undefined
  try {
    lock = new Libsql(folder.lock)
    lock.exec('BEGIN; SELECT count(*) FROM sqlite_master')
    return unlock.bind(undefined, lock)
  } catch (error) {
    lock?.close()
    // A network volume may have no locks, and the nodes need none among themselves.
    if ((error as NodeJS.ErrnoException).code !== 'SQLITE_BUSY') return () => {}
    throw new UserError(
      `A Kupol without --redis is serving from ${folder.root}. ` +
        'Stop it, and bring its data along with "kupol redis copy".',
    )
  }
}

function unlock(lock: Libsql.Database): void {
  lock.exec('ROLLBACK')
  lock.close()
}
