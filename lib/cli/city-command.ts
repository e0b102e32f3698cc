import { Command } from 'commander'
import type { ImportSummary } from '@/lib/city/import-city'
import { counted, describePosition } from '@/lib/city/wording'
import { cityFolder, cityNames } from '@/lib/server/cities/city-folders'
import { openDataFolder } from '@/lib/server/data-folder'
import { Importer } from '@/lib/server/imports/importer'
import { clearAbandoned } from '@/lib/server/imports/scratch-folders'
import { CityFlags, cityOptions } from './city-flags'
import { dataFlag, DataFlags, parseFlags } from './flags'
import { printable, printReport } from './report'

export function cityCommand(packageRoot: string): Command {
  const city = new Command('city').description('import and list cities')
  const adding = city
    .command('add')
    .description('import map data, 3D models and elevation, replacing any city of that name')
    .argument('<name>', 'what to call it in "kupol serve --city"')
    .argument('[path...]', 'files, folders or zip files (default: download the district)')
    .action((name: string, paths: string[], given) =>
      add(name, paths, parseFlags(CityFlags, given), packageRoot),
    )
  for (const option of cityOptions()) adding.addOption(option)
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

async function add(
  name: string,
  paths: string[],
  flags: CityFlags,
  packageRoot: string,
): Promise<void> {
  const {
    data: root,
    json,
    title = name.charAt(0).toUpperCase() + name.slice(1),
    ...options
  } = flags
  const data = openDataFolder(root)
  await clearAbandoned(data)
  const order = { paths, folder: cityFolder(data, name), options: { ...options, title } }
  const onProgress = json ? undefined : (step: string) => console.log(`${printable(step)}…`)
  const summary = await new Importer({ packageRoot, cache: data.cache }).run(
    'city',
    order,
    onProgress,
  )
  if (json) return console.log(JSON.stringify(summary))

  const { buildings, widthM, heightM, longitude, latitude, credit, layers, preview } = summary
  printReport(summary)
  console.log(
    `Added ${title}: ${counted(buildings, 'building')} on ${widthM} × ${heightM} m, ` +
      `around ${describePosition([longitude, latitude])}.`,
  )
  console.log(
    `Heights: median ${summary.medianHeightM.toFixed(1)} m, tallest ${summary.tallestHeightM.toFixed(1)} m`,
  )
  console.log(`Terrain: ${describeTerrain(summary.terrain)}`)
  if (credit) console.log(`Credit:  ${printable(credit)}`)
  console.log(`Layers:  ${layers.join(', ')}`)
  console.log(`Preview: ${preview}`)
  console.log(
    `Pick it under Setup on the dashboard, or start with: kupol serve --city ${name.includes(' ') ? `"${name}"` : name}`,
  )
}

function describeTerrain(terrain: ImportSummary['terrain']): string {
  if (!terrain) return 'flat'
  const { lowestM, highestM, cellM } = terrain
  return `${Math.round(lowestM)} to ${Math.round(highestM)} m above sea level, from ${Number(cellM.toPrecision(2))} m cells`
}
