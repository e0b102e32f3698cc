import { once } from 'node:events'
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { sharp } from '@/lib/city/raster/sharp'
import { pixelAt } from '@/lib/city/testing/probes'
import { LiveCityInfo } from '@/lib/server/cities/live-city-info'
import { openDataFolder } from '../data-folder'
import { contentRoutes } from '../http/content-routes'
import { tokenGuard } from '../http/exchange'
import { Importer } from '../imports/importer'
import { Rasters } from '../rasters'
import { startHub, temporaryFolder } from '../testing/test-hub'
import { addDataset } from './add-dataset'
import { datasetRoute } from './dataset-route'
import { orderDataset } from './order-dataset'

const POINTS = 'lat,lon,trees\n0.00001,0,1\n0.001,0.002,9'
const MAX_BYTES = 100_000
const headers = { authorization: 'Bearer client' }
const picture = (format) =>
  sharp({ create: { width: 4, height: 3, channels: 3, background: 'red' } })
    .toFormat(format)
    .toBuffer()

async function startVenue() {
  const data = openDataFolder(join(temporaryFolder(), 'data'))
  const cityAt = (longitude, widthM) => ({
    folder: data.cities,
    version: `${longitude} ${widthM}`,
    manifest: { title: 'Town', latitude: 0, longitude, widthM, heightM: widthM * 0.75, layers: [] },
  })
  const cities = { current: cityAt(0, 800), watch: () => {} }
  const city = () => cities.current
  const rasters = new Rasters(data.datasets, city, '.')
  const { withScratch } = new Importer({ packageRoot: '.', cache: data.cache })
  const add = (path, options) =>
    withScratch(async (scratch) =>
      addDataset(await orderDataset(path, options, { data, city: city(), rasters }), scratch),
    )
  const guard = tokenGuard('client', (token) => token === 'client')
  const { origin } = await startHub({
    routes: () => [
      datasetRoute({ requireClient: guard, withScratch, add, maxBytes: MAX_BYTES }),
      ...contentRoutes({ city, rasters, dataRoot: data.root, requireToken: guard }),
    ],
  })

  async function upload(files, fields = {}, init = {}) {
    const body = new FormData()
    for (const [name, value] of Object.entries(fields)) body.append(name, value)
    for (const [name, content] of Object.entries(files))
      body.append('file', new Blob([content]), name)
    const response = await fetch(`${origin}/api/datasets`, {
      method: 'POST',
      headers,
      body,
      ...init,
    })
    return { status: response.status, ...(await response.json()) }
  }
  const get = (path) => fetch(origin + path, { headers })
  const moveTo = (...place) => (cities.current = cityAt(...place))
  return {
    data,
    origin,
    cities,
    rasters,
    upload,
    get,
    moveTo,
    files: () => readdirSync(data.datasets).sort(),
  }
}

test('an upload is a layer at once, with its legend for the dome and the director', async () => {
  const { upload, get, files, cities, rasters } = await startVenue()
  const added = await upload({ 'Träd i stan.csv': POINTS }, { unit: 'st' })
  expect(added).toMatchObject({
    status: 201,
    name: 'Träd i stan.png',
    placed: true,
    field: 'trees',
  })
  expect(added.read).toEqual([expect.stringMatching(/^Träd i stan\.csv: 2 points/)])
  expect(files()).toEqual(['Träd i stan.png', 'Träd i stan.png.json'])
  expect((await (await get('/api/rasters?name=träd i stan')).json()).rasters[0].legend).toEqual(
    added.legend,
  )

  const cityInfo = new LiveCityInfo(cities, rasters, Date.now)
  const told = new Promise((resolve) => cityInfo.watch(resolve))
  expect(cityInfo.legendOf('träd i stan')).toBeUndefined()
  await told
  expect(cityInfo.legendOf('träd i stan')).toEqual(added.legend)
})

test('a placed layer stays where it is on another map, and says so if it is not on it', async () => {
  const { upload, get, moveTo } = await startVenue()
  await upload({ 'a.csv': POINTS })
  const { manifest } = moveTo(0.002, 2000)
  const png = Buffer.from(await (await get('/api/raster?name=a')).arrayBuffer())
  const { data, info } = await sharp(png).raw().toBuffer({ resolveWithObject: true })
  const alphaAt = ([x, z]) => pixelAt({ ...info, data }, manifest, x, z)[3]
  expect(
    [
      [0, -110.6],
      [-222.6, 0],
      [0, 0],
      [0, -125],
    ].map(alphaAt),
  ).toEqual([255, 255, 0, 0])

  moveTo(10, 800)
  expect((await (await get('/api/raster?name=a')).json()).error).toContain(
    'was placed on another city',
  )
  expect((await (await get('/api/rasters?under=')).json()).rasters).toEqual([])
})

