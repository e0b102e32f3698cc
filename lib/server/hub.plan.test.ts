// How the plan lives through the story, and on a host that knows no plans.
import { describe, expect, it } from 'vitest'
import { KNOWS_PLANS } from '@/lib/protocol/relay'
import { device, TOPOLOGIES } from './testing/test-hub'
import {
  at,
  BUILD,
  DOME_GREETING,
  eventually,
  pictureOn,
  piece,
  planCue,
  planOn,
  requestsTo,
  startPlanning,
  tower,
  vote,
} from './testing/test-plans'
import { showOf } from './testing/test-shows'

const scale = (drives, fields) => ({
  id: 'how',
  kind: 'scale',
  prompt: '?',
  max: 100,
  drives,
  ...fields,
})
const RIVALS = {
  id: 'what',
  kind: 'choice',
  prompt: '?',
  fade: true,
  options: [
    {
      id: 'tower',
      label: 'Tower',
      color: '#ff0000',
      cues: [planCue([tower('tower')], { flush: true })],
    },
    { id: 'pond', label: 'Pond', cues: [planCue([{ id: 'pond', kind: 'pond', ...at(0, 100) }])] },
  ],
}
const STORY = [
  { id: 'start', cues: [planCue([tower('early')])] },
  { id: 'build', question: BUILD },
  { id: 'later', cues: [planCue([tower('late')]), { type: 'FloodRequest', levelM: 2 }] },
  { id: 'flush', cues: [planCue([tower('fresh')], { flush: true })] },
  { id: 'remove', cues: [planCue([], { remove: ['green-1'] })] },
]

async function built(options) {
  const show = await startPlanning(STORY, options)
  const guests = await show.crowd('Ada')
  await show.presenter.command('next')
  await vote(show.presenter, guests, 'green', [piece('house', 0, 150)])
  const after = async (action, fields) => {
    expect(await show.presenter.command(action, fields)).toBe('')
    return planOn(show.host)
  }
  return { ...show, guests, after }
}

it("keeps the audience's work wherever the story goes, and undoes a later scene's cues", async () => {
  const { host, after } = await built()
  expect(await after('next')).toEqual(['early', 'green-1', 'late'])
  expect(await after('next')).toEqual(['fresh', 'green-1'])
  expect(pictureOn(host).flood.levelM).toBe(2)
  expect(await after('next')).toEqual(['fresh'])
  expect(await after('previous')).toEqual(['fresh', 'green-1'])
  expect(await after('previous')).toEqual(['early', 'green-1', 'late'])
  expect(await after('goto', { scene: 'start' })).toEqual(['early', 'green-1'])
  expect(pictureOn(host).flood.levelM).toBe(0)
})

it('takes it down on reopening, resetting and a new audience', async () => {
  const { guests, after } = await built()
  expect(await after('open')).toEqual(['early'])
  expect(await after('next')).toEqual(['early', 'green-1', 'late'])
  await after('previous')
  expect(await after('reset')).toEqual(['early'])
  expect(await after('close')).toEqual(['early'])

  for (const x of [0, -100]) {
    await after('ask', { question: BUILD })
    await guests[0].answer('green', piece('park', x, 150))
    await after('close')
  }
  expect(await after('dismiss')).toEqual(['early', 'green-1', 'green-2'])
  expect(await after('end')).toEqual(['early'])
})

it("leaves a presenter's own building until a cue flushes, and what they took down stays down", async () => {
  const { server, presenter, host } = await built()
  const plan = async (action) => {
    await presenter.command(action)
    const { plan } = await (await server.client('show')).take({ type: 'ShowPicture' })
    return plan.map(({ id }) => id).sort()
  }
  presenter.send(planCue([tower('mine')], { remove: ['green-1'] }))
  expect(await plan('next')).toEqual(['early', 'late', 'mine'])
  expect(await plan('next')).toEqual(['fresh'])
  expect(await planOn(host)).toEqual(['fresh'])
  expect(presenter.heard({ type: 'PlanResponse' })).toEqual([])
})

