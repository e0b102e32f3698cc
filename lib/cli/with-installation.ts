import type { Command } from 'commander'
import type * as z from 'zod'
import { openDataFolder } from '@/lib/server/data-folder'
import type { Installation } from '@/lib/server/storage/installation'
import { RedisUrl } from '@/lib/server/storage/redis/address'
import { SqliteInstallation } from '@/lib/server/storage/sqlite-installation'
import type { Awaitable } from '@/lib/server/storage/write-queue'
import { DataFlags, flag } from './flags'

export const StoreFlags = DataFlags.extend({ redis: RedisUrl.optional() })
export type StoreFlags = z.infer<typeof StoreFlags>

/** Every command takes it, as it takes --data, so that one set of flags serves for all. */
export function withRedisFlag(command: Command): Command {
  // A mistyped flag is quoted back, with its value.
  command.configureOutput({
    outputError: (text, write) => write(text.replace(/(rediss?:\/\/).*@/gi, '$1***@')),
  })
  if (command.commands.length === 0) {
    command.addOption(flag('--redis <url>', "the cluster's Redis, instead of SQLite"))
  }
  command.commands.forEach(withRedisFlag)
  return command
}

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
