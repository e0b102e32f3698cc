import { expect, it, onTestFinished, vi } from 'vitest'
import { WriteQueue } from './write-queue'

/** A sink whose commits take until the test ends them. */
function slowQueue() {
  vi.useFakeTimers()
  onTestFinished(() => vi.useRealTimers())
  const commits = []
  const commit = (writes) => new Promise((succeed, fail) => commits.push({ writes, succeed, fail }))
  const pass = (ms = 1) => vi.advanceTimersByTimeAsync(ms)
  return { queue: new WriteQueue({ commit, probe: 'probe' }), commits, pass }
}

it('gathers what comes during a commit into the next, and closes only after that', async () => {
  const { queue, commits, pass } = slowQueue()
  const done = []
  queue.attempt('first').then(() => done.push('first'))
  await pass()
  queue.attempt('second').then(() => done.push('second'))
  await pass()
  queue.keepUnhurried('key', 'kept')
  queue.close().then(() => done.push('closed'))
  expect(commits).toHaveLength(1)

  commits[0].succeed()
  await pass()
  expect([done, commits[1].writes]).toEqual([['first'], ['kept', 'second']])
  commits[1].succeed()
  await pass()
  expect(done).toEqual(['first', 'second', 'closed'])
})

it('retries what is kept in its order and at its newest, and never an attempt', async () => {
  const { queue, commits, pass } = slowQueue()
  queue.keepUnhurried('a', 'old a')
  queue.keepUnhurried('b', 'b')
  const attempt = queue.attempt('answer')
  await pass()
  queue.keepUnhurried('c', 'c')
  queue.keepUnhurried('a', 'new a')
  commits[0].fail(new Error('full'))
  expect([await attempt, queue.failure]).toEqual([false, 'full'])

  await pass(1000)
  expect(commits[1].writes).toEqual(['new a', 'b', 'c', 'probe'])
  commits[1].succeed()
  await pass()
  expect(queue.failure).toBeUndefined()
})
