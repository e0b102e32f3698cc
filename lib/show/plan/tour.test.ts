import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { distance } from '@/lib/geometry/point'
import { bareSite } from '@/lib/plan/bare-site'
import { TwinRequest } from '@/lib/protocol/twin'
import { Flight } from '@/lib/twin/flight'
import { applyRequests, INITIAL_TWIN } from '@/lib/twin/state'
import { Looks } from './looks'

const site = bareSite({ widthM: 4000, heightM: 3000 })
const parksAt = (...places) =>
  places.map((at, n) => ({ id: `q-${n + 1}`, kind: 'park', radiusM: 50, ...site.toMap(at) }))
const FAR_APART = parksAt([900, 0], [-900, 600], [1000, 100], [-500, 600], [0, -1200], [0, 0])

function touring(built, camera = {}) {
  const round = { question: { id: 'q' }, built }
  const audience = { run: { round, progress: { rounds: [round] } } }
  const moves = []
  const host = {
    twin: { ...INITIAL_TWIN, camera: { ...INITIAL_TWIN.camera, ...camera } },
    cue(requests) {
      host.twin = applyRequests(host.twin, requests)
      moves.push({ ...host.twin.camera, atMs: performance.now() })
    },
  }
  const start = host.twin.camera
  const ground = { site, plan: built.toReversed() }
  const timing = { onError: expect.unreachable }
  const looks = new Looks({ host, audience, planning: { ground }, timing })
  looks.look({ at: 'tour', question: 'q' })
  return { looks, host, audience, ground, moves, start }
}

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

it('stays at four places by their support, close up, and ends on them all', () => {
  const { moves } = touring(FAR_APART)
  vi.runAllTimers()
  const stops = moves.filter(
    ({ atMs, seconds }, n) => moves[n + 1]?.atMs - atMs > 1000 * seconds + 7900,
  )
  expect(stops.map((stop) => site.toMetres(stop).map(Math.round))).toEqual([
    [950, 50],
    [-900, 600],
    [-500, 600],
    [0, -1200],
  ])
  expect(Math.max(...stops.map((stop) => stop.distance))).toBeLessThan(500)
  expect(moves.at(-1).distance).toBeGreaterThan(2500)
})

it.each([0, 3])('turns the view no faster than a dome bears, from an orbit of %d', (orbit) => {
  const { moves, start } = touring(FAR_APART, { orbit })
  vi.runAllTimers()
  const flight = new Flight(start, site.widthM, moves[0].atMs - 55_000)
  let fastest = 0
  for (const move of moves) {
    flight.flyTo(move, move.atMs)
    for (let ms = move.atMs; ms < move.atMs + 1000 * move.seconds; ms += 100) {
      const [a, b] = [flight.at(ms), flight.at(ms + 100)]
      const slide = distance(site.toMetres(a), site.toMetres(b)) / ((a.distance + b.distance) / 2)
      fastest = Math.max(fastest, (1800 * slide) / Math.PI, 10 * Math.abs(b.heading - a.heading))
    }
  }
  expect(fastest).toSatisfy((degreesASecond) => degreesASecond > 15 && degreesASecond < 20.5)
  expect(moves.at(-1).atMs - moves[0].atMs).toBeLessThan(110_000)
})

it('only frames things that lie together', () => {
  const { moves } = touring(parksAt([0, 0], [200, 0]))
  vi.runAllTimers()
  expect(moves).toMatchObject([site.toMap([100, 0])])
})

describe('what the camera has yet to do', () => {
  const ask = (host, request) =>
    (host.twin = applyRequests(host.twin, [TwinRequest.parse(request)]))

  it.each([
    ['a camera request', ({ host }) => ask(host, { type: 'CameraRequest', pitch: 10 })],
    ['a reset of the picture', ({ host }) => ask(host, { type: 'ResetRequest' })],
    ['a question that is reopened', ({ audience }) => (audience.run.round = {})],
    ['a question that is dismissed', ({ audience }) => (audience.run.round = undefined)],
    ['another audience', ({ audience }) => (audience.run = { ...audience.run })],
    ['another scene', ({ looks }) => looks.stop()],
  ])('ends with %s', (_, interrupt) => {
    const tour = touring(FAR_APART)
    interrupt(tour)
    vi.runAllTimers()
    expect(tour.moves).toHaveLength(1)
  })

  it.each([true, false])('includes a look that waits for figures (moved: %s)', (isMoved) => {
    const { looks, host, ground } = touring([])
    ground.isPending = true
    looks.look({ at: 'worst', impact: 'flood' })
    looks.figuresChanged()
    if (isMoved) ask(host, { type: 'CameraRequest', u: 0.9 })
    Object.assign(ground, { isPending: false, worst: { flood: { u: 0.25, v: 0.5 } } })
    looks.figuresChanged()
    expect(host.twin.camera.u).toBe(isMoved ? 0.9 : 0.25)
  })
})
