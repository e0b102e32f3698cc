import { openDataFolder } from '@/lib/server/data-folder'
import type { Awaitable, Installation } from '@/lib/server/storage/installation'
import { SqliteInstallation } from '@/lib/server/storage/sqlite-installation'
import type { StoreFlags } from './redis-flag'

/** Works on Redis or on the data folder's database, which a running server may have open too. */
export async function withInstallation<Result>(
  flags: StoreFlags,
  work: (installation: Installation) => Awaitable<Result>,
): Promise<Result> {
  const installation = await open(flags)
  try {
    return await work(installation)
  } finally {
    installation.close()
  }
}

async function open({ data, redis }: StoreFlags): Promise<Installation> {
  if (!redis) return new SqliteInstallation(openDataFolder(data).database)
  const { RedisInstallation } = await import('@/lib/server/storage/redis/redis-installation')
  return RedisInstallation.open(redis)
}
