import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { HeldChanges, HOLD_MS, SEND_EVERY_MS } from './use-picture-editor'

const hour = (solar_time) => ({ type: 'LightRequest', solar_time })

function setUp() {
  const seen = { sent: [], held: [] }
  const changes = new HeldChanges(
    (request) => seen.sent.push(request),
    (requests) => (seen.held = requests),
  )
  return { seen, changes }
}

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

test('a drag is sent at a steady pace, from its first value to its last', () => {
  const { seen, changes } = setUp()
  for (let step = 0; step <= 100; step++) {
    changes.change('hour', hour(step / 10))
    expect(seen.held).toEqual([hour(step / 10)])
    vi.advanceTimersByTime(SEND_EVERY_MS / 10)
  }
  vi.advanceTimersByTime(SEND_EVERY_MS)

  expect(seen.sent).toHaveLength(12)
  expect([seen.sent[0], seen.sent.at(-1)]).toEqual([hour(0), hour(10)])
})

test('a change is held while a finger is down, and for a moment after', () => {
  const { seen, changes } = setUp()
  changes.grip(true)
  changes.change('hour', hour(9))
  vi.advanceTimersByTime(HOLD_MS * 10)
  changes.grip(false)
  vi.advanceTimersByTime(HOLD_MS / 2)
  expect(seen.held).toEqual([hour(9)])

  vi.advanceTimersByTime(HOLD_MS)
  expect(seen).toEqual({ sent: [hour(9)], held: [] })
  expect(vi.getTimerCount()).toBe(0)
})

test('releasing sends the last value of every control', () => {
  const { seen, changes } = setUp()
  const turn = { type: 'CameraRequest', heading: 90 }
  changes.change('hour', hour(9))
  changes.change('hour', hour(10))
  changes.change('heading', turn)
  changes.release()

  expect(seen).toEqual({ sent: [hour(9), hour(10), turn], held: [] })
  expect(vi.getTimerCount()).toBe(0)
})
