import fc from 'fast-check'
import { expect, test } from 'vitest'
import { AutoQuality } from './quality'

/** A computer that takes `fullMs` for all the pixels, on a display that shows whole frames. */
function play(auto, { seconds, fullMs, fps = 60, fromMs = 0 }) {
  const frames = []
  for (let nowMs = fromMs; nowMs < fromMs + seconds * 1000;) {
    const { resolution, samples } = auto.sampling(nowMs, fps)
    const workMs = fullMs(nowMs) * resolution ** 2 * (samples ? 1 : 0.7)
    const shown = Math.ceil((workMs * fps) / 1000)
    frames.push({ nowMs, resolution, isLate: shown > 1 })
    nowMs += (shown * 1000) / fps
  }
  return frames
}

const changes = (frames) =>
  frames.filter((frame, at) => at > 0 && frame.resolution !== frames[at - 1].resolution)

test('holds the rate of any display within three seconds, and then seldom changes', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(30, 50, 60, 120),
      fc.integer({ min: 11, max: 80 }),
      (fps, tenths) => {
        const fullMs = () => (tenths * 100) / fps
        const frames = play(new AutoQuality(), { seconds: 300, fullMs, fps })
        const settled = frames.filter(({ nowMs }) => nowMs > 3000)
        expect(settled.filter(({ isLate }) => isLate).length / settled.length).toBeLessThan(0.02)
        expect(changes(frames.filter(({ nowMs }) => nowMs > 100_000)).length).toBeLessThanOrEqual(2)
      },
    ),
    { numRuns: 12 },
  )
})

test('gives up no more pixels than it must', () => {
  const frames = play(new AutoQuality(), { seconds: 60, fullMs: () => 30 })
  expect(frames.at(-1).resolution).toBe(0.72)
})

test('leaves a fast computer alone, through single hitches and long rests', () => {
  const auto = new AutoQuality()
  const hitching = (nowMs) => (nowMs % 2000 < 17 ? 900 : 10)
  const frames = [0, 60_000, 120_000].flatMap((fromMs) => {
    auto.rest()
    return play(auto, { seconds: 10, fullMs: hitching, fromMs })
  })
  expect(frames.some(({ isLate }) => isLate)).toBe(true)
  expect(changes(frames)).toEqual([])
})

test('comes back up once the scene is lighter', () => {
  const frames = play(new AutoQuality(), {
    seconds: 60,
    fullMs: (nowMs) => (nowMs < 5000 ? 60 : 10),
  })
  expect(Math.min(...frames.map(({ resolution }) => resolution))).toBe(0.5)
  expect(frames.at(-1).resolution).toBe(1)
})
