import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import pino from 'pino'
import { expect, onTestFinished, test } from 'vitest'
import { openDataFolder } from '../data-folder'
import { Database } from '../storage/database'
import { SqliteSettings } from '../storage/settings'
import { temporaryFolder } from '../testing/test-hub'
import { Cities } from './cities'
import { cityFolder } from './city-folders'

function openShelf() {
  const data = openDataFolder(temporaryFolder())
  const database = new Database(data.database)
  onTestFinished(() => database.close())
  function write(name, fields) {
    const sizes = { latitude: 0, longitude: 0, widthM: 4, heightM: 3, tallestM: 1, buildings: 1 }
    mkdirSync(cityFolder(data, name), { recursive: true })
    writeFileSync(
      join(cityFolder(data, name), 'city.json'),
      JSON.stringify({
        format: 1,
        title: name ?? 'Town',
        credit: '',
        layers: [],
        ...sizes,
        ...fields,
      }),
    )
  }
  for (const name of [null, 'Lund', 'Malmö']) write(name)
  const start = (named) =>
    Cities.open(
      { data, settings: new SqliteSettings(database), log: pino({ enabled: false }) },
      named,
      () => {},
    )
  return {
    data,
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
  write('Lund', { format: 2 })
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
