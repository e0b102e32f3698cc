import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import pino from 'pino'
import { expect, onTestFinished, test, vi } from 'vitest'
import { readSource } from '@/lib/city/read-source'
import { cityGml, gmlObject, surfaces } from '@/lib/city/testing/citygml'
import { box, collection } from '@/lib/city/testing/features'
import { house } from '@/lib/city/testing/models'
import { Cities } from '../cities/cities'
import { cityFolder } from '../cities/city-folders'
import { cityRoutes } from '../cities/city-routes'
import { openDataFolder } from '../data-folder'
import { tokenGuard } from '../http/exchange'
import { writeCity } from '../testing/test-city'
import { startHub, temporaryFolder } from '../testing/test-hub'
import { cityImportRoutes } from './import-routes'
import { Importer } from './importer'

const HOUSES = collection([box([0, 0, 10, 10], { building: 'yes' })])
const headers = { authorization: 'Bearer client' }

/** Reads the files as an import does, but in this process, and draws nothing. */
async function readOnly(_, { paths, folder, options: { photo, population, ...options } }) {
  const source = await readSource(paths, { ...options, scratch: temporaryFolder() })
  const buildings = source.features.length + source.models.length
  writeCity(folder, { title: options.title, buildings })
  const marked = [...(photo ?? []), population ?? []].flat()
  return { ...source, buildings, longitude: 0, latitude: 0, read: [...source.read, ...marked] }
}

async function startVenue({ packageRoot = undefined } = {}) {
  const data = openDataFolder(join(temporaryFolder(), 'data'))
  writeCity(cityFolder(data, 'lund'), { title: 'Lund', buildings: 99 })
  const real = new Importer({ packageRoot, cache: data.cache })
  const importer = packageRoot ? real : { withScratch: real.withScratch, run: vi.fn(readOnly) }
  const log = pino({ enabled: false })
  const settings = { read: async () => undefined, write: async () => {} }
  const cities = await Cities.open({ data, settings, importer, log }, 'lund', () => {})
  const guard = tokenGuard('client', (token) => token === 'client')
  const limits = { bytes: 20_000, files: 30 }
  const { routes, close } = cityImportRoutes({ importer, cities, data, log, limits }, guard)
  onTestFinished(close)
  const { origin } = await startHub({
    routes: () => [...routes, ...cityRoutes(cities, data, guard)],
  })

  const venue = {
    data,
    cities,
    importer,
    origin,
    close,
    id: '',
    async ask(method, path = '', body = undefined, query = '') {
      const sent = body instanceof FormData ? body : JSON.stringify(body)
      const url = `${origin}/api/cities/import${path}?id=${venue.id}${query}`
      const response = await fetch(url, { method, headers, body: sent })
      const { import: draft, error } = await response.json()
      return { status: response.status, draft, error }
    },
    async begin(files) {
      venue.id = (await venue.ask('POST')).draft.id
      return venue.add(files)
    },
    add(files, left = 0) {
      const form = new FormData()
      for (const [name, content] of Object.entries(files))
        form.append('file', new Blob([content]), name)
      return venue.ask('POST', '/files', form, `&left=${left}`)
    },
    async run(order) {
      await venue.ask('PUT', '', order)
      return vi.waitUntil(
        async () => {
          const { draft } = await venue.ask('GET')
          return draft.stage.name !== 'running' && draft
        },
        { timeout: 20_000, interval: 10 },
      )
    },
    expectTidy: () => vi.waitFor(() => expect(readdirSync(data.cache)).toEqual([]), 20_000),
  }
  return venue
}

test('every route needs a client token, and the id of the one import that there is', async () => {
  const venue = await startVenue()
  for (const path of ['', '/files', '/stop', '/keep', '/preview']) {
    const url = `${venue.origin}/api/cities/import${path}`
    expect(
      (await fetch(url, { method: 'POST', headers: { authorization: 'Bearer host' } })).status,
    ).toBe(401)
  }
  await venue.begin({ 'a.geojson': HOUSES })
  expect((await venue.ask('POST')).status).toBe(409)
  expect((await venue.ask('POST', '/keep', {})).status).toBe(409)
  venue.id = 'earlier'
  expect((await venue.ask('DELETE')).status).toBe(404)
  await venue.close()
  expect(readdirSync(venue.data.cache)).toEqual([])
})

