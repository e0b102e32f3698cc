import { expect, test } from 'vitest'
import { Movie } from './movie'

test('a movie that strays from the clock is put back, but not for a little and not often', () => {
  const video = { duration: 10, currentTime: 0, paused: false, pause() {} }
  const movie = new Movie(video)
  function timeAfter(currentTime, speed, nowMs) {
    video.currentTime = currentTime
    movie.play(speed, nowMs)
    return video.currentTime
  }
  expect(timeAfter(0, 1, 50_000)).toBe(0)
  expect(timeAfter(9.8, 1, 60_100)).toBe(9.8)
  expect(timeAfter(0, 1, 63_000)).toBe(3)
  expect(timeAfter(3, 0, 65_000)).toBe(3)
  expect(timeAfter(3, 2, 90_000)).toBe(5)
  expect(timeAfter(5, 2, 91_000)).toBe(5)
  expect(timeAfter(5, 2, 96_000)).toBe(7)
})
