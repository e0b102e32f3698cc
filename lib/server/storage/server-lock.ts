import Libsql from 'libsql'
import { UserError } from '@/lib/protocol/problem'
import type { DataFolder } from '@/lib/server/data-folder'

/**
 * Two servers on one folder would each think that they direct its sessions. The lock is SQLite's
 * own, because the system frees it however the process ends. Returns a function that frees it.
 */
export function lockForServing(folder: DataFolder): () => void {
  const lock = new Libsql(folder.lock)
  try {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE')
  } catch {
    lock.close()
    throw new UserError(
      `Another Kupol is already serving from ${folder.root}. ` +
        'Use that one, stop it, or give this one a folder of its own with --data.',
    )
  }
  return () => {
    lock.exec('ROLLBACK')
    lock.close()
  }
}
