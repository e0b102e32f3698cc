import { Command } from 'commander'
import { UserError } from '@/lib/protocol/problem'
import { asSystemFailure } from '@/lib/protocol/system-error'
import { adminCommand } from './admin-command'
import { cityCommand } from './city-command'
import { datasetCommand } from './dataset-command'
import { loadEnvFile } from './flags'
import { impactsCommand } from './impacts-command'
import { projectorsCommand } from './projectors-command'
import { redisCommand } from './redis-command'
import { printable } from './report'
import { serveCommand } from './serve-command'
import { serviceCommand } from './service-command'
import { showCommand } from './show-command'
import { withRedisFlag } from './with-installation'

/** Runs `kupol` with these arguments. `packageRoot` is where the built pages are. */
export async function run(args: string[], packageRoot: string): Promise<void> {
  try {
    loadEnvFile('.env', process.env)
    const kupol = new Command('kupol')
      .description('Lets a whole audience steer a dome show from their phones.')
      .addHelpText('after', '\nkupol --version prints the version.')
      .addCommand(serveCommand(packageRoot))
      .addCommand(cityCommand(packageRoot).addCommand(impactsCommand(packageRoot)))
      .addCommand(datasetCommand(packageRoot))
      .addCommand(showCommand(packageRoot))
      .addCommand(projectorsCommand(packageRoot))
      .addCommand(serviceCommand())
      .addCommand(adminCommand())
      .addCommand(redisCommand())
    await withRedisFlag(kupol).parseAsync(args, { from: 'user' })
  } catch (error) {
    const known = asSystemFailure(error) ?? error
    console.error(known instanceof UserError ? printable(known.message) : error)
    process.exitCode = 1
  }
}
