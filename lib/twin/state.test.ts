import fc from 'fast-check'
import { expect, it } from 'vitest'
import { TwinRequest } from '@/lib/protocol/twin'
import { applyRequests, INITIAL_TWIN, replayRequests } from './state'

/** Through JSON, as requests really travel. */
const after = (requests, state = INITIAL_TWIN) =>
  applyRequests(
    state,
    JSON.parse(JSON.stringify(requests)).map((r) => TwinRequest.parse(r)),
  )

const share = fc.integer({ min: 0, max: 100 }).map((percent) => percent / 100)
const id = fc.constantFrom('a', 'b', 'c')
const typed = (type, required, optional = {}) =>
  fc.record(
    { type: fc.constant(type), ...required, ...optional },
    { requiredKeys: ['type', ...Object.keys(required)] },
  )
const layer = fc.oneof(
  typed('color', { id }, { color: fc.constant('0a5'), opacity: share }),
  typed('image', { id, raster: id }, { crop: fc.option(typed('circle', {})), emission: share }),
)
const request = fc.oneof(
  typed('LayerRequest', { layers: fc.array(layer) }, { flush: fc.boolean() }),
  typed('LightRequest', {}, { solar_time: share, month: fc.integer({ min: 1, max: 12 }) }),
  typed('CameraRequest', {}, { u: share, distance: fc.constant(500), span: fc.constant(2) }),
  typed('SetMapMarkerRequest', { id, u: share, v: share, radius: share }, { opacity: share }),
  typed('RemoveMapMarkerRequest', { id }),
  typed('ResetRequest', {}),
)

it('replays any state to a fresh host', () => {
  fc.assert(
    fc.property(fc.array(request, { maxLength: 20 }), (requests) => {
      const state = after(requests)
      const arrived = { ...state, camera: { ...state.camera, seconds: 0 } }
      expect(after(replayRequests(state))).toEqual(arrived)
      expect(after(replayRequests(state), state)).toEqual(arrived)
    }),
  )
})

it('lets the latest of distance and span decide', () => {
  const near = after([{ type: 'CameraRequest', distance: 300 }])
  expect(after([{ type: 'CameraRequest', heading: 90 }], near).camera.distance).toBe(300)
  expect(after([{ type: 'CameraRequest', span: 1 }], near).camera.distance).toBeUndefined()
})

it('changes only the parts of the light that are given', () => {
  const { light } = after([{ type: 'LightRequest', solar_time: 9, month: null }])
  expect(light).toEqual({ ...INITIAL_TWIN.light, solar_time: 9 })
})
