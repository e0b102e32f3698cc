import { expect, test } from 'vitest'
import { changeAt } from '@/lib/city/impacts/testing/cities'
import { sharp } from '@/lib/city/raster/sharp'
import { IMPACT_RASTERS, IMPACT_ROUTES, ImpactReport } from '@/lib/protocol/impacts'
import { Legend } from '@/lib/protocol/legend'
import { contentRoutes } from '@/lib/server/http/content-routes'
import { tokenGuard } from '@/lib/server/http/exchange'
import { Rasters } from '@/lib/server/rasters'
import { startHub, temporaryFolder } from '@/lib/server/testing/test-hub'
import { impactRasterSender, impactRoutes } from './impact-routes'
import { coastalCity } from './testing/stored-city'
import { testImpacts } from './testing/test-impacts'

const TOWER = { changes: [changeAt('building', [0, 280], { heightM: 32, heading: 90 })] }

async function startVenue(model) {
  const impacts = testImpacts(model)
  const requireToken = tokenGuard('client', (token) => token !== 'wrong')
  const manifest = { format: model ? 2 : 1, terrain: {}, layers: [] }
  const city = () => ({ manifest, version: 'v' })
  const rasters = new Rasters(temporaryFolder(), city, '.')
  const sendComputed = impactRasterSender(impacts, (token) =>
    token === 'show' ? TOWER : undefined,
  )
  const { origin } = await startHub({
    routes: () => [
      ...impactRoutes(impacts, requireToken),
      ...contentRoutes({ city, rasters, requireToken, sendComputed }),
    ],
  })
  const ask = (path, body, token = 'plain') =>
    fetch(origin + path, {
      method: body === undefined ? 'GET' : 'POST',
      headers: { authorization: `Bearer ${token}` },
      body: typeof body === 'object' ? JSON.stringify(body) : body,
    })
  return { ask, impacts }
}

/** Gives the RGBA at a place in metres. */
async function pixelsOf(asked) {
  const png = Buffer.from(await (await asked).arrayBuffer())
  const { data, info } = await sharp(png).raw().toBuffer({ resolveWithObject: true })
  const at = ([x, z]) => {
    const pixel =
      Math.floor((z / 600 + 0.5) * info.height) * info.width +
      Math.floor((x / 800 + 0.5) * info.width)
    return [...data.subarray(pixel * 4, pixel * 4 + 4)]
  }
  return Object.assign(at, { width: info.width })
}

test('gives the figures, the maps and the water of any scenario', async () => {
  const { ask } = await startVenue(coastalCity())
  const report = ImpactReport.parse(
    await (await ask(IMPACT_ROUTES.figures, { ...TOWER, levelM: 3 })).json(),
  )
  const { homes, sun, flood, noise } = report.impacts
  expect([homes.now - homes.before, sun.now < sun.before]).toEqual([120, true])
  expect([flood.before > 0, flood.now, report.worst.flood.u < 0.3]).toEqual([
    true,
    flood.before,
    true,
  ])
  expect([noise, report.missing.noise]).toEqual([null, expect.stringMatching(/import/i)])

  const change = await pixelsOf(ask(`${IMPACT_ROUTES.map}?name=impact/sun-change&width=400`, TOWER))
  const [red, , blue, alpha] = change([0, 260])
  expect([change.width, red > 2 * blue, alpha > 200]).toEqual([400, true, true])
  // The tower's own roof, and where nothing has changed.
  expect([change([0, 280])[3], change([0, -200])[3]]).toEqual([0, 0])

  const water = await pixelsOf(ask(IMPACT_ROUTES.water, { levelM: 3 }))
  expect([water([-390, 0]), water([300, 0])]).toEqual([
    [1, 44, 0, 255],
    [0, 0, 0, 255],
  ])

  // A layer's name gives the map of the plan that the token's show has.
  const layer = (token) =>
    pixelsOf(ask('/api/raster?name=Impact/Homes-change&width=200', undefined, token))
  expect([(await layer('show'))([0, 280])[3], (await layer('plain'))([0, 280])[3]]).toEqual([
    255, 0,
  ])

  const { rasters } = await (await ask('/api/rasters')).json()
  const legends = IMPACT_RASTERS.map((name) =>
    Legend.parse(rasters.find((each) => each.name === name).legend),
  )
  for (const { note, stops } of legends) {
    expect([note.en, note.sv, stops.length]).toEqual([
      expect.stringMatching(/estimate/),
      expect.stringMatching(/uppskattning/),
      5,
    ])
  }
})

test('says what is wrong with a request', async () => {
  const { ask } = await startVenue()
  const { figures, map } = IMPACT_ROUTES
  for (const [request, status, error] of [
    [[figures, {}, 'wrong'], 401, /token/],
    [[figures], 405, /POST/],
    [[figures, '{"changes": ['], 400, /not JSON/],
    [[figures, { changes: [{ id: 'a', kind: 'park', u: 2, v: 0 }] }], 400, /^changes\.0\.u: /],
    [[figures, { levelM: -1 }], 400, /^levelM: /],
    [[`${map}?name=sun`, {}], 404, /impact\/sun-change/],
    [[`${map}?name=impact/sun&width=9999`, {}], 400, /^width: /],
  ]) {
    const response = await ask(...request)
    expect([response.status, (await response.json()).error]).toEqual([
      status,
      expect.stringMatching(error),
    ])
  }
})

test('a city of format 1 has clear maps, no water, and a legend that says why', async () => {
  const { ask } = await startVenue()
  expect((await pixelsOf(ask('/api/raster?name=impact/sun')))([0, 0])[3]).toBe(0)
  expect((await pixelsOf(ask(IMPACT_ROUTES.water, { levelM: 3 })))([0, 0])).toEqual([0, 0, 0, 255])
  const { rasters } = await (await ask('/api/rasters?name=impact/sun')).json()
  expect(rasters[0].legend.note.en).toMatch(/imported again/)
})

test("a waiting request is overtaken in its own lane, and not by another token's", async () => {
  const { ask, impacts } = await startVenue()
  let release
  void impacts.queue.run('live', {}, () => new Promise((resolve) => (release = resolve)))
  const path = `${IMPACT_ROUTES.figures}?lane=dome`
  const [first, others] = [ask(path, {}), ask(path, {}, 'show')]
  await expect.poll(() => impacts.queue.waiting.length).toBe(2)
  const latest = ask(path, {})
  expect((await first).status).toBe(409)
  release()
  expect([(await latest).status, (await others).status]).toEqual([200, 200])
})