it('follows an edit of an earlier scene, and starts another show with nothing', async () => {
  const { server, presenter, host, after } = await built()
  server.shows.put('ours', showOf([{ id: 'start' }, ...STORY.slice(1)]))
  await eventually(() => planOn(host)).toEqual(['green-1'])
  presenter.send(planCue([tower('mine')]))
  presenter.send({ type: 'FloodRequest', rainMm: 30 })
  server.shows.put('other', showOf([{ id: 'only' }]))
  expect(await after('configure', { settings: { show: 'other' } })).toEqual([])
  expect(pictureOn(host).flood.rainMm).toBe(0)
})

describe.each(TOPOLOGIES)('on %s', (_, topology) => {
  it('has it after a restart, and can still take it down', async () => {
    const { server, code, after } = await built(topology)
    await after('next')
    await (server.crash ?? server.restart)()
    const [host, presenter] = [await server.join(DOME_GREETING), await server.client('show')]
    expect(await planOn(host)).toEqual(['early', 'green-1', 'late'])
    await presenter.command('previous')
    const ada = await server.guest(code, 'Ada', device('Ada'))
    await ada.has({ piece: { built: 'green-1' } })
    await ada.take({ type: 'GuestPlan' })
    await presenter.command('open')
    expect(await planOn(host)).toEqual(['early'])
  })
})

it('empties the plan of a dome that was cut off while it was taken down', async () => {
  const { server, presenter, host } = await built()
  await host.leave()
  presenter.send(planCue([], { flush: true }))
  await presenter.sync()
  const back = await server.join(DOME_GREETING)
  back.transcript.unshift(...host.transcript)
  expect(await planOn(back)).toEqual([])
})

it("stands a choice's rivals as proposals by their shares, and builds the winner", async () => {
  const { presenter, host, crowd } = await startPlanning([
    STORY[0],
    { id: 'what', question: RIVALS },
  ])
  const guests = await crowd(...'ABCD')
  await presenter.command('next')
  await presenter.command('open')
  for (const [n, guest] of guests.entries()) await guest.answer('what', n ? 'tower' : 'pond')
  await eventually(() => pictureOn(host).proposals).toMatchObject([
    { kind: 'building', strength: 0.75, color: '#ff0000' },
    { kind: 'pond', strength: 0.25 },
  ])
  expect(await planOn(host)).toEqual(['early'])

  await presenter.command('close')
  expect([await planOn(host), pictureOn(host).proposals]).toEqual([['tower'], []])
  await presenter.command('previous')
  expect(await planOn(host)).toContain('tower')
  await presenter.command('next')
  await presenter.command('open')
  expect(await planOn(host)).toEqual(['early'])
})

it('drives the height of what was built, live and lastingly, until it is reset', async () => {
  const height = scale({ target: 'height', change: 'green-1' })
  const { presenter, host, crowd } = await startPlanning([
    STORY[1],
    { id: 'how', question: height },
    STORY[3],
  ])
  const guests = await crowd('Ada')
  const heightM = async (action) => {
    if (action) await presenter.command(action)
    await host.sync()
    return pictureOn(host).plan[0].heightM
  }
  await vote(presenter, guests, 'green', [piece('house', 0, 150)])
  await presenter.command('next')
  await presenter.command('open')
  await guests[0].answer('how', 80)
  await eventually(heightM).toBe(80)
  for (const action of ['next', 'previous', 'previous', 'next'])
    expect(await heightM(action)).toBe(80)
  expect(await heightM('reset')).toBe(20)
})

it.each([
  ['level', 'levelM'],
  ['rain', 'rainMm'],
])('drives the %s', async (target, field) => {
  const { presenter, host, crowd } = await startPlanning([
    { id: 'a' },
    { id: 'b', question: scale({ target }) },
  ])
  await presenter.command('next')
  await vote(presenter, await crowd('Ada', 'Bo'), 'how', [2, 5])
  await host.sync()
  expect(pictureOn(host).flood).toEqual({ levelM: 0, rainMm: 0, [field]: 3.5 })
  await presenter.command('previous')
  await host.sync()
  expect(pictureOn(host).flood[field]).toBe(0)
})

