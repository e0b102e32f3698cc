import { describe, expect, it } from 'vitest'
import { ShowPicture } from '@/lib/protocol/show-state'
import { layersOn } from './testing/picture'
import { startHub, startShow } from './testing/test-hub'
import { fixedCityInfo, paint, QUESTIONS, showOf } from './testing/test-shows'

const options = [
  { id: 'a', label: 'Onward' },
  { id: 'b', label: 'To the end', next: 'end', cues: [paint('won')] },
]
const vote = { id: 'vote', kind: 'choice', prompt: 'Where?', options }
const SCENES = [
  { id: 'lobby', lobby: true, cues: [paint('lobby')] },
  { id: 'fork', question: vote, cues: [paint('fork')] },
  { id: 'middle' },
  { id: 'end' },
]
const SHOW = showOf(SCENES)

async function voting() {
  const stage = await startShow(SHOW)
  await stage.presenter.command('next')
  await stage.presenter.command('open')
  const ada = await stage.arrive('Ada')
  await ada.answer('vote', 'b')
  return { ...stage, ada }
}

it('lets the votes steer, and moves one step when two presenters press together', async () => {
  const { server, presenter } = await voting()
  await presenter.sees({ nextScene: 'end' })
  const both = [presenter, await server.client('show')]
  const press = (action, from) => Promise.all(both.map((each) => each.command(action, { from })))
  expect(await press('next', 'fork')).toEqual(['', ''])
  await presenter.sees({ scene: { id: 'end' }, nextScene: null, scenes: { 1: { winner: 'b' } } })
  expect(await press('previous', 'end')).toEqual(['', ''])
  await both[1].sees({ scene: { id: 'fork' }, question: { winner: 'b' } })
})

it('closes by a timer that was set before a crash', async () => {
  const { server, presenter } = await voting()
  await presenter.command('timer', { seconds: 600 })
  await presenter.sees({ question: { timer: { totalMs: 600_000 } } })
  await presenter.command('timer', { seconds: null })
  await presenter.sees({ question: { open: true, timer: null } })
  await presenter.command('timer', { seconds: 1 })
  await server.crash()
  const host = await server.host('show', true)
  await host.sees({ question: { open: false, winner: 'b', timer: null } })
  expect(await layersOn(host)).toEqual(['won'])
})

it('throws answers away on a reset, and keeps a resent one out of the new round', async () => {
  const { server, presenter, ada } = await voting()
  const { round } = ada.state.question
  await presenter.command('reset')
  ada.send({ type: 'AnswerRequest', question: 'vote', value: 'b', round })
  expect(await ada.take({ type: 'AnswerResponse' })).toMatchObject({ reason: 'closed' })
  await ada.sees({ question: { round: round + 1, open: true, answered: 0, answer: null } })
  expect(server.rows('SELECT * FROM answers')).toEqual([])
  expect(server.rows('SELECT round FROM rounds')).toEqual([{ round: round + 1 }])
})

it('leaves results that need no show file, and no names', async () => {
  const { server, presenter, arrive } = await voting()
  await (await arrive('Bo')).leave()
  await presenter.command('close')
  await presenter.command('end')
  await presenter.command('end')
  const ended = 'FROM performances JOIN sessions ON id = session_id WHERE ended_at'
  expect(server.rows(`SELECT title, peak_guests ${ended}`)).toEqual([
    { title: '"A test"', peak_guests: 2 },
  ])
  const [round] = server.rows('SELECT * FROM rounds')
  expect(round).toMatchObject({ scene: 'fork', winner: 'b', show_title: '"A test"' })
  expect(JSON.parse(round.question)).toEqual(SHOW.scenes[1].question)
  expect(server.rows('SELECT * FROM guests')).toEqual([])
})

describe('the picture', () => {
  const legend = (title) => ({ title, kind: 'ramp', stops: [] })
  const cityInfo = fixedCityInfo({ parks: legend('parks'), noise: legend('noise') })
  const image = (raster) => ({ type: 'image', id: raster, raster })

  it("gives phones the topmost derived layer's legend, unless the scene has one", async () => {
    const layers = [image('parks'), image('noise'), image('mine.png')]
    const show = showOf([
      { id: 'one', cues: [{ type: 'LayerRequest', layers }] },
      { id: 'two', legend: legend('own') },
    ])
    const { host, presenter, arrive } = await startShow(show, { cityInfo })
    const ada = await arrive('Ada')
    expect(ada.state.legend.title).toBe('noise')
    await presenter.command('arrange', { layers: ['noise', 'gone', 'parks'] })
    expect(await layersOn(host)).toEqual(['noise', 'parks'])
    await ada.sees({ legend: { title: 'parks' } })
    presenter.send({ type: 'LayerRequest', layers: [] })
    await ada.sees({ legend: null })
    await presenter.command('next')
    await host.sees({ legend: { title: 'own' } })
  })

  it("puts the legend of a layer that is added by hand before the scene's", async () => {
    const show = showOf([
      {
        id: 'one',
        legend: legend('own'),
        cues: [{ type: 'LayerRequest', layers: [image('parks')] }],
      },
      { id: 'two', legend: legend('next') },
    ])
    const { presenter, arrive } = await startShow(show, { cityInfo })
    const ada = await arrive('Ada')
    expect(ada.state.legend.title).toBe('own')
    presenter.send({ type: 'LayerRequest', flush: false, layers: [image('noise')] })
    await ada.sees({ legend: { title: 'noise' } })
    await presenter.command('arrange', { layers: ['noise', 'parks'] })
    await ada.sees({ legend: { title: 'own' } })
    await presenter.command('arrange', { layers: ['parks'] })
    await presenter.command('next')
    await ada.sees({ legend: { title: 'next' } })
  })

  it('reaches other presenters, with large images blanked, and so does a blackout', async () => {
    const { server, host, presenter } = await startShow(SHOW)
    const other = await server.client('show')
    await other.take({ type: 'ShowPicture', layers: [{ id: 'lobby' }] })
    const layers = [{ type: 'base64', id: 'big', base64: 'A'.repeat(100_000) }]
    presenter.send({ type: 'LayerRequest', layers })
    const picture = await other.take({ type: 'ShowPicture', blanked: ['big'] })
    expect(JSON.stringify(ShowPicture.parse(picture)).length).toBeLessThan(1000)
    await presenter.command('blackout', { on: true })
    await Promise.all([host, other].map((peer) => peer.sees({ blackout: true })))
  })
})

