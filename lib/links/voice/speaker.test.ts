import { expect, onTestFinished, test, vi } from 'vitest'
import { AudioFeed } from './speaker'

test('a burst goes out in order, eight seconds ahead, until it is cleared', () => {
  vi.useFakeTimers({ now: 0 })
  onTestFinished(() => vi.useRealTimers())
  const sent = []
  const feed = new AudioFeed(({ item, audio }) => sent.push(`${item} ${atob(audio)}`), Date.now)
  for (const [second, letter] of [...'abcdefghijklmnop'].entries()) {
    feed.add(second < 3 ? 'first' : 'second', Buffer.from(letter), second * 1000)
  }
  vi.advanceTimersByTime(0)
  expect(sent.splice(0)).toEqual(['first abc', 'second defgh'])
  vi.advanceTimersByTime(1500)
  expect(sent.splice(0)).toEqual(['second i', 'second j'])
  feed.clear()
  expect(vi.getTimerCount()).toBe(0)
})
