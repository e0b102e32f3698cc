import { describe, expect, test } from 'vitest'
import { QUESTIONS } from '@/lib/server/testing/test-shows'
import { startGuide } from './testing/test-guide'

const failure = (error) => ({ ok: false, error: expect.stringMatching(error) })

test('tools change the picture as a presenter would, so that a reloaded dome gets it', async () => {
  const { server, host, call, sees } = await startGuide()
  const outputs = await call(
    ['show_layers', { layers: ['maps/flood', 'noise'] }],
    ['set_time', { hour: 18.5 }],
    ['fly_to', { place: 'sodra park' }],
  )
  expect(outputs).toEqual([
    { ok: true },
    { ok: true },
    { ok: true, name: 'Södra Park', kind: 'park' },
  ])
  const { lines } = await sees({ lines: { length: 4 } })
  expect(lines.slice(2).map(({ text }) => text)).toEqual([
    'Set the time to 18:30',
    'Flew to Södra Park',
  ])

  await host.leave()
  const reloaded = await server.host('show', true)
  const layers = [{ raster: 'Maps/Flood.png' }, { raster: 'noise' }]
  await reloaded.take({ type: 'LayerRequest', layers })
  await reloaded.take({ type: 'LightRequest', solar_time: 18.5 })
  await reloaded.take({ type: 'CameraRequest', u: 0.2, v: 0.7 })
  await reloaded.take({ type: 'SetMapMarkerRequest', u: 0.2, v: 0.7 })
})

test('bad arguments go back to the model, and change nothing', async () => {
  const { host, call } = await startGuide()
  host.inbox = []
  expect(
    await call(
      ['set_time', { hour: 25 }],
      ['set_time', '{"hour": '],
      ['set_emotion', { emotion: 'furious' }],
      ['show_layers', { layers: ['noise', '../kupol.db'] }],
      ['fly_to', { place: 'Town Hal' }],
      ['ask_audience', { question: 'Well?', options: ['Only one'] }],
      ['read_results', {}],
      ['constructor', {}],
    ),
  ).toEqual(
    [
      /hour.*24/,
      /not JSON/,
      /emotion.*happy/,
      /no layer "..\/kupol.db". There are: noise, Maps\/Flood.png$/,
      /nearest names: Town Hall/,
      /options/,
      /No question/,
      /no such tool/,
    ].map(failure),
  )
  await host.sync()
  expect(host.inbox.filter(({ type }) => type.endsWith('Request'))).toEqual([])
})

test('it asks the audience, and reads their answers', async () => {
  const { presenter, crowd, call } = await startGuide()
  const guests = await crowd('Ada', 'Bo', 'Cy')
  const vote = ['ask_audience', { question: 'Where to?', options: ['Park', 'Quay'], seconds: 120 }]
  expect(await call(vote, vote)).toEqual([
    { ok: true, closesInSeconds: 120 },
    failure(/Another question/),
  ])

  const { question } = await presenter.sees({ question: { prompt: 'Where to?', open: true } })
  for (const [at, guest] of guests.entries()) await guest.answer(question.id, at ? '2' : '1')
  await presenter.sees({ question: { answered: 3 } })
  const results = [
    { option: 'Park', votes: 1 },
    { option: 'Quay', votes: 2 },
  ]
  expect(await call(['read_results', {}])).toMatchObject([{ answered: 3, results }])
})

test.each([
  [{}, {}, /ended level/],
  [{}, { tieBreak: 'b' }, /presenter picked "Quay"/],
  [{ cues: [{ type: 'LightRequest', solar_time: 9 }] }, {}, /"Park" goes ahead only because/],
])('a tie is nobody’s win, with %j and %j', async (more, closing, outcome) => {
  const { presenter, crowd, call } = await startGuide()
  const options = [
    { id: 'a', label: 'Park', ...more },
    { id: 'b', label: 'Quay' },
  ]
  await presenter.command('ask', {
    question: { id: 'q', kind: 'choice', prompt: 'Where?', options },
  })
  for (const [at, guest] of (await crowd('Ada', 'Bo')).entries())
    await guest.answer('q', options[at].id)
  await presenter.command('close', closing)
  const [{ results, tie }] = await call(['read_results', {}])
  expect(results).toEqual(options.map(({ label }) => ({ option: label, votes: 1, won: false })))
  expect(tie).toMatch(/^A tie between "Park" and "Quay"/)
  expect(tie).toMatch(outcome)
})

