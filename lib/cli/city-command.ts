import { Command } from 'commander'
import * as z from 'zod'
import { counted } from '@/lib/city/wording'
import { cityFolder, cityNames } from '@/lib/server/cities'
import { openDataFolder } from '@/lib/server/data-folder'
import { dataFlag, DataFlags, parseFlags } from './flags'

const AddFlags = DataFlags.extend({
  title: z.string().trim().min(1).optional(),
  credit: z.string().trim().optional(),
  json: z.boolean().default(false),
})

export function cityCommand(): Command {
  const city = new Command('city').description('import and list cities')
  city
    .command('add')
    .description('import GeoJSON with OpenStreetMap tags, replacing any city of that name')
    .argument('<name>', 'what to call it in "kupol serve --city"')
    .argument('<path...>', 'files, or folders of them')
    .option('--title <text>', 'the name that people see (default: from the name)')
    .option('--credit <text>', "the data's credit on the dome (default: from the data)")
    .option('--json', 'print a summary as JSON')
    .addOption(dataFlag())
    .action((name: string, paths: string[], given) => add(name, paths, parseFlags(AddFlags, given)))
  city
    .command('list')
    .description('list the imported cities')
    .addOption(dataFlag())
    .action(async (given) => {
      const names = await cityNames(openDataFolder(parseFlags(DataFlags, given).data))
      console.log(names.join('\n') || 'No cities have been imported.')
    })
  return city
}

async function add(name: string, paths: string[], flags: z.infer<typeof AddFlags>): Promise<void> {
  const folder = cityFolder(openDataFolder(flags.data), name)
  // Loaded late, because the image libraries would slow every other command's start.
  const { readSource } = await import('@/lib/city/read-source')
  const { importCity } = await import('@/lib/city/import-city')

  const title = flags.title ?? name.charAt(0).toUpperCase() + name.slice(1)
  const source = await readSource(paths, { title, credit: flags.credit })
  const summary = await importCity(source, folder, flags.json ? undefined : console.log)
  if (flags.json) return console.log(JSON.stringify(summary))

  const { buildings, widthM, heightM, layers, warnings } = summary
  for (const warning of warnings) console.log(`Warning: ${warning}`)
  console.log(
    `Added ${title}: ${counted(buildings, 'building')} on ${Math.round(widthM)} × ${Math.round(heightM)} m.`,
  )
  console.log(`Layers: ${layers.join(', ')}`)
  console.log(`Show it with: kupol serve --city ${name.includes(' ') ? `"${name}"` : name}`)
}