test('asks for what a file lacks, and takes the answer without another upload', async () => {
  const venue = await startVenue()
  const solid = surfaces('lod1Solid', house([0, 0, 0], [9, 9, 9]))
  await venue.begin({ 'Stad/hus.gml': cityGml([gmlObject('Building', 'a', solid)], 'Lokalt') })
  expect((await venue.run({ name: 'Ystad' })).stage).toMatchObject({
    needs: 'crs',
    error: expect.stringMatching(/^Stad\/hus\.gml names a coordinate system/),
  })
  const settings = { crs: '3006', centre: 'north', width: '0,4', credit: '' }
  expect((await venue.run({ name: 'Ystad', settings })).stage.needs).toBe('centre')
  expect((await venue.run({ name: '…' })).stage.needs).toBe('name')

  const { stage } = await venue.run({
    name: 'Ystad',
    settings: { ...settings, centre: '59.3229, 18.058' },
  })
  expect(stage.city).toMatchObject({
    buildings: 1,
    read: [expect.stringMatching(/^Stad\/hus\.gml: 1 3D/)],
  })
  expect(venue.importer.run.mock.lastCall[1].options).toMatchObject({
    centre: [18.058, 59.3229],
    width: 400,
  })
})

test('lists files with their companions, and hands each to the role that it was given', async () => {
  const venue = await startVenue()
  const tiles = Object.fromEntries(Array.from(Array(20).keys(), (at) => [`old/${at}.geojson`, 'x']))
  const { draft } = await venue.begin({
    'a.geojson': HOUSES,
    'air.tif': 'x',
    'air.tfw': 'x',
    'people.asc': 'x',
    ...tiles,
  })
  expect(draft.sources.map(({ name, files }) => `${name} ${files}`).sort()).toEqual([
    'a.geojson 1',
    'air.tif 2',
    'old/ 20',
    'people.asc 1',
  ])

  const roles = { 'air.tif': 'photo', 'people.asc': 'population', 'old/': 'unused' }
  const settings = { terrainUrl: 'http://127.0.0.1:9/{z}/{x}/{y}', photo: ['elsewhere'] }
  const { stage } = await venue.run({ name: 'Ystad', roles, settings })
  expect(stage.city.read.slice(1)).toEqual(['The photo', 'people.asc'])
  const { options } = venue.importer.run.mock.lastCall[1]
  expect([readdirSync(options.photo[0]).sort(), options.terrainUrl]).toEqual([
    ['air.tfw', 'air.tif'],
    undefined,
  ])
})

test('reads a folder that is dropped beside a file', async () => {
  const venue = await startVenue()
  const more = collection([box([20, 0, 30, 10], { building: 'yes' })])
  await venue.begin({ 'a.geojson': HOUSES, 'east/b.geojson': more })
  expect((await venue.run({ name: 'Ystad' })).stage.city.buildings).toBe(2)
})

test('the city on show stays until the presenter says so, also under the same name', async () => {
  const venue = await startVenue()
  const shown = async () => (await venue.cities.refresh(), venue.cities.current.manifest.buildings)
  await venue.begin({ 'a.geojson': '{"type":"Feature' })
  expect((await venue.run({ name: 'Lund' })).stage.error).toMatch(/^a\.geojson /)
  await venue.add({ 'a.geojson': HOUSES })
  expect((await venue.run({ name: 'Lund' })).namesake).toBe('shown')
  expect((await venue.ask('POST', '/keep', { replace: true })).status).toBe(409)
  expect((await venue.ask('POST', '/keep', {})).draft).toBe(null)
  expect([await shown(), readdirSync(venue.data.cities).sort()]).toEqual([99, ['Lund 2', 'lund']])

  await venue.begin({ 'a.geojson': HOUSES })
  await venue.run({ name: 'Lund' })
  await venue.ask('POST', '/keep', { replace: true, show: true })
  expect([await shown(), readdirSync(venue.data.cities).sort()]).toEqual([1, ['Lund 2', 'lund']])
  await venue.expectTidy()
})