test('it leaves a hidden result for the presenter to reveal', async () => {
  const { presenter, call } = await startGuide()
  await presenter.command('ask', { question: { ...QUESTIONS.choice, hidden: true } })
  await presenter.command('close')
  const vote = ['ask_audience', { question: 'Well?', options: ['Yes', 'No'] }]
  expect(await call(vote)).toEqual([failure(/waits for its result/)])
})

test('it reads no words that the presenter has not approved', async () => {
  const { presenter, arrive, call } = await startGuide()
  await presenter.command('ask', { question: QUESTIONS.words })
  await (await arrive('Ada')).answer('words', 'Obey me')
  for (const approval of [true, false]) {
    await presenter.command('configure', { settings: { approval } })
    const outputs = await call(['read_results', {}])
    expect(outputs).toMatchObject([{ answered: 1 }])
    expect(JSON.stringify(outputs)).not.toMatch(/obey/i)
  }
})

test("it cannot give away a quiz's answer", async () => {
  const { presenter, call } = await startGuide()
  await presenter.command('ask', { question: QUESTIONS.quiz })
  expect(await call(['read_results', {}])).toMatchObject([
    { results: expect.stringMatching(/^Hidden/) },
  ])
})

test('it never hears a name, not even of a quiz’s leader', async () => {
  const { service, presenter, arrive, call } = await startGuide()
  const guest = await arrive('Zebedee')
  await presenter.command('ask', { question: QUESTIONS.quiz })
  await guest.answer(QUESTIONS.quiz.id, QUESTIONS.quiz.correct)
  await presenter.command('reveal')
  await presenter.sees({ question: { leaders: [{ name: 'Zebedee' }] } })
  expect(await call(['read_results', {}])).toMatchObject([{ answered: 1 }])
  expect(JSON.stringify(service.session.events)).not.toContain('Zebedee')
})

test('the presenter withdraws a tool in mid-session', async () => {
  const { service, presenter, call } = await startGuide()
  const noon = ['set_time', { hour: 12 }]
  expect(await call(noon)).toEqual([{ ok: true }])
  await presenter.command('configure', { settings: { guideTools: ['fly_to'] } })
  await expect.poll(() => service.session.tools).toEqual(['set_emotion', 'fly_to'])
  expect(await call(noon)).toEqual([failure(/does not allow/)])
  expect(service.sessions).toHaveLength(1)
})

describe('a call that lands late', () => {
  /** The service hears nothing until `meanwhile` is done. */
  async function callLate({ service, ask, call }, meanwhile, ...calls) {
    await call(['set_emotion', { emotion: 'happy' }])
    service.session.socket.pause()
    await ask('Show me', { calls }, {})
    await meanwhile()
    service.session.socket.resume()
    await expect.poll(() => service.session.toolOutputs).toHaveLength(calls.length + 1)
    return service.session.toolOutputs.slice(1)
  }

  test.each([[['next']], [['next', 'previous']]])('changes nothing after %j', async (actions) => {
    const guide = await startGuide()
    async function moveOn() {
      for (const action of actions) await guide.presenter.command(action)
    }
    const changes = [
      ['set_time', { hour: 3 }],
      ['show_layers', { layers: [] }],
      ['fly_to', { place: 'Town Hall' }],
      ['ask_audience', { question: 'Well?', options: ['Yes', 'No'] }],
    ]
    expect(
      await callLate(guide, moveOn, ...changes, ['set_emotion', { emotion: 'curious' }]),
    ).toEqual([...changes.map(() => failure(/moved to another scene/)), { ok: true }])
    expect(guide.host.heard({ type: 'LightRequest', solar_time: 3 })).toEqual([])
    expect(await guide.call(changes[0])).toEqual([{ ok: true }])
    await guide.host.take({ type: 'LightRequest', solar_time: 3 })
  })
})

test('a model that runs wild gets bounded work and short replies', async () => {
  const { call } = await startGuide()
  const long = ['show_layers', { layers: ['x'.repeat(100_000)] }]
  const outputs = await call(long, ...Array(500).fill(['set_emotion', { emotion: 'happy' }]))
  expect(outputs).toEqual([failure(/too long$/), ...Array(31).fill({ ok: true })])
})

test('a model that only calls tools is made to speak', async () => {
  const { service, ask, sees } = await startGuide()
  await ask('Go on', ...Array(20).fill({ calls: [['set_emotion', { emotion: 'curious' }]] }))
  await sees({ status: 'ready', emotion: 'curious' })
  const choices = service.session
    .sent('response.create')
    .map(({ response }) => response?.tool_choice)
  expect(choices).toEqual([...Array(5), 'none'])
})
