// The plan when hands, failures and other cities get in the story's way.
import { expect, it } from 'vitest'
import { Listeners } from '@/lib/protocol/listeners'
import { ImpactProcessLost } from './impacts/impact-worker'
import { testImpacts } from './impacts/testing/test-impacts'
import { resultRoutes } from './results/result-routes'
import {
  at,
  BUILD,
  DOME_GREETING,
  eventually,
  FLAT_CITY,
  pictureOn,
  piece,
  planCue,
  planOn,
  startPlanning,
  tower,
  vote,
} from './testing/test-plans'
import { fixedCityInfo } from './testing/test-shows'

const heightOf = (change) => ({
  id: 'how',
  kind: 'scale',
  prompt: '?',
  max: 100,
  impacts: ['homes'],
  drives: { target: 'height', change },
})
const storedPlan = (server) => JSON.parse(server.rows('SELECT plan FROM performances')[0].plan)

it('leaves a change where a hand has moved it when the story gives it another height', async () => {
  const { presenter, host, crowd } = await startPlanning([
    { id: 'a', cues: [planCue([tower('t')])] },
    { id: 'b', cues: [planCue([{ id: 't', heightM: 50 }])], question: heightOf('t') },
  ])
  presenter.send(planCue([{ id: 't', ...at(0, 150), heightM: 5 }]))
  await presenter.command('next')
  await host.sync()
  expect(pictureOn(host).plan).toMatchObject([{ ...at(0, 150), heightM: 50 }])
  await vote(presenter, await crowd('Ada'), 'how', [80])
  await presenter.command('previous')
  await host.sync()
  expect(pictureOn(host).plan).toMatchObject([{ ...at(-200, 200), heightM: 80 }])
})

it('claims no effect for a question that changes what only a hand has built', async () => {
  const { presenter, crowd } = await startPlanning(undefined, { impacts: testImpacts(FLAT_CITY) })
  const [ada] = await crowd('Ada')
  presenter.send(planCue([tower('mine')]))
  const added = () => presenter.state.impacts.homes?.now - presenter.state.impacts.homes?.before
  await eventually(added).toBeGreaterThan(0)
  const low = added()
  await presenter.command('ask', { question: heightOf('mine') })
  await ada.answer('how', 80)
  await presenter.command('close')
  await eventually(added).toBeGreaterThan(3 * low)
  await presenter.command('blackout', { on: true })
  expect((await presenter.sees({ blackout: true })).question.effect).toBeUndefined()
})

it('passes over no scene and drops no figure while the impacts cannot be computed', async () => {
  let isDown = false
  const impacts = testImpacts(FLAT_CITY, () => {
    if (isDown) throw new ImpactProcessLost('Its process ended with SIGKILL.')
  })
  const { server, presenter, crowd } = await startPlanning(
    [
      { id: 'a', question: { ...BUILD, impacts: ['homes'] } },
      { id: 'dry', needs: ['flood'] },
      { id: 'b', needs: ['homes'] },
    ],
    { impacts },
  )
  await vote(presenter, await crowd('Ada'), 'green', [piece('house', 0, 150)])
  await eventually(() => presenter.state.question?.effect).toHaveProperty('homes')
  const { question } = presenter.state

  isDown = true
  presenter.send({ type: 'FloodRequest', rainMm: 1 })
  const down = await presenter.sees({ impacts: { homes: null }, impactsPending: false })
  expect(down).toMatchObject({
    nextScene: 'b',
    impactsMissing: { homes: expect.stringContaining('SIGKILL') },
  })
  expect(down.question.effect).toEqual(question.effect)
  expect(JSON.parse(server.rows('SELECT effect FROM rounds')[0].effect)).toEqual(question.effect)
})