describe('loading shows', () => {
  it('is configured without a dome, refuses a broken show, and remembers', async () => {
    const server = await startHub()
    server.shows.put('ours', SHOW, ['ours.json:3: no raster "x"'])
    server.shows.put('broken', undefined, ['broken.json:1: expected a comma'])
    const presenter = await server.client('show')
    const configure = (settings) => presenter.command('configure', { settings })
    expect(await configure({ show: 'ours', language: 'sv' })).toBe('')
    expect(await configure({ show: 'broken', posts: false })).toContain('expected a comma')
    expect(await configure({ show: 'none' })).toContain('no show named "none"')

    await server.crash()
    expect((await server.client('show')).state).toMatchObject({
      title: 'A test',
      settings: { show: 'ours', posts: true },
      problems: ['ours.json:3: no raster "x"'],
    })
    expect((await server.host('show', true)).state.language).toBe('sv')
  })

  it('takes up an edit with the answers kept, but not a broken one', async () => {
    const { server, host, presenter, ada } = await voting()
    const fork = { id: 'fork', question: { ...vote, prompt: 'Whither?' }, cues: [paint('new')] }
    server.shows.put('ours', showOf(SCENES.with(1, fork)))
    await ada.sees({ question: { prompt: 'Whither?', open: true, answer: 'b' } })
    expect(await layersOn(host)).toEqual(['new'])

    server.shows.put('ours', undefined, ['ours.json:9: expected a comma'])
    await presenter.sees({ problems: { length: 1 }, question: { prompt: 'Whither?' } })

    const another = { id: 'fork', question: { ...QUESTIONS.scale, id: 'vote' } }
    server.shows.put('ours', showOf(SCENES.with(1, another)))
    await presenter.sees({ problems: { length: 0 }, question: { kind: 'choice', answered: 1 } })

    server.shows.put('ours', showOf(SCENES.toSpliced(1, 1)))
    await ada.sees({ scene: { id: 'lobby' }, question: null })
    expect(server.rows('SELECT winner FROM rounds')).toEqual([{ winner: 'b' }])
  })

  it('starts another show at its first scene, with the same guests', async () => {
    const { server, host, presenter, ada } = await voting()
    server.shows.put('other', showOf([{ id: 'start' }], { title: 'Other' }))
    await presenter.command('configure', { settings: { show: 'other' } })
    await ada.sees({ title: 'Other', scene: { id: 'start' }, question: null })
    expect(await layersOn(host)).toEqual([])
    expect(server.rows('SELECT show_title, winner FROM rounds')).toEqual([
      { show_title: '"A test"', winner: 'b' },
    ])
  })
})

describe('a rehearsal', () => {
  const everything = (server) =>
    ['rounds', 'answers', 'words', 'posts', 'upvotes', 'guests'].map((table) =>
      server.rows(`SELECT * FROM ${table}`),
    )

  it('has simulated guests beside real ones, and ends where the show was', async () => {
    const { server, host, presenter, ada } = await voting()
    const before = everything(server)
    await presenter.command('rehearse', { guests: 30 })
    await ada.sees({ rehearsal: true, question: { id: 'vote', answer: null } })
    await ada.answer('vote', 'a')
    await ada.post('k', 'Is this real?')
    await host.sees({ guests: 31, roster: [{ name: 'Test guest 1' }], question: { answered: 31 } })
    await host.take({ type: 'ShowReactions' })
    expect(presenter.state.posts.length).toBeGreaterThan(1)
    await presenter.command('remove', { user: 'test-7' })
    await presenter.command('close', { tieBreak: 'b' })
    await presenter.command('goto', { scene: 'lobby' })
    await presenter.sees({ guests: 30, removed: [{ name: 'Test guest 7' }] })

    await presenter.command('rehearse', { guests: 0 })
    const question = { open: true, answered: 1, answer: 'b' }
    await ada.sees({ rehearsal: false, guests: 1, scene: { id: 'fork' }, question })
    await ada.has({ posts: { length: 0 } })
    expect(await layersOn(host)).toEqual(['fork'])
    expect(everything(server)).toEqual(before)
    expect(server.rows('SELECT peak_guests FROM performances')).toEqual([{ peak_guests: 1 }])
  })

  it('leaves nothing behind after a crash', async () => {
    const { server, presenter, ada } = await voting()
    const before = everything(server)
    await presenter.command('rehearse', { guests: 5 })
    await presenter.command('goto', { scene: 'lobby' })
    await presenter.command('ask', { question: QUESTIONS.words })
    await ada.answer('words', 'make-believe')

    await server.crash()
    expect(everything(server)).toEqual(before)
    const host = await server.host('show', true)
    expect(host.state).toMatchObject({ rehearsal: false, question: { id: 'vote', answered: 1 } })
    expect(await layersOn(host)).toEqual(['fork'])
  })
})
