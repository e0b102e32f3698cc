import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { DEFAULT_LIMITS } from './limits'
import { Inbox, Overtime, TimeShare } from './rate-limits'

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

/** A thread whose clock also moves by the work done on it. */
function openThread() {
  const thread = { workedMs: 0, done: [], errors: [] }
  const now = () => Date.now() + thread.workedMs
  const overtime = new Overtime(now, DEFAULT_LIMITS.longestRestMs)
  thread.newInbox = () => {
    const socket = { pauses: 0, pause: () => (socket.pauses++, () => socket.pauses--) }
    const share = new TimeShare(DEFAULT_LIMITS.guestTime, overtime)
    const inbox = new Inbox({
      socket,
      share,
      now,
      readAhead: 0,
      onError: (error) => thread.errors.push(error),
    })
    return Object.assign(inbox, { socket })
  }
  thread.job = function* (name, ...stepsMs) {
    for (const [at, ms] of stepsMs.entries()) {
      if (at > 0) yield
      thread.workedMs += ms
    }
    if (name instanceof Error) throw name
    thread.done.push(name)
  }
  return thread
}

it.each([
  [1, 0.5, 0.27],
  [20, 0.5, 0.31],
  [1, 20, 0.07],
  [20, 20, 0.21],
])('gives %i flooders with jobs of %d ms at most %d of the time', (flooders, jobMs, most) => {
  const thread = openThread()
  for (const inbox of Array.from({ length: flooders }, thread.newInbox)) {
    for (let sent = 0; sent < 20_000 / jobMs / flooders; sent++)
      inbox.add(thread.job('flood', jobMs))
  }
  vi.advanceTimersByTime(20_000)
  expect(thread.workedMs / (20_000 + thread.workedMs)).toBeLessThan(most)

  thread.newInbox().add(thread.job('vote', 0.1))
  expect(thread.done.at(-1)).toBe('vote')
})

it('does every job in order, past a fault, and reads on only when none waits', () => {
  const thread = openThread()
  const inbox = thread.newInbox()
  const fault = new Error('Broken')
  for (const job of [thread.job('long', 9, 9, 9), thread.job(fault, 0), thread.job('short', 0)])
    inbox.add(job, 10)
  expect([thread.done, inbox.socket.pauses, inbox.size]).toEqual([[], 1, 30])
  vi.runAllTimers()
  expect([thread.done, inbox.socket.pauses, inbox.size]).toEqual([['long', 'short'], 0, 0])
  expect(thread.errors).toEqual([fault])
})

it('counts work that a job leads to', () => {
  const thread = openThread()
  const inbox = thread.newInbox()
  inbox.charge(50)
  for (const name of ['first', 'second']) inbox.add(thread.job(name, 0))
  expect(thread.done).toEqual(['first'])
})
