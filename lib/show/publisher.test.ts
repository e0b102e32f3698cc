import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { BUILT_IN_SHOW as show } from './built-in-show'
import { Performance } from './performance'
import { Publisher } from './publisher'

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

function audienceOf(guestCount) {
  const sent = { clients: [], guests: [] }
  const stage = {
    guestCount,
    latestGuests: () => [],
    sendToClients: (state) => sent.clients.push(state),
    sendToGuests: (stateFor) => sent.guests.push(stateFor('abc123')),
  }
  const performance = new Performance({ id: 's', code: 'BCDF' }, show, { loadShow() {} })
  const situation = () => ({ show, stage, performance, joinUrl: (code) => code })
  const publisher = new Publisher(situation, () => [], Date.now)

  function answerFor(ms) {
    for (let elapsed = 0; elapsed < ms; elapsed += 5) {
      publisher.countsChanged(guestCount)
      vi.advanceTimersByTime(5)
    }
  }
  return { sent, publisher, answerFor }
}

it('sends under ten states a second however fast things change, and then falls silent', () => {
  const { sent, answerFor } = audienceOf(50)
  answerFor(1000)
  expect([sent.clients.length, sent.guests.length]).toEqual([9, 9])
  vi.advanceTimersByTime(60_000)
  expect(sent.clients.length).toBeLessThanOrEqual(10)
  expect(vi.getTimerCount()).toBe(0)
})

it('tells a large crowd of counts seldom, but of a new question at once', () => {
  const { sent, publisher, answerFor } = audienceOf(5000)
  answerFor(4000)
  expect(sent.guests).toHaveLength(1)
  publisher.showChanged()
  vi.advanceTimersByTime(1)
  expect(sent.guests).toHaveLength(2)
})
