import { mkdir, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { Command } from 'commander'
import * as z from 'zod'
import type { ImpactStudy } from '@/lib/city/impacts/study'
import {
  IMPACT_NAMES,
  OLD_CITY_REASON,
  reportWithout,
  type ImpactName,
  type ImpactReport,
} from '@/lib/protocol/impacts'
import { Flood, Scenario } from '@/lib/protocol/plan'
import { UserError } from '@/lib/protocol/problem'
import { errorCode } from '@/lib/protocol/system-error'
import { cityNames, openCity, type StoredCity } from '@/lib/server/cities/city-folders'
import { openDataFolder } from '@/lib/server/data-folder'
import { Importer } from '@/lib/server/imports/importer'
import { dataFlag, DataFlags, parseFlags } from './flags'
import { readPlanFile } from './plan-file'
import { printable } from './report'

const TOWN = 'town'

const COUNTS: Record<ImpactName, string> = {
  homes: 'residents',
  sun: 'hectares of open land with 2 hours of sun',
  walk: 'residents within 5 minutes of a stop',
  green: 'residents within 300 m of a green space',
  noise: 'residents with over 55 dB at a wall',
  flood: 'residents with over 0.1 m of water at a wall',
}

function amountOf(unit: string, { maxValue }: z.ZodNumber): z.ZodType<number> {
  const error = `expected ${unit} from 0 to ${maxValue}, with a point before any decimals`
  return z
    .string()
    .regex(/^\s*\+?(\d+\.?\d*|\.\d+)\s*$/, { error })
    .transform(Number)
    .refine((amount) => amount <= (maxValue ?? Infinity), { error })
}

const ImpactFlags = DataFlags.extend({
  plan: z.string().optional(),
  level: amountOf('metres', Flood.shape.levelM).optional(),
  rain: amountOf('millimetres', Flood.shape.rainMm).optional(),
  out: z.string().min(1, { error: 'expected a folder' }).optional(),
  json: z.boolean().default(false),
})
type ImpactFlags = z.infer<typeof ImpactFlags>

export function impactsCommand(packageRoot: string): Command {
  return new Command('impacts')
    .description(
      'estimate homes, sun, walks, green space, noise and floods, with and without a plan',
    )
    .argument('<name>', `an imported city, or "${TOWN}" for the built-in one`)
    .option('--plan <file>', 'a JSON file of {"changes": […]}')
    .option('--level <m>', 'how far the sea, rivers and lakes rise, in metres')
    .option('--rain <mm>', 'a cloudburst, in millimetres')
    .option('--out <dir>', 'write the ground, the surface and each map there as GeoTIFFs')
    .option('--json', 'print the figures as JSON')
    .addOption(dataFlag())
    .action((name: string, given) => assess(name, parseFlags(ImpactFlags, given), packageRoot))
}

async function assess(name: string, flags: ImpactFlags, packageRoot: string): Promise<void> {
  const scenario = await scenarioOf(flags)
  const study = await studyOf(await cityNamed(name, flags.data, packageRoot))
  const report = study?.report(scenario) ?? reportWithout(OLD_CITY_REASON)
  if (flags.json) {
    console.log(JSON.stringify(report.impacts))
    for (const [impact, why] of Object.entries(report.missing)) console.error(`${impact}: ${why}`)
  } else printFigures(report)

  if (flags.out === undefined) return
  if (!study) throw new UserError(`No maps were written. ${OLD_CITY_REASON}`)
  const files = await writeMaps(study, scenario, report, flags.out)
  if (!flags.json) console.log(`\nWrote ${files.join(', ')} to ${flags.out}.`)
}

async function scenarioOf({ plan, level, rain }: ImpactFlags): Promise<Scenario> {
  const file = plan === undefined ? undefined : await readPlanFile(plan)
  for (const warning of file?.warnings ?? []) console.error(printable(warning))
  const { changes, levelM, rainMm } = file?.scenario ?? Scenario.parse({})
  return { changes, levelM: level ?? levelM, rainMm: rain ?? rainMm }
}

/** An imported city that is called "town" goes before the built-in one. */
async function cityNamed(name: string, root: string, packageRoot: string): Promise<StoredCity> {
  const data = openDataFolder(root)
  const isTown = name.toLowerCase() === TOWN && !(await cityNames(data)).includes(name)
  const importer = new Importer({ packageRoot, cache: data.cache })
  return openCity(data, isTown ? null : name, importer, console.error)
}

/** The models are loaded only now, so that no other command waits for them. */
async function studyOf({ folder }: StoredCity): Promise<ImpactStudy | undefined> {
  const [{ readModel }, { ImpactStudy }, { CitySurvey }] = await Promise.all([
    import('@/lib/city/stored-model'),
    import('@/lib/city/impacts/study'),
    import('@/lib/city/impacts/survey'),
  ])
  const city = await readModel(folder)
  return city && new ImpactStudy(new CitySurvey(city))
}

function printFigures({ impacts, missing }: ImpactReport): void {
  const line = (name: string, numbers: string[], words = ''): void =>
    console.log(
      `${name.padEnd(6)}${numbers.map((each) => each.padStart(11)).join('')}  ${words}`.trimEnd(),
    )
  line('', ['Before', 'Now', 'Change'])
  for (const name of IMPACT_NAMES) {
    const figure = impacts[name]
    if (!figure) {
      line(name, ['–', '–', ''], missing[name])
      continue
    }
    const { before, now } = figure
    const change = (now - before).toLocaleString('en', { signDisplay: 'exceptZero' })
    line(name, [before.toLocaleString('en'), now.toLocaleString('en'), change], COUNTS[name])
  }
  console.log('\nAll are estimates. "Before" is without the plan, in the same water.')
}

async function writeMaps(
  study: ImpactStudy,
  scenario: Scenario,
  { impacts }: ImpactReport,
  folder: string,
): Promise<string[]> {
  const { encodeGeoTiff } = await import('@/lib/city/impacts/maps/geotiff')
  await mkdir(folder, { recursive: true }).catch((error: unknown) => {
    const isFile = ['EEXIST', 'ENOTDIR'].includes(errorCode(error))
    throw isFile ? new UserError(`--out: ${folder} is not a folder.`) : error
  })
  const plan = study.plan(scenario.changes)
  const maps = [
    ['ground', plan.layout.ground] as const,
    ['surface', plan.layout.surface] as const,
    ...IMPACT_NAMES.map(
      (name) => [name, impacts[name] && study.assessment(name, plan)?.map(scenario)] as const,
    ),
  ]
  const written: string[] = []
  for (const [name, grid] of maps) {
    const path = join(folder, `${name}.tif`)
    // A map that another city left there would pass for this one's.
    if (!grid) await rm(path, { force: true })
    else {
      await writeFile(path, await encodeGeoTiff(grid))
      written.push(`${name}.tif`)
    }
  }
  return written
}
