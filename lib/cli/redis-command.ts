import { existsSync } from 'node:fs'
import { Command } from 'commander'
import { UserError } from '@/lib/protocol/problem'
import { openDataFolder } from '@/lib/server/data-folder'
import { lockForServing } from '@/lib/server/storage/server-lock'
import { SqliteInstallation } from '@/lib/server/storage/sqlite-installation'
import { dataFlag, parseFlags } from './flags'
import { StoreFlags } from './with-installation'

export function redisCommand(): Command {
  const redis = new Command('redis').description('move to several servers on Redis')
  redis
    .command('copy')
    .description("copy the data folder's database into Redis, while Kupol is stopped")
    .addOption(dataFlag())
    .action((given) => copy(parseFlags(StoreFlags, given)))
  return redis
}

async function copy({ data, redis }: StoreFlags): Promise<void> {
  if (!redis) throw new UserError('--redis: give the address of the Redis to copy into')
  const folder = openDataFolder(data)
  if (!existsSync(folder.database)) {
    throw new UserError(`There is no database in ${folder.root}. Name its folder with --data.`)
  }
  const { copyToRedis } = await import('@/lib/server/storage/redis/copy')

  const unlock = lockForServing(folder, 'Stop it first, so that the copy misses nothing.')
  try {
    const installation = new SqliteInstallation(folder.database)
    const copied = await copyToRedis(installation, redis).finally(() => installation.close())
    console.log(`Copied ${folder.database} into ${redis.label}, and left the file as it was.\n`)
    console.log(`  Services   ${copied.services}`)
    console.log(`  Sessions   ${copied.sessions}`)
    console.log(`  Answers    ${copied.answers}`)
    if (copied.unreadable > 0) console.log(`  Damaged    ${copied.unreadable}, left out`)
  } finally {
    unlock()
  }
}
