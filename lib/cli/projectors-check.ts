import { readdir, realpath, stat, writeFile } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { counted } from '@/lib/city/wording'
import { loadCalibration, type Calibration } from '@/lib/projectors/calibration'
import { checkCalibration, type CalibrationCheck } from '@/lib/projectors/check'
import { drawCoverage } from '@/lib/projectors/coverage/picture'
import { CalibrationFolder } from '@/lib/projectors/folder'
import { UserError } from '@/lib/protocol/problem'
import { isMissing, unlessMissing } from '@/lib/protocol/system-error'
import { describeCheck } from './projectors-report'
import { printable } from './report'

interface ProjectorCheckFlags {
  data: string
  json: boolean
  coverage?: string
}

interface ConfigurationList {
  folder: CalibrationFolder
  configurations: string[]
  others: string[]
}

export async function checkProjectors(
  path: string,
  flags: ProjectorCheckFlags,
  packageRoot: string,
): Promise<void> {
  const { folder, configurations, others } = await configurationsAt(path, flags.data)
  if (flags.coverage && configurations.length > 1) {
    const count = counted(configurations.length, 'configuration')
    throw new UserError(`--coverage draws one configuration, and ${path} has ${count}. Name one.`)
  }

  const checks: CalibrationCheck[] = []
  let last: Calibration | undefined
  for (const configuration of configurations) {
    last = await loadCalibration(folder, configuration)
    const result = checkCalibration(last)
    checks.push(result)
    if (!flags.json) console.log(`${printable(describeCheck(result))}\n`)
  }
  const faulty = checks.filter(({ errors }) => errors.length > 0).length
  if (faulty > 0) process.exitCode = 1
  if (flags.json) {
    console.log(JSON.stringify({ configurations: checks, skipped: others }, undefined, 2))
  } else {
    if (others.length > 0) console.log(printable(`Not configurations: ${others.join(', ')}.`))
    console.log(`${counted(checks.length, 'configuration')}, ${faulty || 'none'} with errors.`)
  }

  if (!flags.coverage) return
  const figures = checks[0]?.coverage
  if (!last || !figures) throw new UserError('No projector can be used, so there is no picture.')
  await save(flags.coverage, await drawCoverage(last, figures, await builtFont(packageRoot)))
  if (!flags.json) console.log(`Wrote ${flags.coverage}.`)
}

/** A path that is not here may be under `projectors/` in the data folder. */
async function configurationsAt(path: string, data: string): Promise<ConfigurationList> {
  const here = await realpath(path).catch(unlessMissing)
  const real = here ?? (await realpath(join(data, 'projectors', path)).catch(unlessMissing))
  if (!real) throw new UserError(`There is no file or folder ${path}.`)
  if (!(await stat(real)).isDirectory()) {
    const folder = await CalibrationFolder.open(dirname(real))
    return { folder, configurations: [basename(real)], others: [] }
  }
  const folder = await CalibrationFolder.open(real)
  const listed = await folder.list()
  if (listed.configurations.length > 0) return { folder, ...listed }
  throw new UserError(
    `${path} holds no SGCT configuration, which is a .json or .xml file with nodes.`,
  )
}

async function save(path: string, picture: Buffer): Promise<void> {
  await writeFile(path, picture).catch((error: unknown) => {
    throw isMissing(error) ? new UserError(`There is no folder ${dirname(path)}.`) : error
  })
}

/** The pages' own typeface, since a server may have no fonts at all. */
async function builtFont(packageRoot: string): Promise<string | undefined> {
  const folder = join(packageRoot, '.next/static/media')
  const names = await readdir(folder).catch(unlessMissing)
  const name = names?.find((each) => each.startsWith('inter-latin-wght-normal'))
  return name && join(folder, name)
}
