import { openDataFolder } from '@/lib/server/data-folder'
import { Database } from '@/lib/server/storage/database'

/** Works on the data folder's database, which a running server may have open too. */
export async function withDatabase<Result>(
  dataFolder: string,
  work: (database: Database) => Result | Promise<Result>,
): Promise<Result> {
  const database = new Database(openDataFolder(dataFolder).database)
  try {
    return await work(database)
  } finally {
    database.close()
  }
}
