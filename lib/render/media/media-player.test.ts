import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { changedMedia } from '@/lib/twin/media'
import { hidesCity } from './media-layer'
import { MediaPlayer } from './media-player'

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

const pass = (ms) => vi.advanceTimersByTimeAsync(ms)

/** Files are square. One named "slow…" takes 5 s, "missing" fails, and "film" lasts 10 s. */
function startPlayer() {
  const [opened, inMemory, news, versions] = [[], new Set(), [], {}]
  const film = { seconds: 10, problem: '', isInPlace: true, video: {}, rewind() {} }
  film.play = (_, level) => (film.level = level)
  const player = new MediaPlayer({
    async find(name) {
      if (name === 'missing') throw new Error('No such file')
      return { name, url: name + (versions[name] ?? '') }
    },
    async open({ name, url }) {
      if (name.startsWith('slow')) await new Promise((resolve) => setTimeout(resolve, 5000))
      opened.push(url)
      inMemory.add(url)
      const dispose = () => expect(inMemory.delete(url)).toBe(true)
      const shape = { width: 8, height: 8, coverage: 'whole' }
      return { ...shape, url, dispose, film: name === 'film' ? film : undefined }
    },
    clock: Date.now,
    onChange() {},
    onNews: ({ error }) => news.push(error),
  })
  let media
  function cue(fields) {
    const request = { type: 'MediaRequest', ...fields, at: Date.now() }
    return player.show((media = changedMedia(media, request)), request)
  }
  const layers = () => player.layersAt(Date.now())
  async function weightsAfter(ms) {
    await pass(ms)
    return Object.fromEntries(layers().map(({ file, weight }) => [file.url, weight]))
  }
  return { player, cue, layers, weightsAfter, opened, inMemory, news, versions, film }
}

it('fades in, across with no glimpse of the city, and out, and frees each file', async () => {
  const { cue, layers, weightsAfter, inMemory } = startPlayer()
  await cue({ name: 'a', fade: 2 })
  expect(await weightsAfter(1000)).toEqual({ a: 0.5 })
  expect(await weightsAfter(1000)).toEqual({ a: 1 })
  await cue({ name: 'b' })
  expect(await weightsAfter(500)).toEqual({ a: 0.5, b: 0.5 })
  expect(hidesCity(layers())).toBe(true)
  expect(await weightsAfter(500)).toEqual({ b: 1 })
  expect([...inMemory]).toEqual(['b'])
  await cue({ clear: true, fade: 4 })
  expect(await weightsAfter(2000)).toEqual({ b: 0.5 })
  expect(await weightsAfter(2000)).toEqual({})
  expect([inMemory.size, vi.getTimerCount()]).toEqual([0, 0])
})

it('goes back to the city if the next file is missing or slow', async () => {
  const { cue, weightsAfter } = startPlayer()
  await cue({ name: 'a', fade: 0 })
  expect(await cue({ name: 'missing' })).toMatchObject({ name: 'missing', error: 'No such file' })
  expect(await weightsAfter(1000)).toEqual({})
  await cue({ name: 'a', fade: 0 })
  void cue({ name: 'slow' })
  expect(await weightsAfter(1500)).toEqual({ a: 1 })
  expect(await weightsAfter(2000)).toEqual({})
  expect(await weightsAfter(2500)).toEqual({ slow: 1 })
})

it('never shows a file that comes after it was cleared', async () => {
  const { cue, weightsAfter, inMemory } = startPlayer()
  void cue({ name: 'slow' })
  await pass(100)
  await cue({ clear: true })
  expect(await weightsAfter(9000)).toEqual({})
  expect(inMemory.size).toBe(0)
})

it('starts a preloaded file at once, and swaps it if it has been replaced', async () => {
  const { cue, weightsAfter, opened, inMemory, versions } = startPlayer()
  await cue({ preload: ['slow', 'unused'] })
  await pass(5000)
  versions.slow = ' again'
  await cue({ name: 'slow', fade: 0, preload: [] })
  expect(await weightsAfter(0)).toEqual({ slow: 1 })
  expect(await weightsAfter(5000)).toEqual({ 'slow again': 1 })
  expect(opened).toEqual(['unused', 'slow', 'slow again'])
  expect([...inMemory]).toEqual(['slow again'])
})

it.each([
  ['city', {}, false],
  ['hold', { film: 1 }, false],
  ['loop', { film: 1 }, true],
])('ends a film as "%s" says', async (end, weights, isMoving) => {
  const { player, cue, weightsAfter, film } = startPlayer()
  expect(await cue({ name: 'film', end, volume: 0.5 })).toMatchObject({ error: '', seconds: 10 })
  expect(await weightsAfter(10_000)).toEqual({ film: 1 })
  expect(film.level).toBe(0.5)
  film.video.paused = end !== 'loop'
  expect(await weightsAfter(1000)).toEqual(weights)
  expect(player.isMoving(Date.now())).toBe(isMoving)
  expect(player.aboutAt(Date.now())).toEqual(end === 'city' ? undefined : { coversCity: true })
})

it('brings the city back while a film stalls, and says so once each way', async () => {
  const { cue, weightsAfter, film, news } = startPlayer()
  await cue({ name: 'film', end: 'loop' })
  film.problem = 'Stalled'
  expect(await weightsAfter(2000)).toEqual({})
  film.problem = ''
  expect(await weightsAfter(2000)).toEqual({ film: 1 })
  expect(news).toEqual(['Stalled', ''])
})
