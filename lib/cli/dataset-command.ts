import { Command } from 'commander'
import * as z from 'zod'
import {
  COMPANION_FILE,
  DatasetOptions,
  RAMP_NAMES,
  type DatasetSummary,
} from '@/lib/protocol/dataset'
import { UserError } from '@/lib/protocol/problem'
import { localize } from '@/lib/protocol/text'
import { orderDataset } from '@/lib/server/datasets/order-dataset'
import { clearAbandoned } from '@/lib/server/imports/scratch-folders'
import { dataFlag, parseFlags } from './flags'
import { printable, printReport } from './report'
import { cityFlag, openVenue, VenueFlags } from './venue'

const AddFlags = VenueFlags.extend({ ...DatasetOptions.shape, json: z.boolean().default(false) })

export function datasetCommand(packageRoot: string): Command {
  const dataset = new Command('dataset').description('add and list data layers')
  dataset
    .command('add')
    .description('add images and movies, or place rasters, vector files, CSV and .xlsx on the city')
    .argument('<path...>', 'a file for each layer')
    .option('--name <name>', "what layers call it (default: the file's name)")
    .option('--field <name>', 'the column, property or band that gives the colours')
    .option('--title <text>', "the legend's title")
    .option('--unit <text>', "the legend's unit")
    .option('--ramp <name>', RAMP_NAMES.join(', '))
    .option('--min <number>', 'the value at the start of the ramp')
    .option('--max <number>', 'the value at its end')
    .option('--classes', 'numbers are codes, each with a colour of its own')
    .option('--crs <system>', 'the coordinate system, such as EPSG:3006 (default: from the data)')
    .option(
      '--swap-axes',
      'read the coordinates the other way round, as when the latitude is first',
    )
    .option('--layer <name>', 'the layer or sheet to read, of a file with several')
    .option('--replace', 'replace any dataset of that name')
    .option('--json', 'print a line of JSON for each')
    .action((paths: string[], given) => add(paths, parseFlags(AddFlags, given), packageRoot))
  dataset
    .command('list')
    .description('list the datasets that the city can show')
    .action(async (given) => {
      const { rasters } = await openVenue(parseFlags(VenueFlags, given), packageRoot)
      const names = (await rasters.listUnder('')).map(({ name }) => printable(name))
      console.log(names.join('\n') || 'No datasets have been added.')
    })
  for (const command of dataset.commands)
    command.addOption(cityFlag('the city')).addOption(dataFlag())
  return dataset
}

async function add(
  given: string[],
  flags: z.infer<typeof AddFlags>,
  packageRoot: string,
): Promise<void> {
  // A pattern such as map.* brings the world file along.
  const datasets = given.filter((path) => !COMPANION_FILE.test(path))
  const paths = datasets.length > 0 ? datasets : given
  if (flags.name && paths.length > 1) throw new UserError('--name: needs a single file')
  const venue = await openVenue(flags, packageRoot)
  await clearAbandoned(venue.data)

  for (const path of paths) {
    if (!flags.json) console.log(`Adding ${path} to ${printable(venue.city.manifest.title)}…`)
    try {
      const order = await orderDataset(path, DatasetOptions.parse(flags), venue)
      const summary = await venue.importer.run('dataset', order)
      if (flags.json) console.log(JSON.stringify(summary))
      else print(summary)
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      console.error(printable(error.message))
      process.exitCode = 1
    }
  }
}

function print(summary: DatasetSummary): void {
  const { name, kind, legend, fields, layers = [] } = summary
  printReport(summary)
  const labels = legend?.stops.map(({ label }) => localize(label)).join(' · ')
  const lines = [
    `Added ${name}.`,
    legend && `Legend: ${localize(legend.title)}: ${labels}`,
    layers.length > 1 && `Layers: ${layers.join(', ')}`,
    fields.length > 1 && `Fields: ${fields.join(', ')}`,
    `Find it under "Add a layer" on the dashboard, or send: ${JSON.stringify({ type: kind, id: name, raster: name })}`,
  ]
  console.log(printable(lines.filter(Boolean).join('\n')))
}
