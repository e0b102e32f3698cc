import type { Command } from 'commander'
import type * as z from 'zod'
import { RedisUrl } from '@/lib/server/storage/redis/address'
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
