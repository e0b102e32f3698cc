import { expect, test } from 'vitest'
import { Camera } from '@/lib/protocol/camera'
import { INITIAL_CAMERA, movedCamera } from './camera'
import { applyRequests, INITIAL_TWIN, replayRequests } from './state'

const after = (...moves) => moves.reduce(movedCamera, INITIAL_CAMERA)
const SAILING = { u: 0.2, eye: 4, lookUp: 10, along: 'river', from: { u: 0, v: 0 }, via: [] }

test('a standing camera stays down when it turns, and keeps to its water', () => {
  expect(after(SAILING, { heading: 90 })).toEqual({
    ...INITIAL_CAMERA,
    ...{ u: 0.2, heading: 90, eye: 4, lookUp: 10, along: 'river' },
  })
  expect(after(SAILING, { v: 0.1, along: 'streets' }).eye).toBe(4)
})

test('a bare point takes a standing camera up to look at it', () => {
  expect(after(SAILING, { v: 0.1 })).toEqual({ ...INITIAL_CAMERA, u: 0.2, v: 0.1 })
})

test.each([{ span: 1 }, { distance: 300 }, { pitch: 20 }])('%o leaves no newer field', (move) => {
  const camera = after({ ...SAILING, standOff: 30, dome: { scale: 0.2 } }, move)
  expect(camera).toEqual({ ...INITIAL_CAMERA, u: 0.2, ...move })
})

test('a camera in the air does not go back to the streets that it came by', () => {
  expect(after({ along: 'streets' }, { heading: 90 }).along).toBeUndefined()
})

test('a host that rejoins gets the same camera, whatever it had', () => {
  const [up, down] = [after({ dome: { altitude: 60 } }), Camera.parse(after(SAILING))]
  for (const [camera, had] of [
    [up, down],
    [down, up],
  ]) {
    const replay = replayRequests({ ...INITIAL_TWIN, camera })
    expect(applyRequests({ ...INITIAL_TWIN, camera: had }, replay).camera).toEqual({
      ...camera,
      seconds: 0,
    })
  }
})
