import { expect, test } from 'vitest'
import { ImpactQueue } from './impact-queue'

/** Its first task runs until `release`, so that the rest wait. */
function busyQueue() {
  const queue = new ImpactQueue()
  const done = []
  let release
  void queue.run('spare', {}, () => new Promise((resolve) => (release = resolve)))
  const add = (name, urgency, turn = {}) =>
    queue.run(urgency, turn, async () => done.push(name) && name)
  return { add, done, release }
}

test('does only the latest of a lane, in the place of the first', async () => {
  const { add, done, release } = busyQueue()
  const results = [
    add('a1', 'live', { lane: 'a' }),
    add('b', 'live', { lane: 'b' }),
    add('a2', 'live', { lane: 'a' }),
  ]
  release()
  expect(await Promise.all(results)).toEqual([undefined, 'b', 'a2'])
  expect(done).toEqual(['a2', 'b'])
})

test('drops what is aborted', async () => {
  const { add, done, release } = busyQueue()
  const stop = new AbortController()
  const results = [add('left', 'live', { signal: stop.signal }), add('kept', 'live')]
  stop.abort()
  results.push(add('late', 'live', { signal: stop.signal }))
  release()
  expect(await Promise.all(results)).toEqual([undefined, 'kept', undefined])
  expect(done).toEqual(['kept'])
})

test('figures and pictures take turns, and spare work waits for both', async () => {
  const { add, done, release } = busyQueue()
  const urgencies = ['spare', 'picture', 'picture', 'picture', 'live', 'live']
  const results = urgencies.map((urgency) => add(urgency, urgency))
  release()
  await Promise.all(results)
  expect(done).toEqual(['live', 'picture', 'live', 'picture', 'picture', 'spare'])
})
