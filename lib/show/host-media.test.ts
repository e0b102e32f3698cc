// How a picture or a film lives through the story, reloads and restarts.
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { Listeners } from '@/lib/protocol/listeners'
import { KNOWS_MEDIA, KNOWS_PLANS } from '@/lib/protocol/relay'
import { openDome, pass } from '@/lib/server/testing/test-director'
import { paint, showOf } from '@/lib/server/testing/test-shows'
import { changedMedia } from '@/lib/twin/media'

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

const KNOWS = [KNOWS_PLANS, KNOWS_MEDIA]
const cue = (name) => ({ type: 'MediaRequest', name })
const options = [
  { id: 'a', label: 'A', cues: [cue('won.png')] },
  { id: 'b', label: 'B' },
]
const STORY = [
  { id: 'start' },
  { id: 'film', cues: [cue('film.mp4')] },
  { id: 'vote', question: { id: 'q', kind: 'choice', prompt: '?', options } },
]
const shownOn = (host) => host.heard('MediaRequest').reduce(changedMedia, undefined)
const preloadsOn = (host) =>
  host.heard('MediaRequest').flatMap(({ preload }) => (preload ? [preload] : []))

async function atTheFilm({ knows = KNOWS, scenes = STORY, exhibit = false, media } = {}) {
  const room = openDome(0, { media })
  const { presenter } = room
  room.shows.put('ours', showOf(scenes))
  const dome = room.connect('host', knows)
  async function command(action, fields) {
    presenter.send({ type: 'ShowRequest', action, ...fields })
    await pass(200)
    return shownOn(dome)?.name
  }
  await command('configure', { settings: { show: 'ours', exhibit } })
  await command('next')
  return { ...room, dome, command, state: () => presenter.heard('ShowState').at(-1) }
}

it('leaves nothing over the next scene, and holds the coming files ready', async () => {
  const { dome, presenter, command } = await atTheFilm()
  expect(shownOn(dome).name).toBe('film.mp4')
  expect(await command('next')).toBeUndefined()
  expect(preloadsOn(dome)).toEqual([[], ['film.mp4'], [], ['won.png']])
  expect(await command('previous')).toBe('film.mp4')
  expect(await command('previous')).toBeUndefined()
  presenter.send(cue('by-hand.png'))
  expect(await command('open')).toBe('by-hand.png')
  expect(await command('goto', { scene: 'vote' })).toBeUndefined()
})

it('shows a winner’s picture until its question is opened again', async () => {
  const { command, connect, state } = await atTheFilm()
  await command('next')
  await command('open')
  connect(state().code).send({ type: 'AnswerRequest', question: 'q', value: ['a'] })
  expect(await command('close')).toBe('won.png')
  expect(await command('open')).toBeUndefined()
})

it('brings a host, a dashboard and a restarted server back to the film’s moment', async () => {
  const { connect, presenter, relay, path } = await atTheFilm()
  await pass(9800)
  expect(shownOn(connect('host', KNOWS))).toMatchObject({ name: 'film.mp4', seek: 10 })
  presenter.send({ type: 'MediaRequest', seek: 100 })
  await pass(5000)
  expect(connect('client').heard('ShowPicture')[0].media.seek).toBe(105)
  relay.dispose()
  await pass(5000)
  expect(shownOn(openDome(0, { path }).connect('host', KNOWS)).seek).toBe(110)
})

it('clears the film for a new audience', async () => {
  const { dome, command, state } = await atTheFilm()
  const { code } = state()
  expect(await command('end')).toBeUndefined()
  expect(state().code).not.toBe(code)
  expect(dome.heard('MediaRequest')).toContainEqual(expect.objectContaining({ clear: true }))
})

it('sends nothing of it to a host that knows no media, and tells a client why', async () => {
  const { dome, presenter, connect } = await atTheFilm({ knows: [KNOWS_PLANS] })
  presenter.send(cue('by-hand.png'))
  presenter.send({ type: 'MediaRequest', fade: -1 })
  await pass(200)
  expect(presenter.heard('MediaResponse')).toMatchObject([
    { error: expect.stringMatching(/cannot/) },
  ])
  expect([dome, connect('host', [])].flatMap((host) => host.heard('MediaRequest'))).toEqual([])
})

