import fc from 'fast-check'
import { expect, it } from 'vitest'
import { guessForm } from '@/lib/protocol/media-cue'
import { TwinRequest } from '@/lib/protocol/twin'
import { changedMedia, filmEndMs, filmPosition, keepingPlace } from './media'
import { applyRequests, INITIAL_TWIN, replayRequests } from './state'

const twinAfter = (...cues) =>
  applyRequests(
    INITIAL_TWIN,
    cues.map((cue) => TwinRequest.parse({ type: 'MediaRequest', ...cue })),
  )
const after = (...cues) => twinAfter(...cues).media
const FILM = { name: 'film.mp4', at: 1000 }

it('gives a new file the defaults, and changes only what a nameless request gives', () => {
  expect(after({ ...FILM, heading: 90 }, { name: 'b.png' })).toMatchObject({ heading: 0, fade: 1 })
  expect(after({ ...FILM, heading: 90 }, { volume: 0 })).toMatchObject({ heading: 90, volume: 0 })
  expect(twinAfter({ paused: true }, { preload: ['a.png'] })).toBe(INITIAL_TWIN)
})

it.each([{ clear: true }, { type: 'ResetRequest' }])('is cleared by %o', (cue) => {
  expect(after(FILM, cue)).toBeUndefined()
})

it('keeps a film’s place through pauses, seeks and other changes', () => {
  const placeAt = (nowMs, ...cues) => filmPosition(after(FILM, ...cues), 60, nowMs)
  expect(placeAt(11_000, { opacity: 0.5, at: 4000 })).toBe(10)
  expect(placeAt(11_000, { paused: true, at: 4000 })).toBe(3)
  expect(placeAt(11_000, { paused: true, at: 4000 }, { paused: false, at: 9000 })).toBe(5)
  expect(placeAt(11_000, { seek: 30, at: 9000 })).toBe(32)
  expect(placeAt(71_000)).toBe(60)
  expect(placeAt(71_000, { end: 'loop' })).toBe(10)
})

it('knows when a film ends, unless it loops or is paused', () => {
  const cues = [{ seek: 20 }, { end: 'hold' }, { end: 'loop' }, { paused: true }]
  const ends = cues.map((cue) => filmEndMs(after({ ...FILM, ...cue }), 60))
  expect(ends).toEqual([41_000, 61_000, undefined, undefined])
})

it('is stored and replayed whole, after any requests', () => {
  const cue = fc.record(
    {
      name: fc.constantFrom('a.png', 'b.mp4'),
      form: fc.constantFrom('master', 'sphere', 'slide'),
      paused: fc.boolean(),
      seek: fc.nat(600),
      size: fc.integer({ min: 5, max: 120 }),
      at: fc.nat(),
    },
    { requiredKeys: [] },
  )
  fc.assert(
    fc.property(fc.array(cue), (cues) => {
      const twin = twinAfter(...cues)
      expect(after(...JSON.parse(JSON.stringify(replayRequests(twin))))).toEqual(twin.media)
    }),
  )
})

it.each([
  [4096, 4096, 'master'],
  [1088, 1080, 'master'],
  [5760, 2880, 'sphere'],
  [1920, 1080, 'slide'],
  [2048, 1080, 'slide'],
  [3000, 4000, 'slide'],
])('takes %i×%i for a %s', (width, height, form) => {
  expect(guessForm(width, height)).toBe(form)
})

it('lets a looping film finish its round when it is given another ending', () => {
  const looping = changedMedia(undefined, { name: 'a.mp4', end: 'loop', at: 0 })
  const edit = keepingPlace({ end: 'city' }, looping, 10, 23_000)
  expect(filmEndMs(changedMedia(looping, { ...edit, at: 23_000 }), 10)).toBe(30_000)
  expect(keepingPlace({ end: 'city' }, looping, 10, 3000)).toEqual({ end: 'city' })
})
