import { symlinkSync, writeFileSync } from 'node:fs'
import { getPriority } from 'node:os'
import { join, resolve } from 'node:path'
import { build } from 'esbuild'
import pino from 'pino'
import { expect, onTestFinished, test } from 'vitest'
import { BLOCKS, changeAt } from '@/lib/city/impacts/testing/cities'
import { CITY_FILES } from '@/lib/protocol/city'
import { Listeners } from '@/lib/protocol/listeners'
import { Scenario } from '@/lib/protocol/plan'
import { temporaryFolder } from '@/lib/server/testing/temporary-folder'
import { writeCity } from '@/lib/server/testing/test-city'
import { CityImpacts } from './city-impacts'
import { ImpactWorker } from './impact-worker'
import { readStoredSite } from './stored-site'
import { coastalCity, storeCity } from './testing/stored-city'
import { testImpacts } from './testing/test-impacts'

const NO_PLAN = Scenario.parse({})
const flats = (x) => changeAt('building', [x, 270])

async function stored(model) {
  const folder = temporaryFolder()
  if (model) await storeCity(folder, model)
  else writeCity(folder)
  return { folder, manifest: { format: model ? 2 : 1 } }
}

/** With the real process. */
async function openImpacts(city, options) {
  const root = temporaryFolder()
  const program = join(root, 'impact-process.mjs')
  symlinkSync(resolve('node_modules'), join(root, 'node_modules'), 'junction')
  const entryPoints = ['lib/server/impacts/impact-process.ts']
  await build({
    entryPoints,
    outfile: program,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
  })
  const changes = new Listeners()
  const cities = { current: city, watch: changes.add }
  const log = pino({ level: 'silent' })
  const workerOptions = { program, log, ...options }
  let worker
  const runnerFor = ({ folder }) =>
    (worker = new ImpactWorker(Object.assign(workerOptions, { folder })))
  const impacts = new CityImpacts({ cities, log, runnerFor, readSite: readStoredSite })
  onTestFinished(() => impacts.close())
  const show = (next) => {
    cities.current = next
    changes.tell()
  }
  return { impacts, show, workerOptions, pid: () => worker.pid }
}

const homesOf = async (asked) => (await asked).impacts.homes
const isAlive = (pid) => {
  try {
    return process.kill(pid, 0)
  } catch {
    return false
  }
}

test('its process starts when it is needed, and again after it has died or hung', async () => {
  const { impacts, pid, workerOptions } = await openImpacts(await stored(coastalCity()))
  expect((await impacts.siteReady()).buildingCount).toBe(BLOCKS.length + 1)
  expect(pid()).toBeUndefined()
  const { before } = await homesOf(impacts.figures(NO_PLAN))
  expect(getPriority(pid())).toBeGreaterThan(0)

  const asked = impacts.figures({ ...NO_PLAN, changes: [flats(0)] })
  process.kill(pid(), 'SIGKILL')
  expect(await homesOf(asked)).toEqual({ before, now: before + 72 })

  const hung = pid()
  process.kill(hung, 'SIGSTOP')
  workerOptions.longestJobMs = 10
  const again = impacts.figures(NO_PLAN)
  workerOptions.longestJobMs = undefined
  expect(await homesOf(again)).toEqual({ before, now: before })
  expect(isAlive(hung)).toBe(false)
})

test('follows a change of city, even with a request under way', async () => {
  const { impacts, show, pid } = await openImpacts(await stored(coastalCity()))
  const old = await stored()
  const asked = impacts.figures(NO_PLAN)
  const first = pid()
  let told = 0
  impacts.watch(() => told++)
  show(old)
  const { impacts: figures, missing } = await asked
  expect([Object.values(figures), told]).toEqual([Array(6).fill(null), 1])
  expect(missing.sun).toMatch(/Import it again/)
  expect([await impacts.siteReady(), isAlive(first)]).toEqual([undefined, false])

  const damaged = await stored(coastalCity(BLOCKS.slice(0, 2)))
  writeFileSync(join(damaged.folder, CITY_FILES.model), 'half')
  show(damaged)
  expect((await impacts.siteReady()).buildingCount).toBe(3)
  expect((await impacts.figures(NO_PLAN)).missing.homes).toMatch(/damaged. Add the city again/)
})

test('a city that does not fit in the memory is named, and not tried again at once', async () => {
  const { impacts, pid } = await openImpacts(await stored(coastalCity()), { heapMb: 4 })
  expect((await impacts.figures(NO_PLAN)).missing.sun).toMatch(/over 4 MB of memory/)
  const next = impacts.figures(NO_PLAN)
  expect(pid()).toBeUndefined()
  expect(await homesOf(next)).toBeNull()
})

test('tries each change alone on top of a plan, gives way to live figures, and can be stopped', async () => {
  const impacts = testImpacts(coastalCity())
  const base = { ...NO_PLAN, changes: [flats(0)] }
  const { now } = await homesOf(impacts.figures(base))
  const stop = new AbortController()
  const changes = [flats(100), flats(0), flats(200), flats(300)]
  const heard = []
  await impacts.tryEach(
    { base, changes, impacts: ['homes'], signal: stop.signal },
    (index, figures) => {
      heard.push(figures)
      if (index === 0) void impacts.figures(NO_PLAN).then(() => heard.push('live'))
      if (index === 1) stop.abort()
    },
  )
  expect(heard).toEqual([
    { homes: { before: now, now: now + 72 } },
    'live',
    { homes: { before: now, now } },
  ])
})
