import { Command } from 'commander'
import * as z from 'zod'
import { dataFlag, DataFlags, parseFlags } from './flags'

const CheckFlags = DataFlags.extend({
  json: z.boolean().default(false),
  coverage: z
    .string()
    .regex(/\.png$/i, { error: 'expected a file name that ends in .png' })
    .optional(),
})

export function projectorsCommand(packageRoot: string): Command {
  const projectors = new Command('projectors').description('check a dome’s projector calibration')
  projectors
    .command('check')
    .description('list what SGCT’s files say, and end with status 1 if one has an error')
    .argument('<path>', 'a configuration in JSON or XML, or a folder of them')
    .option('--json', 'print JSON')
    .option('--coverage <file.png>', 'draw what each projector lights, as a dome master')
    .addOption(dataFlag())
    .action(async (path: string, given) => {
      // Loaded late, so that a server does not carry the readers and the canvas.
      const { checkProjectors } = await import('./projectors-check')
      await checkProjectors(path, parseFlags(CheckFlags, given), packageRoot)
    })
  return projectors
}
