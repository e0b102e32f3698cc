import { expect, it } from 'vitest'
import { filmPosition, MEDIA_DEFAULTS } from '@/lib/twin/media'
import { FilmSync } from './film-sync'

const FRAME_MS = 20

/** A video element whose own clock runs at `pace`, and whose seeks take `seekMs`. */
function startPlayer({ pace = 1, seekMs = 100, duration = 600 } = {}) {
  let [time, seekLeftMs, nowMs] = [0, 0, 0]
  const player = {
    duration,
    paused: true,
    playbackRate: 1,
    hasData: true,
    seeks: 0,
    get currentTime() {
      return time
    },
    set currentTime(to) {
      ;[time, seekLeftMs] = [to, seekMs]
      this.seeks++
    },
    get seeking() {
      return seekLeftMs > 0
    },
    get readyState() {
      return this.hasData && !this.seeking ? 4 : 1
    },
    get ended() {
      return !this.loop && time >= duration
    },
    play: async () => void (player.paused = false),
    pause: () => void (player.paused = true),
  }
  const sync = new FilmSync(player)
  /** Returns the drift at the end. */
  function run(seconds, fields = {}) {
    const media = { ...MEDIA_DEFAULTS, ...fields }
    for (const untilMs = nowMs + 1000 * seconds; nowMs < untilMs; nowMs += FRAME_MS) {
      sync.follow(media, nowMs)
      if (!player.hasData) continue
      if (player.seeking) seekLeftMs -= FRAME_MS
      else if (!player.paused) time += (FRAME_MS / 1000) * pace * player.playbackRate
      time = player.loop ? time % duration : Math.min(time, duration)
      player.paused ||= player.ended
    }
    return Math.abs(time - filmPosition(media, duration, nowMs))
  }
  return { player, sync, run }
}

it.each([0.98, 1, 1.02])('keeps a player that runs at %f to the clock with no seek', (pace) => {
  const { player, run } = startPlayer({ pace })
  expect(run(300)).toBeLessThan(0.1)
  expect(player.seeks).toBe(0)
})

it('loops with no seek', () => {
  const { player, run } = startPlayer({ pace: 0.99, duration: 7 })
  expect(run(100, { end: 'loop' })).toBeLessThan(0.1)
  expect(player.seeks).toBe(0)
})

it('joins in mid-film with two seeks, also where a seek is slow', () => {
  const { player, run } = startPlayer({ seekMs: 1500 })
  expect(run(20, { seek: 200 })).toBeLessThan(0.1)
  expect(player.seeks).toBe(2)
})

it('stands at the very place of a pause, and at the end', () => {
  const { player, run } = startPlayer({ pace: 0.99, duration: 10 })
  expect(run(1, { paused: true, seek: 4 })).toBe(0)
  expect(run(20, { seek: 4, at: 1000 })).toBe(0)
  expect(player).toMatchObject({ paused: true, seeks: 1 })
})

it('calls a long wait for data a stall, and catches up after it', () => {
  const { player, sync, run } = startPlayer()
  run(5)
  player.hasData = false
  run(3)
  expect(sync.isStalled).toBe(false)
  run(3)
  expect(sync.isStalled).toBe(true)
  player.hasData = true
  expect(run(10)).toBeLessThan(0.1)
  expect(sync.isStalled).toBe(false)
})
