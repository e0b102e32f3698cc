// How a picture or a film lives through the story, reloads and restarts.
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { KNOWS_MEDIA, KNOWS_PLANS } from '@/lib/protocol/relay'
import { openDome, pass } from '@/lib/server/testing/test-director'
import { showOf } from '@/lib/server/testing/test-shows'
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

async function atTheFilm({ knows = KNOWS, scenes = STORY, exhibit = false } = {}) {
  const room = openDome(0)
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
  const preloads = dome.heard('MediaRequest').flatMap(({ preload }) => (preload ? [preload] : []))
  expect(preloads).toEqual([['film.mp4'], [], ['won.png']])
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