it('tells the presenter of a change in a cue that the plan cannot take', async () => {
  const { presenter } = await startPlanning([
    { id: 'a' },
    { id: 'b', cues: [planCue([{ id: 'lost', heightM: 3 }])] },
  ])
  await presenter.command('next')
  expect((await presenter.sees({ scene: { id: 'b' } })).problems).toEqual([
    expect.stringContaining('"lost"'),
  ])
})

it('looks at a change or the whole plan, and stays with the cues if there is none', async () => {
  const camera = { type: 'CameraRequest', u: 0.1, v: 0.1 }
  const { presenter, host } = await startPlanning([
    { id: 'a', cues: [planCue([tower('t', { heightM: 100 }), tower('u', at(200, 0))])] },
    { id: 'b', look: { at: 'change', change: 't', pitch: 20 } },
    { id: 'c', cues: [camera], look: { at: 'change', change: 'gone' } },
  ])
  const after = async (...command) => {
    const error = await presenter.command(...command)
    await host.sync()
    return error || pictureOn(host).camera
  }
  expect(await after('next')).toMatchObject({ u: 0.25, pitch: 20, distance: 380 })
  expect(await after('next')).toMatchObject({ u: 0.1 })
  expect(await after('look', { look: { at: 'plan' } })).toMatchObject({
    u: 0.5,
    v: expect.closeTo(2 / 3),
  })
  expect(await after('look', { look: { at: 'built', question: 'green' } })).toMatch(/nothing/)
})

describe('a host that knows no plans', () => {
  const NEW = /"(Plan|Proposal|Flood|Compare)Request"/
  const places = (host) => pictureOn(host).markers.map(({ u, v }) => ({ u, v }))

  it('gets markers for proposals and for what is built', async () => {
    const { server, presenter, host, crowd } = await startPlanning([STORY[1]], {
      hostKnows: ['else'],
    })
    const [ada] = await crowd('Ada')
    await presenter.command('open')
    await ada.answer('green', piece('park', -200, 150))
    await eventually(() => pictureOn(host).markers).toMatchObject([{ u: 0.25, opacity: 0.5 }])
    await presenter.command('close')
    await eventually(() => pictureOn(host).markers).toMatchObject([
      { u: 0.25, radius: 0.05, opacity: 1 },
    ])

    const back = await server.host('show', true)
    await eventually(() => places(back)).toEqual([at(-200, 150)])
    await presenter.command('reset')
    await eventually(() => places(back)).toEqual([])
    expect([...host.transcript, ...back.transcript].join()).not.toMatch(NEW)
  })

  it("has the director answer a client's own requests", async () => {
    const { presenter, host } = await startPlanning(undefined, { hostKnows: undefined })
    presenter.send(planCue([tower('mine'), { id: 'bad', kind: 'castle' }]))
    presenter.send({ type: 'FloodRequest', levelM: -1 })
    presenter.send({ type: 'CompareRequest', before: false })
    await presenter.take({ type: 'PlanResponse', id: 'mine', error: '' })
    expect((await presenter.take({ type: 'PlanResponse', id: 'bad' })).error).toContain('kind')
    expect((await presenter.take({ type: 'ErrorResponse' })).error).toContain('levelM')
    await presenter.take({ type: 'CompareResponse' })
    await eventually(() => places(host)).toHaveLength(1)

    presenter.send({ type: 'ResetRequest' })
    await eventually(() =>
      requestsTo(host)
        .slice(-2)
        .map(({ type }) => type),
    ).toEqual(['ResetRequest', 'SetMapMarkerRequest'])
    expect(host.transcript.join()).not.toMatch(NEW)
  })

  it('gives way to one that does', async () => {
    const { server } = await startPlanning([STORY[0]], { hostKnows: undefined })
    const dome = await server.join({ token: 'show-host', resume: true, knows: [KNOWS_PLANS] })
    expect([await planOn(dome), pictureOn(dome).markers]).toEqual([['early'], []])
  })
})
