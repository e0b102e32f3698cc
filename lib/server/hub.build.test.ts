// The `build` question, from a guest's preview to what is built.
import { describe, expect, it } from 'vitest'
import { GuestPlan, PreviewResponse } from '@/lib/protocol/plan-view'
import { testImpacts } from './impacts/testing/test-impacts'
import { TOPOLOGIES } from './testing/test-hub'
import {
  at,
  BUILD,
  eventually,
  pictureOn,
  piece,
  planCue,
  planOn,
  requestsTo,
  span,
  startPlanning,
  tower,
  vote,
} from './testing/test-plans'
import { PIECES } from './testing/test-shows'

const asking = (fields, options) =>
  startPlanning([{ id: 'a', question: { ...BUILD, ...fields } }], options)

async function preview(guest, value) {
  guest.send({ type: 'PreviewRequest', question: BUILD.id, value })
  return guest.take({ type: 'PreviewResponse' })
}

const RAISE = { id: 'raise', label: 'Higher', change: { kind: 'raise', heightM: 60 } }

it('refuses a place that cannot take the piece, in the preview and in the answer alike', async () => {
  const { presenter, arrive } = await asking(
    { pieces: [...PIECES, RAISE] },
    { limits: { showGuestMessagesPerSecond: 100 } },
  )
  const guest = await arrive('Ada')
  expect(await preview(guest, piece('park', 0, 0))).toMatchObject({ reason: 'closed' })
  await presenter.command('open')

  for (const [value, reason] of [
    [piece('house', 250, 0), 'water'],
    [piece('raise', -200, 200), 'no-building'],
    [span('bridge', [180, 0], [250, 0]), 'end-in-water'],
    [span('bridge', [180, 0], [181, 0]), 'too-short'],
    [span('bridge', [0, 0], [350, 0]), 'too-long'],
    [piece('bridge', 0, 0), 'invalid'],
    [span('park', [0, 0], [50, 0]), 'invalid'],
    [piece('castle', 0, 0), 'invalid'],
    [piece('park', 500, 0), 'invalid'],
    [at(0, 0), 'invalid'],
  ]) {
    const refusal = { reason, error: expect.stringMatching(/\w/) }
    expect(await preview(guest, value)).toMatchObject(refusal)
    expect(await guest.answer('green', value)).toMatchObject(refusal)
  }
  expect((await guest.answer('green', span('bridge', [180, 0], [320, 0]))).error).toBe('')
  await presenter.sees({ question: { answered: 1, tally: { bridge: 1, house: 0 } } })
})

it('previews the true footprint, and the buildings that the plan so far has left', async () => {
  const { presenter, arrive } = await asking({ pieces: [...PIECES, RAISE] })
  const guest = await arrive('Ada')
  await presenter.command('open')

  const park = await preview(guest, piece('park', -20, -30))
  expect(PreviewResponse.parse(park)).toEqual(park)
  expect(park).toMatchObject({ error: '', footprint: { radiusM: 40 }, buildings: { count: 3 } })
  const { u, v } = at(-30, -40)
  expect(park.buildings.outlines[0]).toContainEqual([expect.closeTo(u, 3), expect.closeTo(v, 3)])
  const { outline } = (await preview(guest, piece('house', -200, 30))).footprint
  const sizeOf = (axis) =>
    Math.max(...outline.map((p) => p[axis])) - Math.min(...outline.map((p) => p[axis]))
  expect([sizeOf(0) * 800, sizeOf(1) * 600]).toEqual([expect.closeTo(30, 1), expect.closeTo(20, 1)])

  presenter.send(planCue([{ id: 'gap', kind: 'clear', ...at(10, -30), radiusM: 5 }, tower('t')]))
  await presenter.sync()
  expect((await preview(guest, piece('park', -20, -30))).buildings.count).toBe(2)
  expect((await preview(guest, piece('raise', 10, -30))).reason).toBe('no-building')
  expect(await preview(guest, piece('raise', -200, 200))).toMatchObject({
    error: '',
    buildings: { count: 1 },
  })
  await presenter.sees({ question: { answered: 0 } })
})

it('takes any place on a city with no site, and tells the presenter so', async () => {
  const { presenter, host, crowd } = await asking({}, { impacts: testImpacts() })
  await vote(presenter, await crowd('Ada'), 'green', [piece('house', 250, 0)])
  expect(await planOn(host)).toEqual(['green-1'])
  const { problems, impacts, impactsMissing } = await presenter.sees({
    question: { open: false },
    impactsPending: false,
  })
  expect(problems).toEqual([expect.stringContaining('Import it again')])
  expect([impacts.sun, impactsMissing.sun]).toEqual([null, expect.stringContaining('older Kupol')])
})

