// The figures in a show, from the real models.
import { expect, it } from 'vitest'
import { sharp } from '@/lib/city/raster/sharp'
import { Scenario } from '@/lib/protocol/plan'
import { AudienceSummary } from '@/lib/protocol/results'
import { testImpacts } from './impacts/testing/test-impacts'
import { resultRoutes } from './results/result-routes'
import {
  at,
  BUILD,
  eventually,
  FLAT_CITY,
  pictureOn,
  piece,
  planCue,
  span,
  startPlanning,
  tower,
  valleyCity,
  vote,
} from './testing/test-plans'

const frame = { latitude: 0, longitude: 0, widthM: 800, heightM: 600 }
const routes = ({ installation, hub }) => resultRoutes(installation.archive, hub.relay, () => frame)

it('tells everyone what the plan, the question and their own piece did, and keeps that', async () => {
  const impacts = testImpacts(FLAT_CITY)
  const early = tower('early')
  const question = { ...BUILD, builds: 2, impacts: ['homes', 'flood'] }
  const scenes = [{ id: 'a', impacts: ['sun'], cues: [planCue([early])], question }]
  const { server, presenter, host, crowd } = await startPlanning(scenes, { impacts, routes, frame })
  const guests = await crowd(...'ABCDEF')
  const [house, bridge] = [piece('house', 0, 150), span('bridge', [180, 0], [320, 0])]
  await vote(presenter, guests, 'green', [
    house,
    house,
    house,
    piece('park', -20, -30),
    bridge,
    bridge,
  ])

  const homesWith = async (...changes) =>
    (await impacts.figures(Scenario.parse({ changes }))).impacts.homes
  const { before: none, now: before } = await homesWith(early)
  const { now } = await homesWith(early, tower('new', at(0, 150)))
  expect(none).toSatisfy((residents) => residents > 0 && residents < before && before < now)
  for (const peer of [presenter, host, guests[0]]) {
    const { question } = await peer.sees({
      impacts: { homes: { before: none, now }, flood: null },
      impactsPending: false,
      scene: { impacts: ['sun'] },
      question: { impacts: ['homes', 'flood'], effect: { homes: { before, now } } },
    })
    expect(Object.keys(question.effect)).toEqual(['homes'])
  }
  expect(presenter.state.impactsMissing.flood).toMatch(/terrain|elevation/i)
  await guests[0].has({ piece: { built: 'green-1', effect: { homes: { before, now } } } })
  const { piece: own } = await guests[3].has({
    piece: { built: null, effect: { homes: { before } } },
  })
  expect(Math.abs(own.effect.homes.now - (before - none))).toBeLessThanOrEqual(1)

  await presenter.command('end')
  await server.restart()
  const call = (path) =>
    fetch(`${server.origin}/api/results${path}`, {
      headers: { authorization: 'Bearer show-client' },
    })
  const json = async (path) => (await call(path)).json()
  const { id } = (await json('')).audiences.find(({ endedAt }) => endedAt)
  const { plan, rounds } = AudienceSummary.parse(await json(`/${id}`))
  expect(plan).toMatchObject({
    changes: { length: 3 },
    impacts: { homes: { now } },
    sameCity: true,
  })
  expect(rounds[0].question).toMatchObject({
    built: [{ support: 3 }, { support: 2 }],
    effect: { homes: { now } },
  })

  const degrees = (x, z) => [expect.closeTo(x / 111_319, 5), expect.closeTo(-z / 110_574, 5)]
  const line = { type: 'LineString', coordinates: [degrees(180, 0), degrees(320, 0)] }
  expect(await json(`/${id}/plan.geojson`)).toMatchObject({
    impacts: { homes: { now } },
    features: [
      { properties: { id: 'early', kind: 'building', heightM: 20 } },
      {
        geometry: { coordinates: degrees(0, 150) },
        properties: { piece: 'A house', support: 3, question: 'Where?' },
      },
      { geometry: line },
    ],
  })
  expect((await json(`/${id}/places.geojson`)).features).toContainEqual(
    expect.objectContaining({
      geometry: line,
      properties: { number: 1, question: 'Where?', piece: 'A bridge' },
    }),
  )
  expect(await (await call(`/${id}/answers.csv`)).text()).toMatch(/"A park",,-0\.000\d+,0\.000\d+/)
  const totals = await (await call(`/${id}/totals.csv`)).text()
  expect(totals).toContain('"green-1: A house","support",3')
  expect(totals).toContain(`"homes","estimate after",${now}`)
})

