import { expect, it } from 'vitest'
import { applyRequests, INITIAL_TWIN } from '@/lib/twin/state'
import { requestsIn, withLook } from './look'
import { image, layers } from './testing/sample-show'

const marker = (id) => ({ type: 'SetMapMarkerRequest', id, u: 0.2, v: 0.3, radius: 0.01 })
const after = (cues, state = INITIAL_TWIN) => applyRequests(state, requestsIn(cues))
const pictureOf = (cues, blanked = []) => ({ ...after(cues), blanked })

const LOOK = [
  layers({ ...image('water'), opacity: 0.5, crop: { type: 'circle' } }),
  { type: 'LightRequest', solar_time: 7 },
  { type: 'CameraRequest', heading: 90 },
  marker(1),
]

it('brings any dome to the captured look', () => {
  const other = after([
    layers(image('parks')),
    marker('old'),
    { type: 'CameraRequest', distance: 9 },
  ])
  expect(after(withLook([], pictureOf(LOOK)), other)).toEqual(after(LOOK))
})

it("leaves out the director's own, what was blanked, and defaults", () => {
  const shown = [layers(image('water'), image('kupol-heat'), image('huge')), marker('kupol-steer')]
  expect(withLook([], pictureOf(shown, ['huge']), ['layers', 'markers'])).toEqual([
    layers(image('water')),
  ])
})

it('replaces only the parts asked for, and never a cue that it does not know', () => {
  const unknown = { type: 'HouseLights', level: 0 }
  const old = [unknown, { type: 'LightRequest', solar_time: 12 }, layers(image('parks'))]
  const picture = pictureOf(LOOK)
  expect(withLook(old, picture, ['sun'])).toEqual([
    unknown,
    layers(image('parks')),
    { type: 'LightRequest', ...picture.light },
  ])
  expect(withLook(old, picture)).toEqual([...withLook([], picture), unknown])
})

const park = (id) => ({ id, kind: 'park', u: 0.5, v: 0.5, radiusM: 50 })
const building = (...ids) => ({ type: 'PlanRequest', changes: ids.map(park) })

it('captures the plan and the water', () => {
  const cues = [
    building('a'),
    { type: 'FloodRequest', rainMm: 40 },
    { type: 'CompareRequest', before: true },
  ]
  const flooded = after([{ type: 'FloodRequest', levelM: 3 }])
  expect(after(withLook([], pictureOf(cues)), flooded)).toEqual(after(cues))
  expect(after(withLook([], pictureOf([]), ['water']), flooded).flood.levelM).toBe(0)
})

it("removes what the show had built, and leaves out the audience's and what stands already", () => {
  const soFar = {
    standing: ['old', 'kept'],
    settled: [park('kept')],
    isAudiences: (id) => id === 'q-1',
  }
  expect(withLook([], pictureOf([building('kept', 'q-1', 'new')]), ['plan'], soFar)).toEqual([
    { ...building('new'), remove: ['old'] },
  ])
})
