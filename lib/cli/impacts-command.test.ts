import { execFileSync, spawnSync } from 'node:child_process'
import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fromFile } from 'geotiff'
import { expect, test, vi } from 'vitest'
import { encodeGeoTiff } from '@/lib/city/impacts/maps/geotiff'
import { changeAt } from '@/lib/city/impacts/testing/cities'
import { positionAt } from '@/lib/city/model/map-frame'
import { Grid } from '@/lib/city/raster/grid'
import { coastalCity, storeCity } from '@/lib/server/impacts/testing/stored-city'
import { temporaryFolder } from '@/lib/server/testing/temporary-folder'
import { writeCity } from '@/lib/server/testing/test-city'
import { impactsCommand } from './impacts-command'
import { readPlanFile } from './plan-file'

const PARK = { id: 'a', kind: 'park', u: 0.5, v: 0.5 }
const hasGdal = spawnSync('gdallocationinfo', ['--version']).status === 0

async function impacts(data, ...args) {
  const [out, errors] = ['log', 'error'].map((name) =>
    vi.spyOn(console, name).mockImplementation(() => {}),
  )
  await impactsCommand('.').parseAsync([...args, '--data', data], { from: 'user' })
  return [out, errors].map((spy) => spy.mock.calls.join('\n'))
}

function fileWith(content) {
  const path = join(temporaryFolder(), 'plan.json')
  writeFileSync(path, content)
  return path
}

test('prints the figures, and writes the maps that the city can give', async () => {
  const data = temporaryFolder()
  await storeCity(join(data, 'cities/coast'), coastalCity())
  const plan = fileWith(JSON.stringify({ changes: [changeAt('building', [0, 280])] }))
  const out = join(data, 'maps')
  const [json, errors] = await impacts(
    data,
    'coast',
    '--plan',
    plan,
    '--level',
    '2.5',
    '--out',
    out,
    '--json',
  )
  const { homes, flood, noise } = JSON.parse(json)
  expect([homes.now - homes.before, flood.now > 0, noise]).toEqual([72, true, null])
  expect(errors).toMatch(/^noise: /m)

  expect(readdirSync(out)).toEqual(
    expect.arrayContaining(['flood.tif', 'ground.tif', 'sun.tif', 'surface.tif']),
  )
  expect(readdirSync(out)).not.toContain('noise.tif')
  const image = await (await fromFile(join(out, 'flood.tif'))).getImage()
  expect([image.getBoundingBox(), (await image.readRasters())[0][0]]).toEqual([
    [-400, -300, 400, 300],
    2.5,
  ])
})

test('tells a city of format 1 to be imported again', async () => {
  const data = temporaryFolder()
  writeCity(join(data, 'cities/old'))
  expect((await impacts(data, 'old'))[0]).toMatch(/^sun .*Import it again/m)
  await expect(impacts(data, 'old', '--level', '1,5')).rejects.toThrow('--level: expected metres')
})

test.skipIf(!hasGdal).each([
  [4000, 58],
  [4000, -34],
  [60_000, 58],
])(
  'GDAL finds each cell of a map %d m wide at latitude %d in its place',
  async (widthM, latitude) => {
    const frame = { longitude: 12, latitude, widthM, heightM: widthM * 0.75 }
    const path = fileWith(await encodeGeoTiff(new Grid(frame, 1000).map((_, cell) => cell)))
    const cells = [0, 999, 375_500, 749_000, 749_999]
    const input = cells
      .map((cell) =>
        positionAt(frame, {
          u: ((cell % 1000) + 0.5) / 1000,
          v: (Math.floor(cell / 1000) + 0.5) / 750,
        }).join(' '),
      )
      .join('\n')
    const found = execFileSync('gdallocationinfo', ['-valonly', '-wgs84', path], {
      input,
      encoding: 'utf8',
    })
    expect(found.trim().split('\n').map(Number)).toEqual(cells)
  },
)

test.each([
  ['a list', JSON.stringify([PARK])],
  [
    'a request with nulls',
    JSON.stringify({ type: 'PlanRequest', changes: [{ ...PARK, radiusM: null }] }),
  ],
  ['JSON with comments', `// A park\n[${JSON.stringify(PARK)},]`],
  ['UTF-16', Buffer.from(`\ufeff${JSON.stringify({ changes: [PARK] })}`, 'utf16le')],
  [
    'a change that is updated',
    JSON.stringify({
      changes: [
        { ...PARK, u: 0 },
        { id: 'a', u: 0.5 },
      ],
    }),
  ],
])('reads a plan as %s', async (_, content) => {
  const { scenario, warnings } = await readPlanFile(fileWith(content))
  expect([scenario.changes, warnings]).toEqual([[{ ...PARK, radiusM: 50 }], []])
})

test('names what is wrong in a plan, and a field that it does not know', async () => {
  const read = (plan) => readPlanFile(fileWith(JSON.stringify(plan)))
  await expect(readPlanFile(fileWith('{"changes": ['))).rejects.toThrow(/line 1: .*never closed/)
  await expect(read({ change: PARK })).rejects.toThrow('no list of "changes"')
  await expect(read([{ ...PARK, u: 11.9 }])).rejects.toThrow('changes.0.u')
  expect((await read([{ ...PARK, radius: 80 }])).warnings).toEqual([
    expect.stringContaining('"radius"'),
  ])
})
