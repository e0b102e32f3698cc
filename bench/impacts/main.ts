// Checks the impacts against GRASS, GDAL and networkx on real cities. Words after `impacts` pick
// checks and cities, such as `sun monaco`.
import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { row } from '@/bench/report'
import * as flood from './flood'
import * as green from './green'
import * as homes from './homes'
import * as noise from './noise'
import { openSubject, type CheckRow, type Subject, type SubjectName } from './subject'
import * as sun from './sun'
import * as updates from './updates'
import * as walk from './walk'

interface Check {
  on: SubjectName[]
  check: (subject: Subject, samples: string) => CheckRow[] | Promise<CheckRow[]>
}

const CHECKS: Record<string, Check> = {
  homes: { on: ['Helsinki'], check: homes.check },
  sun: { on: ['Gothenburg', 'Monaco', 'Chicago'], check: sun.check },
  walk: { on: ['Monaco', 'Chicago'], check: walk.check },
  green: { on: ['Monaco', 'Chicago'], check: green.check },
  noise: { on: ['Gothenburg', 'Chicago'], check: noise.check },
  flood: { on: ['Monaco', 'The town'], check: flood.check },
  updates: { on: ['Monaco', 'Chicago', 'The town'], check: updates.check },
}

/** Those that were asked for, or all if none was. */
function picked<Name extends string>(names: Name[]): Name[] {
  const asked = names.filter((name) =>
    process.argv.includes(name.split(' ').at(-1)?.toLowerCase() ?? ''),
  )
  return asked.length > 0 ? asked : names
}

async function runChecks(samples: string, root: string): Promise<void> {
  console.log(`${row('Impacts', 'City', 'Target', 'Measured')}\n${row('---', '---', '---', '--:')}`)
  const cities = picked([...new Set(Object.values(CHECKS).flatMap(({ on }) => on))])
  const subjects = new Map<SubjectName, Subject>()
  for (const { on, check } of picked(Object.keys(CHECKS)).flatMap((name) => CHECKS[name] ?? [])) {
    for (const name of on.filter((each) => cities.includes(each))) {
      const subject = subjects.get(name) ?? (await openSubject(name, samples, root))
      subjects.set(name, subject)
      for (const line of await check(subject, samples)) {
        console.log(row(line.check, name, line.target, line.measured))
      }
    }
  }
}

/** `KUPOL_BENCH_DATA` keeps the imported cities from one run to the next. */
const { KUPOL_SAMPLES: samples, KUPOL_BENCH_DATA: kept } = process.env
const hasTools = ['grass', 'ogrinfo'].every((tool) => spawnSync(tool, ['--version']).status === 0)
if (samples && hasTools) {
  const root = kept ?? mkdtempSync(join(tmpdir(), 'kupol-bench-'))
  await runChecks(samples, root).finally(
    () => kept ?? rmSync(root, { recursive: true, force: true }),
  )
} else console.log('The impacts need KUPOL_SAMPLES, GRASS and GDAL, and are left out.')
