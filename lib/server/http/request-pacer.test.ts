import { EventEmitter } from 'node:events'
import { expect, it, onTestFinished, vi } from 'vitest'
import { RequestPacer } from './request-pacer'

it('serves a burst at once and the rest in order, and gives no turn to one who has left', async () => {
  vi.useFakeTimers()
  onTestFinished(() => vi.useRealTimers())
  const pacer = new RequestPacer(2, 10, Date.now)
  const served = []
  const responses = Array.from({ length: 5 }, () => new EventEmitter())
  responses.forEach(async (response, at) => {
    await pacer.turnOf(response)
    served.push(at)
  })
  await vi.advanceTimersByTimeAsync(0)
  expect(served).toEqual([0, 1])
  responses[2].emit('close')
  await vi.advanceTimersByTimeAsync(100)
  expect(served).toEqual([0, 1, 2, 3])
  await vi.advanceTimersByTimeAsync(100)
  expect([served.length, vi.getTimerCount()]).toEqual([5, 0])
})
