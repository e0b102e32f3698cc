import { expect, it } from 'vitest'
import { layersOn, markersOn, pictureOf } from './testing/picture'
import { startShow } from './testing/test-hub'
import { paint, QUESTIONS, showOf } from './testing/test-shows'

const SHOW = showOf([{ id: 'only', cues: [paint('base')] }])

async function asking(question, ...values) {
  const stage = await startShow(SHOW)
  expect(await stage.presenter.command('ask', { question })).toBe('')
  const guests = await stage.crowd(...['Ada', 'Bo', 'Cy', 'Di'].slice(0, values.length))
  for (const [at, value] of values.entries()) {
    expect((await guests[at].answer(question.id, value)).error).toBe('')
  }
  return { ...stage, guests }
}

const opacitiesOn = async (host) => (await pictureOf(host)).layers.map(({ opacity }) => opacity)

it("fades options over the scene by their share, until the winner's cues take over", async () => {
  const { server, host, presenter } = await asking(QUESTIONS.choice, 'a', ['a', 'b'], 'a', 'a')
  await expect.poll(() => opacitiesOn(host)).toEqual([1, 1, 0.25, 0])
  expect(await layersOn(host)).toEqual(['base', ...Array(3).fill(expect.stringMatching(/^kupol-/))])

  // A touch table that resends its own stack does not end the fade.
  presenter.send(paint('table', { opacity: 0.5 }))
  await expect.poll(() => opacitiesOn(host)).toEqual([0.5, 1, 0.25, 0])
  const picture = await pictureOf(host)
  await server.restart()
  const back = await server.host('show', true)
  expect(await pictureOf(back)).toEqual(picture)

  await (await server.client('show')).command('close')
  expect(await layersOn(back)).toEqual(['a'])
})

it('removes the fade when nothing wins', async () => {
  const { host, presenter } = await asking(QUESTIONS.choice)
  expect(await layersOn(host)).toHaveLength(4)
  await presenter.command('close')
  expect(await layersOn(host)).toEqual(['base'])
})

it.each([
  [{ target: 'sun' }, { light: { solar_time: 10 } }],
  [{ target: 'opacity', layer: 'base' }, { layers: [{ opacity: 0.25 }] }],
  [
    { target: 'crop', layer: 'base', field: 'max_u' },
    { layers: [{ crop: { slice: { min_u: 0, max_u: 0.25 } } }] },
  ],
  [
    { target: 'crop', layer: 'base', field: 'radius' },
    { layers: [{ crop: { circle: { radius: 0.25 } } }] },
  ],
])('drives %j by the median, and leaves it there', async (drives, picture) => {
  const { host, presenter, guests } = await asking({ ...QUESTIONS.scale, drives }, 6, 10, 22)
  await expect.poll(() => pictureOf(host)).toMatchObject(picture)
  await presenter.command('close')
  await guests[0].sees({ question: { answer: 6, spread: { median: 10 } } })
  await presenter.command('dismiss')
  expect(await pictureOf(host)).toMatchObject(picture)
})

it('puts pins and heat on the city, and clears them even from a dome that was away', async () => {
  const points = [0.2, 0.2, 0.8].map((u) => ({ u, v: 0.4 }))
  const { server, host, presenter } = await asking(QUESTIONS.place, ...points)
  await expect.poll(() => markersOn(host)).toMatchObject(points)
  await presenter.sees({ question: { pins: points } })
  await presenter.command('close')
  const picture = await pictureOf(host)
  expect(picture.layers).toMatchObject([{ id: 'base' }, { id: 'kupol-heat', type: 'base64' }])
  const { question } = await host.sees({ question: { open: false, pins: null } })
  expect(question.hotspot.u).toBeCloseTo(0.2)

  await host.leave()
  await presenter.sees({ hostConnected: false })
  await presenter.command('dismiss')
  const back = await pictureOf(await server.host('show', true), picture)
  expect(back).toMatchObject({ layers: [{ id: 'base' }], markers: [] })
})

it.each([
  ['choice', 'b', { layers: [{ id: 'b' }] }],
  ['scale', 7, { light: { solar_time: 7 } }],
  ['place', { u: 0.5, v: 0.5 }, { layers: [{}, { id: 'kupol-heat' }], markers: [{ u: 0.5 }] }],
])('leaves the city alone until a hidden %s is revealed', async (kind, value, revealed) => {
  const { host, presenter } = await asking({ ...QUESTIONS[kind], hidden: true }, value)
  await presenter.command('close')
  await host.sync()
  expect(host.heard({ user: 'd12ec7' })).toHaveLength(3)
  await presenter.command('reveal')
  expect(await pictureOf(host)).toMatchObject(revealed)
})

it('scores a quiz only at the reveal, by answer times that outlast a crash', async () => {
  const quiz = { ...QUESTIONS.quiz, hidden: true }
  const { server, presenter, guests, arrive } = await asking(quiz, 'b', 'a', 'a')
  const times = () => server.rows('SELECT user, after_ms FROM answers')
  const before = times()
  await presenter.sees({ question: { answered: 3 } })
  await guests[0].answer('quiz', 'b')
  expect(times()).toEqual(before)
  await presenter.command('close')
  await guests[0].sees({ question: { open: false, winner: null, leaders: null } })
  expect(guests[0].own.score).toBeNull()

  server.database.run('UPDATE answers SET after_ms = 300000')
  await server.crash()
  const [ada, bo] = [await arrive('Ada'), await arrive('Bo')]
  await (await server.client('show')).command('reveal')
  const { question } = await bo.sees({ question: { winner: 'b', explanation: 'Because' } })
  expect(question.leaders).toEqual([{ name: 'Ada', points: 750 }])
  await ada.has({ score: { points: 750, gained: 750, place: 1 } })
  await bo.has({ score: { points: 0, place: 2 } })
})

it("combines a rank, and runs the first option's cues", async () => {
  const orders = [
    ['a', '__proto__', 'b'],
    ['b', '__proto__', 'a'],
    ['__proto__', 'b', 'a'],
  ]
  const { host, presenter, guests } = await asking(QUESTIONS.rank, ...orders)
  await presenter.command('close')
  const { question } = await guests[0].sees({ question: { winner: '__proto__' } })
  expect(Object.values(question.tally)).toEqual([2, 3, 4])
  expect(await layersOn(host)).toEqual(['__proto__'])
})

it('shows words once approved, or unless rejected when approval is off', async () => {
  const { server, host, presenter, guests } = await asking(
    QUESTIONS.words,
    ...['Grön', 'GRO\u0308N', 'grey', 'loud'],
  )
  expect(await guests[0].answer('words', 'fuck')).toMatchObject({ reason: 'filtered' })
  await host.sees({ question: { answered: 4, cloud: { length: 0 } } })
  await presenter.sees({ words: [{ text: 'Grön', count: 2, approval: 'pending' }] })
  await presenter.command('moderateWord', { word: 'grön', approval: 'approved' })
  await presenter.command('moderateWord', { word: 'grey', approval: 'rejected' })
  expect(await presenter.command('moderateWord', { word: 'x', approval: 'approved' })).toContain(
    'Nobody',
  )

  await server.crash()
  const back = await server.host('show', true)
  expect(back.state.question.cloud).toMatchObject([{ count: 2 }])
  await (await server.client('show')).command('configure', { settings: { approval: false } })
  await back.sees({ question: { cloud: { length: 2, 1: { text: 'loud' } } } })
})
