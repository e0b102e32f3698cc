import { rmSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import pino from 'pino'
import { expect, onTestFinished, test, vi } from 'vitest'
import { SqliteSettings } from '@/lib/server/storage/sqlite-installation'
import { openDataFolder } from '../data-folder'
import { Database } from '../storage/database'
import { writeCity } from '../testing/test-city'
import { temporaryFolder } from '../testing/test-hub'
import { Cities } from './cities'
import { cityFolder } from './city-folders'

function openShelf() {
  const data = openDataFolder(temporaryFolder())
  const database = new Database(data.database)
  onTestFinished(() => database.close())
  const write = (name, fields) =>
    writeCity(cityFolder(data, name), { title: name ?? 'Town', ...fields })
  for (const name of [null, 'Lund', 'Malmö']) write(name)
  const importer = { run: vi.fn(async () => write(null)) }
  const logs = []
  const log = pino({}, { write: (line) => logs.push(JSON.parse(line)) })
  const start = (named) =>
    Cities.open({ data, settings: new SqliteSettings(database), importer, log }, named, () => {})
  return {
    data,
    importer,
    logs,
    write,
    start,
    titleAt: async (named) => (await start(named)).current.manifest.title,
  }
}

test('a presenter’s choice outlasts a restart, and --city goes before it', async () => {
  const { data, start, titleAt } = openShelf()
  expect([await titleAt('Lund'), await titleAt()]).toEqual(['Lund', 'Town'])
  await (await start()).choose('Malmo\u0308')
  expect([await titleAt(), await titleAt(), await titleAt('Lund')]).toEqual([
    'Malmö',
    'Malmö',
    'Lund',
  ])

  await (await start()).choose('Malmö')
  rmSync(cityFolder(data, 'Malmö'), { recursive: true })
  expect(await titleAt()).toBe('Town')
})

test('a city that cannot be shown is listed with its problem, and leaves the current one', async () => {
  const { write, start } = openShelf()
  write('Lund', { format: 3 })
  const cities = await start('Malmö')
  await expect(cities.choose('Lund')).rejects.toThrow('newer Kupol')
  await expect(cities.choose('../Lund')).rejects.toThrow('cannot name a city')
  expect(
    (await cities.list()).map(({ name, current, problem }) => [name, current, Boolean(problem)]),
  ).toEqual([
    [null, false, false],
    ['Lund', false, true],
    ['Malmö', true, false],
  ])
})

test('a new import of the city on show takes its place, once', async () => {
  const { write, start } = openShelf()
  const cities = await start('Lund')
  const titles = []
  cities.watch(() => titles.push(cities.current.manifest.title))
  for (const fields of [undefined, { widthM: 'damaged' }, { title: 'New Lund' }, undefined]) {
    if (fields) write('Lund', fields)
    await cities.refresh()
  }
  expect(titles).toEqual(['New Lund'])
})

const DAMAGE = {
  empty: (path) => truncateSync(path),
  'cut off': (path) => truncateSync(path, statSync(path).size - 1),
  zeroed: (path) => writeFileSync(path, Buffer.alloc(statSync(path).size)),
  missing: (path) => rmSync(path),
}

test.each(Object.keys(DAMAGE))('the town is built again if a file of it is %s', async (how) => {
  const { data, importer, titleAt } = openShelf()
  for (const file of ['city.json', 'mesh.glb', 'trees.json']) {
    DAMAGE[how](join(cityFolder(data, null), file))
    expect([await titleAt(), await titleAt()]).toEqual(['Town', 'Town'])
  }
  expect(importer.run).toHaveBeenCalledTimes(3)
})

test('an imported city with a damaged file is shown, and the file is named', async () => {
  const { data, logs, titleAt } = openShelf()
  DAMAGE.empty(join(cityFolder(data, 'Lund'), 'mesh.glb'))
  expect(await titleAt('Lund')).toBe('Lund')
  expect(logs).toMatchObject([{ city: 'Lund', files: ['mesh.glb'] }])
})