describe.each(TOPOLOGIES)('on %s', (_, topology) => {
  it('builds the proposals with most support that do not overlap, and tells each guest', async () => {
    const { presenter, host, crowd, arrive } = await asking({ builds: 2 }, topology)
    const guests = await crowd(...'ABCDEFG')
    const parks = [-230, -200, -160].map((x) => piece('park', x, 150))
    const inThePark = [piece('house', -200, 160), piece('house', -205, 160)]
    await presenter.command('open')
    await guests[5].answer('green', piece('park', 100, 100))
    await vote(presenter, guests, 'green', [...parks, ...inThePark, piece('house', 100, -200)])

    const built = [
      { id: 'green-1', kind: 'park', radiusM: 40, ...at(-200, 150), piece: 'park', support: 3 },
      { id: 'green-2', kind: 'building', u: 0.625, piece: 'house', support: 1 },
    ]
    for (const peer of [presenter, host, guests[6]]) {
      await peer.sees({ question: { built, builtCount: 2, tally: { park: 3, house: 3 } } })
    }
    expect(await planOn(host)).toEqual(['green-1', 'green-2'])
    expect(pictureOn(host).proposals).toEqual([])
    await guests[0].has({ piece: { built: 'green-1', support: 3 } })
    await guests[3].has({ piece: { built: null, support: 2 } })
    expect(guests[6].own.piece).toBeUndefined()

    const plan = await guests[6].take({ type: 'GuestPlan', changes: 2 })
    expect(GuestPlan.parse(plan).footprints).toMatchObject([
      { id: 'green-1', radiusM: 40 },
      { outline: { length: 4 } },
    ])
    expect(await (await arrive('Late')).take({ type: 'GuestPlan' })).toEqual(plan)
    expect((await guests[0].answer('green', parks[0])).error).toBe('')
  })
})

it.each([true, false])('frames what was built (look: %s)', async (look) => {
  const { presenter, host, crowd } = await asking({ look })
  await vote(presenter, await crowd('Ada'), 'green', [piece('park', -200, 150)])
  await host.sync()
  const framed = { u: expect.closeTo(0.25), v: expect.closeTo(0.75), distance: 293 }
  expect(pictureOn(host).camera).toEqual(
    look ? expect.objectContaining(framed) : expect.not.objectContaining(framed),
  )
})

it('sets off close up to the best of several places', async () => {
  const { presenter, host, crowd } = await asking({ builds: 2 })
  const places = [piece('park', 100, -200), piece('park', -200, 150), piece('park', -200, 150)]
  await vote(presenter, await crowd(...'ABC'), 'green', places)
  await host.sync()
  expect(pictureOn(host).camera).toMatchObject({ ...at(-200, 150), distance: 293, orbit: 0 })
})

it('stands each piece on the city once, as its guest moves it, and none while hidden', async () => {
  const { presenter, host, crowd } = await asking()
  const [ada, bo] = await crowd('Ada', 'Bo')
  await presenter.command('open')
  await ada.answer('green', piece('park', 0, 150))
  await eventually(() => pictureOn(host).proposals).toMatchObject([
    { kind: 'park', color: '#5cc8ff' },
  ])
  await bo.answer('green', piece('house', 0, -150))
  await eventually(() => pictureOn(host).proposals).toHaveLength(2)
  expect(requestsTo(host).at(-1)).toMatchObject({ changes: [{ kind: 'building' }], remove: [] })
  await ada.answer('green', piece('house', 100, 150))
  await eventually(() => pictureOn(host).proposals.map(({ u }) => u)).toEqual([0.5, 0.625])

  await presenter.command('reset')
  await presenter.command('ask', { question: { ...BUILD, id: 'secret', hidden: true } })
  await ada.answer('secret', piece('park', 0, 150))
  await presenter.command('close')
  await presenter.sees({ question: { built: [{ id: 'secret-1' }] } })
  expect(await planOn(host)).toEqual([])
  expect(pictureOn(host).proposals).toEqual([])
  await presenter.command('reveal')
  expect(await planOn(host)).toEqual(['secret-1'])
})

it('builds every guest\'s piece with "all", until the plan is full', async () => {
  const cues = [
    planCue(Array.from({ length: 986 }, (_, n) => ({ id: `s${n}`, kind: 'trees', ...at(0, 0) }))),
  ]
  const { presenter, host, crowd } = await startPlanning([
    { id: 'a', cues, question: { ...BUILD, builds: 'all' } },
  ])
  const guests = await crowd(...'ABCDEFGHIJKLMNO')
  await vote(
    presenter,
    guests,
    'green',
    guests.map(() => piece('house', 0, 150)),
  )

  expect((await presenter.sees({ question: { builtCount: 14 } })).question.built).toHaveLength(14)
  expect(await planOn(host)).toHaveLength(1000)
  expect((await guests[0].sees({ question: { builtCount: 14 } })).question.built).toHaveLength(12)
  expect((await guests[0].take({ type: 'GuestPlan', changes: 1000 })).footprints).toHaveLength(100)
  const told = await Promise.all(guests.map((guest) => guest.has({ piece: { support: 1 } })))
  expect(new Set(told.map((own) => own.piece.built)).size).toBe(15)
})

it('has rehearsal guests build in a few clusters, and keeps none of it', async () => {
  const { server, presenter, host, crowd } = await startPlanning([
    { id: 'a', question: { ...BUILD, builds: 3 } },
  ])
  await vote(presenter, await crowd('Ada'), 'green', [piece('park', -200, 150)])
  await presenter.command('rehearse', { guests: 40 })
  expect(await planOn(host)).toEqual([])

  await presenter.command('open')
  await presenter.sees({ question: { answered: 40 } })
  await presenter.command('close')
  const { built } = (await presenter.sees({ question: { builtCount: 3 } })).question
  expect(built[0].support).toBeGreaterThan(3)

  await presenter.command('rehearse', { guests: 0 })
  await host.sync()
  expect(pictureOn(host).plan).toMatchObject([{ id: 'green-1', ...at(-200, 150) }])
  expect(server.rows('SELECT round FROM rounds')).toHaveLength(1)
})
