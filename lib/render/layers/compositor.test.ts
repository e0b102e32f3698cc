import { expect, test } from 'vitest'
import { CrossFade } from './compositor'

test('a new scene takes a second, however soon it follows', () => {
  const fade = new CrossFade()
  fade.start(0, false)
  fade.start(100, false)
  expect([100, 600, 1100].map((ms) => fade.at(ms))).toEqual([0, 0.5, 1])
  expect([1099, 1100].map((ms) => fade.isSlow(ms))).toEqual([true, false])
})

test('each step of a stream ends as the next arrives, and holds up no reply', () => {
  const fade = new CrossFade()
  for (const ms of [0, 100, 200]) fade.start(ms, true)
  expect([250, 300].map((ms) => fade.at(ms))).toEqual([0.5, 1])
  expect(fade.isSlow(200)).toBe(false)
})

test('a stream does not cut a new scene’s fade short', () => {
  const fade = new CrossFade()
  fade.start(0, false)
  fade.start(100, true)
  expect([999, 1000].map((ms) => fade.isMoving(ms))).toEqual([true, false])
})