it('knows before its first figures that a flat city has no flood', async () => {
  const cityInfo = { ...fixedCityInfo(), map: { widthM: 800, heightM: 600, terrain: null } }
  const impacts = testImpacts(FLAT_CITY, () => new Promise(() => {}))
  const scenes = [{ id: 'a' }, { id: 'wet', needs: ['flood'] }, { id: 'b', needs: ['homes'] }]
  const { presenter } = await startPlanning(scenes, { cityInfo, impacts, hostKnows: undefined })
  await presenter.command('next')
  await presenter.sees({ scene: { id: 'b' } })
  presenter.send({ type: 'FloodRequest', levelM: 1 })
  expect((await presenter.take({ type: 'FloodResponse' })).error).toMatch(/elevation/)
})

it('keeps a plan in the results on the map that it was made for', async () => {
  const frameAt = (latitude) => ({ latitude, longitude: 0, widthM: 800, heightM: 600 })
  const [here, there] = [frameAt(10), frameAt(50)]
  const watchers = new Listeners()
  const impacts = testImpacts(FLAT_CITY)
  impacts.watch = (listener) => watchers.add(listener)
  const cityInfo = { ...fixedCityInfo(), map: here }
  const options = { impacts, cityInfo, frame: () => cityInfo.map }
  const { server, presenter, crowd } = await startPlanning([{ id: 'a', question: BUILD }], options)
  await vote(presenter, await crowd('Ada'), 'green', [piece('house', 0, 150)])
  await eventually(() => presenter.state.question?.effect).toBeDefined()

  cityInfo.map = there
  watchers.tell()
  await presenter.command('dismiss')
  await presenter.sees({ question: null, impactsPending: false })
  await server.restart()
  const again = await server.client('show')
  const { problems } = await again.sees({ impactsPending: false })
  await server.restart()
  expect(storedPlan(server)).toMatchObject({
    frame: here,
    impacts: { homes: { now: expect.any(Number) } },
  })
  expect(problems).toEqual([expect.stringContaining('another city')])

  const planner = await server.client('show')
  planner.send(planCue([tower('new')], { flush: true }))
  await planner.sees({ problems: { length: 0 }, impactsPending: false })
  await server.restart()
  expect(storedPlan(server)).toMatchObject({ frame: there, changes: [{ id: 'new' }] })
})

it('has a change by hand after a crash, and exports what guests built where they built it', async () => {
  let frame = { latitude: 10, longitude: 0, widthM: 800, heightM: 600 }
  const routes = ({ installation, hub }) =>
    resultRoutes(installation.archive, hub.relay, () => frame)
  const options = { routes, frame: () => frame }
  const { server, presenter, crowd } = await startPlanning([{ id: 'a', question: BUILD }], options)
  await vote(presenter, await crowd('Ada'), 'green', [piece('park', 0, 0)])
  frame = { ...frame, latitude: 50 }
  presenter.send(planCue([tower('mine', at(0, 0))]))
  await eventually(() => server.rows('SELECT picture FROM performances')[0].picture).toContain(
    'mine',
  )
  await server.crash()
  expect(await planOn(await server.join(DOME_GREETING))).toEqual(['green-1', 'mine'])

  const headers = { authorization: 'Bearer show-client' }
  const json = async (path) =>
    (await fetch(`${server.origin}/api/results${path}`, { headers })).json()
  const [{ id }] = (await json('')).audiences
  await eventually(async () =>
    (await json(`/${id}/plan.geojson`)).features.map(({ geometry }) => geometry.coordinates[1]),
  ).toEqual([expect.closeTo(10), expect.closeTo(50)])
})

it('keeps what was built on the spot when an exhibit moves on', async () => {
  const { server, presenter, crowd } = await startPlanning([{ id: 'a', duration: 1 }, { id: 'b' }])
  const [ada] = await crowd('Ada')
  await presenter.command('ask', { question: BUILD })
  await ada.answer('green', piece('park', 0, 150))
  await presenter.command('close')
  await presenter.command('configure', { settings: { exhibit: true } })
  await presenter.sees({ scene: { id: 'b' } })
  expect(await planOn(await server.join(DOME_GREETING))).toEqual(['green-1'])
})