it('gives away nothing that a hidden question has built, in figures, plans or previews', async () => {
  const question = { ...BUILD, hidden: true, impacts: ['homes'] }
  const options = { impacts: testImpacts(FLAT_CITY) }
  const { presenter, host, crowd } = await startPlanning([{ id: 'a', question }], options)
  const [ada] = await crowd('Ada')
  const park = piece('park', -20, -30)
  await vote(presenter, [ada], 'green', [park])
  await presenter.command('ask', { question: { ...BUILD, id: 'next' } })
  ada.send({ type: 'PreviewRequest', question: 'next', value: park })
  expect((await ada.take({ type: 'PreviewResponse' })).buildings.count).toBe(3)
  for (const peer of [ada, host]) {
    const { impacts } = await peer.sees({ question: { id: 'next' }, impactsPending: false })
    expect(impacts.homes.now).toBe(impacts.homes.before)
    expect(peer.transcript.join()).not.toMatch(/green-1|"effect"|GuestPlan/)
  }
})

it('passes over the scenes that the city lacks something for, in both directions', async () => {
  const scenes = [
    { id: 'a' },
    { id: 'dry', needs: ['flood', 'water'] },
    { id: 'b', needs: ['homes', 'water'] },
    { id: 'last', needs: ['flood'] },
  ]
  const { presenter } = await startPlanning(scenes, { impacts: testImpacts(FLAT_CITY) })
  const { scenes: outlines } = await presenter.sees({ nextScene: 'b' })
  expect(outlines.map(({ lacks }) => lacks)).toEqual([undefined, ['flood'], undefined, ['flood']])

  await presenter.command('goto', { scene: 'dry' })
  await presenter.command('next')
  await presenter.sees({ scene: { id: 'b' }, nextScene: null })
  expect(await presenter.command('next')).toBe('This is the last scene')
  await presenter.command('previous')
  await presenter.sees({ scene: { id: 'a' } })
})

it('shows a flood and a map that follow the plan on a host that knows neither', async () => {
  const homes = {
    type: 'LayerRequest',
    layers: [{ type: 'image', id: 'who', raster: 'impact/homes' }],
  }
  const flood = {
    id: 'flood',
    needs: ['flood'],
    cues: [{ type: 'FloodRequest', levelM: 4 }],
    look: { at: 'worst', impact: 'flood' },
  }
  const options = { impacts: testImpacts(valleyCity()), hostKnows: undefined }
  const { presenter, host } = await startPlanning([{ id: 'a', cues: [homes] }, flood], options)
  async function isPainted(id, place) {
    const layer = pictureOn(host).layers.find((each) => each.id === id)
    if (!layer) return false
    const { data, info } = await sharp(Buffer.from(layer.base64, 'base64'))
      .ensureAlpha()
      .raw()
      .toBuffer({ resolveWithObject: true })
    return (
      data[
        4 * (Math.floor(place.v * info.height) * info.width + Math.floor(place.u * info.width)) + 3
      ] > 0
    )
  }

  await eventually(() => isPainted('who', at(10, -30))).toBe(true)
  expect(await isPainted('who', at(-200, 200))).toBe(false)
  presenter.send(planCue([tower('mine')]))
  await eventually(() => isPainted('who', at(-200, 200))).toBe(true)

  await presenter.command('next')
  await eventually(() => isPainted('kupol-flood', at(100, 100))).toBe(true)
  const { impacts } = await presenter.sees({ scene: { id: 'flood' }, impactsPending: false })
  expect(impacts.flood.now).toBeGreaterThan(0)
  await eventually(() => pictureOn(host).camera.distance).toBeGreaterThan(0)
  expect(Math.abs(pictureOn(host).camera.v - at(0, -30).v)).toBeLessThan(0.25)

  presenter.send({ ...homes, layers: [{ ...homes.layers[0], id: 'mine' }] })
  await eventually(() => pictureOn(host).layers.map(({ id }) => id)).toEqual([
    'mine',
    'kupol-flood',
  ])
  await presenter.command('previous')
  await eventually(() => pictureOn(host).layers.map(({ id }) => id)).toEqual(['who'])
  expect(host.transcript.join()).not.toMatch(/impact\/|FloodRequest/)
  expect(presenter.state.problems).toEqual([])
})
