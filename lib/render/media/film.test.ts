import { afterEach, expect, it, vi } from 'vitest'
import { MEDIA_DEFAULTS } from '@/lib/twin/media'
import { Film } from './film'

afterEach(() => vi.unstubAllGlobals())

it('has a frame while it is held ready, but reads ahead only once it plays', async () => {
  const video = Object.assign(new EventTarget(), {
    ...{ videoWidth: 64, duration: 60, currentTime: 0, paused: true, readyState: 4 },
    play: async () => void (video.paused = false),
  })
  vi.stubGlobal('document', { createElement: () => video })
  const opening = Film.open('film.mp4', { onChange() {} })
  video.onloadedmetadata()
  expect(video.currentTime).toBeGreaterThan(0)
  video.onseeked()
  const film = await opening

  const media = { ...MEDIA_DEFAULTS, name: 'film.mp4', at: 0 }
  film.play({ ...media, paused: true }, 0, 0)
  expect(video.preload).toBe('metadata')
  film.play(media, 0, 0)
  expect(video.preload).toBe('auto')
})