test('names stay text, and inside the scratch folder', async () => {
  const venue = await startVenue()
  expect((await venue.begin({ '../../a.geojson': HOUSES })).error).toMatch(/must be a path inside/)
  const { draft } = await venue.add({ '--flat <b>$(Å).geojson': HOUSES })
  expect(draft.sources.map(({ name }) => name)).toEqual(['--flat -b-$(Å).geojson'])
  expect((await venue.add({ '--flat <b>$(Å).geojson/a': 'x' })).error).toMatch(
    /both a file and a folder/,
  )
  await venue.run({ name: '../St. John’s' })
  await venue.ask('POST', '/keep', { show: true })
  expect(venue.cities.current).toMatchObject({
    name: 'St John s',
    manifest: { title: '../St. John’s' },
  })
})

test('refuses what is over the limits, and keeps what it had', async () => {
  const venue = await startVenue()
  await venue.begin({ 'a.geojson': 'x'.repeat(15_000) })
  expect((await venue.add({ 'b.geojson': 'x'.repeat(15_000) })).status).toBe(413)
  expect(
    (await venue.add(Object.fromEntries(Array.from(Array(30).keys(), (at) => [at, 'x'])))).status,
  ).toBe(413)
  expect((await venue.ask('GET')).draft.sources).toEqual([
    { name: 'a.geojson', files: 1, bytes: 15_000 },
  ])
})

test('an upload that breaks off leaves no half of a file, and is told of', async () => {
  const venue = await startVenue()
  await venue.begin({})
  await venue.add({ 'a.geojson': HOUSES }, 3)
  const type = { 'content-type': 'multipart/form-data; boundary=b', 'content-length': 9000 }
  const upload = request(`${venue.origin}/api/cities/import/files?id=${venue.id}&left=2`, {
    method: 'POST',
    headers: { ...headers, ...type },
  })
  upload.on('error', () => {})
  upload.write(
    '--b\r\ncontent-disposition: form-data; name="file"; filename="b.geojson"\r\n\r\n{"half',
  )
  const folders = () => readdirSync(venue.data.cache).filter((name) => !name.includes('.lock'))
  await vi.waitUntil(() => folders().length === 2, 20_000)
  upload.destroy()
  await vi.waitUntil(() => folders().length === 1, 20_000)
  expect((await venue.ask('GET')).draft).toMatchObject({
    awaited: 2,
    sources: [{ name: 'a.geojson' }],
  })
})

test('cancelling ends the process and keeps the files, and discarding clears them', async () => {
  const packageRoot = temporaryFolder()
  mkdirSync(join(packageRoot, 'dist'))
  const endless = "process.on('message', () => process.send({ step: String(process.pid) }))"
  writeFileSync(join(packageRoot, 'dist', 'import-process.js'), endless)
  const venue = await startVenue({ packageRoot })
  await venue.begin({ 'a.geojson': HOUSES })
  await venue.ask('PUT', '', { name: 'Ystad' })
  const pid = await vi.waitUntil(
    async () => Number((await venue.ask('GET')).draft.stage.steps[0]),
    20_000,
  )

  const { draft } = await venue.ask('POST', '/stop')
  expect([draft.stage.name, draft.sources.length]).toEqual(['waiting', 1])
  await vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow(), 20_000)
  await venue.ask('PUT', '', { name: 'Ystad' })
  expect((await venue.ask('DELETE')).draft).toBe(null)
  await venue.expectTidy()
  expect(existsSync(cityFolder(venue.data, 'Ystad'))).toBe(false)
})

test('the list tells a city of the first format to be imported again', async () => {
  const { origin } = await startVenue()
  const { cities } = await (await fetch(`${origin}/api/cities`, { headers })).json()
  expect(cities.find(({ name }) => name === 'lund').isOutdated).toBe(true)
})