test('nothing is replaced without asking, or by a file that fails', async () => {
  const { upload, files, data } = await startVenue()
  await upload({ 'a.csv': POINTS })
  const jpeg = await picture('jpeg')
  expect(await upload({ 'A.JPG': jpeg })).toMatchObject({ status: 409, needs: 'replace' })
  expect(await upload({ 'a.csv': 'x,y\n674000,6580000' }, { replace: 'true' })).toMatchObject({
    status: 422,
    needs: 'crs',
  })
  expect(files()).toEqual(['a.png', 'a.png.json'])

  expect(await upload({ 'A.JPG': jpeg }, { replace: 'true' })).toMatchObject({
    status: 201,
    placed: false,
  })
  expect(files()).toEqual(['A.jpg'])
  expect(readFileSync(join(data.datasets, 'A.jpg'))).toEqual(jpeg)
  expect((await upload({ 'rain.csv': POINTS })).name).toBe('rain data.png')
})

test('no name leads out of the datasets folder, and no link is written through', async () => {
  const { upload, files, data } = await startVenue()
  const outside = join(data.root, '..', 'outside')
  mkdirSync(outside)
  writeFileSync(join(outside, 'kept.png'), 'kept')
  symlinkSync(outside, join(data.datasets, 'linked'), 'junction')
  symlinkSync(join(outside, 'kept.png'), join(data.datasets, 'kept.png'))

  const png = await picture('png')
  for (const name of ['../up', '..\\up', 'linked/in', '/tmp/x', 'C:x', '..', '.hidden', 'NUL']) {
    expect(await upload({ 'a.png': png }, { name })).toMatchObject({
      status: 422,
      error: expect.stringContaining('cannot name'),
    })
  }
  for (const name of ['../../one.png', '..\\two.png', 'linked/three.png', 'con.png', 'kept.png']) {
    expect((await upload({ [name]: png }, { replace: 'true' })).status).toBe(201)
  }
  expect(files()).toEqual(['data-con.png', 'kept.png', 'linked', 'one.png', 'three.png', 'two.png'])
  expect([readdirSync(outside), readFileSync(join(outside, 'kept.png'), 'utf8')]).toEqual([
    ['kept.png'],
    'kept',
  ])
})

test('an upload needs the token, a form and one dataset', async () => {
  const { upload, files } = await startVenue()
  const statuses = [
    await upload({ 'a.csv': POINTS }, {}, { headers: { authorization: 'Bearer host' } }),
    await upload({}, {}, { method: 'PUT' }),
    await upload({}, {}, { body: POINTS }),
    await upload({}),
    await upload({ 'a.csv': POINTS, 'b.csv': POINTS }),
    await upload({ 'a.csv': POINTS }, { ramp: 'rainbow' }),
  ].map(({ status }) => status)
  expect([statuses, files()]).toEqual([[401, 405, 415, 400, 400, 400], []])
})

test('an upload that is too large or breaks off leaves nothing behind', async () => {
  const { origin, data, files } = await startVenue()
  function begin(more, bytes) {
    const post = request(`${origin}/api/datasets`, {
      method: 'POST',
      headers: { ...headers, 'content-type': 'multipart/form-data; boundary=b', ...more },
    })
    post.on('error', () => {})
    post.write(
      `--b\r\nContent-Disposition: form-data; name="file"; filename="a.mp4"\r\n\r\n${'x'.repeat(bytes)}`,
    )
    return post
  }
  const statusOf = async (post) => (await once(post, 'response'))[0].statusCode
  expect(await statusOf(begin({ 'content-length': 5e9 }, 10))).toBe(413)
  expect(await statusOf(begin({}, MAX_BYTES))).toBe(413)

  const broken = begin({}, 5000)
  await expect.poll(() => readdirSync(data.cache, { recursive: true }).join()).toContain('a.mp4')
  broken.destroy()
  await expect.poll(() => readdirSync(data.cache)).toEqual([])
  expect(files()).toEqual([])
})