it.each([
  [{ seconds: 60 }, 60, []],
  [{ error: 'No such file' }, 2, ['The dome could not show "film.mp4": No such file']],
])('lets an exhibit’s scene wait for a film that gets %o', async (reply, seconds, problems) => {
  const scenes = STORY.with(1, { ...STORY[1], duration: 2 })
  const { dome, state } = await atTheFilm({ scenes, exhibit: true })
  dome.send({ type: 'MediaResponse', name: 'film.mp4', ...reply })
  await pass(1000 * seconds - 500)
  expect(state()).toMatchObject({ scene: { id: 'film' }, problems })
  await pass(600)
  expect(state().scene.id).toBe('vote')
})

it.each([
  ['city', 6],
  ['hold', 15],
])('gives an exhibit’s scene whose short film ends as "%s" %i seconds', async (end, seconds) => {
  const scenes = STORY.with(1, { id: 'film', cues: [{ ...cue('film.mp4'), end }] })
  const { dome, state } = await atTheFilm({ scenes, exhibit: true })
  dome.send({ type: 'MediaResponse', name: 'film.mp4', seconds: 6 })
  await pass(1000 * seconds - 500)
  expect(state().scene.id).toBe('film')
  await pass(600)
  expect(state().scene.id).toBe('vote')
})

it('holds ready the files of the scene that will play, past one that the city passes over', async () => {
  const river = { id: 'river', needs: ['water'], cues: [cue('river.png')] }
  const { dome } = await atTheFilm({ scenes: STORY.toSpliced(1, 0, river) })
  expect(preloadsOn(dome).flat()).toEqual(['film.mp4'])
})

it('does not start a scene’s film over when a vote that left it alone is opened again', async () => {
  const question = {
    ...STORY[2].question,
    options: [{ id: 'a', label: 'A', cues: [paint('a')] }, options[1]],
  }
  const { dome, command, connect, state } = await atTheFilm({
    scenes: STORY.with(1, { ...STORY[1], question }).slice(0, 2),
  })
  await command('open')
  connect(state().code).send({ type: 'AnswerRequest', question: 'q', value: ['a'] })
  await command('close')
  expect(await command('open')).toBe('film.mp4')
  expect(dome.heard('MediaRequest').filter(({ name }) => name)).toHaveLength(1)
})

it('clears a dome that still shows what a server before this one cued', () => {
  const before = changedMedia(undefined, cue('old.png'))
  const requests = openDome(0).connect('host', KNOWS).heard('MediaRequest')
  expect(requests.reduce(changedMedia, before)).toBeUndefined()
})

it('ends an exhibit’s film on time after a restart with a wall clock that is behind', async () => {
  const { relay, path, shows } = await atTheFilm({ exhibit: true })
  relay.dispose()
  const again = openDome(0, { path, wall: { offsetMs: -3_600_000 } })
  again.shows.put('ours', shows.get('ours').show)
  again.connect('host', KNOWS).send({ type: 'MediaResponse', name: 'film.mp4', seconds: 20 })
  await pass(21_000)
  expect(again.presenter.heard('ShowState').at(-1).scene.id).toBe('vote')
})

it('gives one notice of a missing file, and shows the file once it is there', async () => {
  const changes = new Listeners()
  const media = { watch: (listener) => changes.add(listener), secondsOf() {}, pictureOf() {} }
  const { dome, shows, state } = await atTheFilm({ media })
  const problems = ['Scene 2: "film.mp4" is missing.', 'Scene 2: "talk.mp3" is missing.']
  shows.put('ours', shows.get('ours').show, problems, ['film.mp4', 'talk.mp3'])
  dome.send({ type: 'MediaResponse', name: 'film.mp4', error: 'No such file' })
  const [known, other] = ['talk.mp3', 'hum.mp3'].map(
    (name) => `The music "${name}" could not be played`,
  )
  dome.send({ type: 'SoundStatus', output: 'on', problems: [known, other] })
  await pass(1800)
  expect(state().problems).toEqual([...problems, other])

  changes.tell()
  await pass(0)
  expect(shownOn(dome)).toMatchObject({ name: 'film.mp4', seek: 2 })
})
