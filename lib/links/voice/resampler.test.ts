import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Resampler } from './resampler'
import { fromPcm, levelAt, peakOf, tone } from './testing/tones'

const RATE = 24_000

/** In the blocks of 128 that a worklet gets, unless `block` says otherwise. */
function resample(rate, channels, block = 128) {
  const resampler = new Resampler(rate, RATE)
  const pieces = []
  for (let at = 0; at < channels[0].length; at += block) {
    const piece = resampler.push(channels.map((channel) => channel.subarray(at, at + block)))
    pieces.push(Buffer.from(piece.buffer))
  }
  return fromPcm(Buffer.concat(pieces))
}

describe.each([44_100, 48_000, 96_000])('from stereo at %i Hz', (rate) => {
  const stereo = (hertz) => resample(rate, [tone(hertz, rate, 1), tone(hertz, rate, 1)])

  test.each([100, 440, 3000, 9000])('%i Hz keeps its pitch, its level and its purity', (hertz) => {
    const output = stereo(hertz)
    expect(RATE - output.length).toBeLessThan(40)
    const wanted = tone(hertz, RATE, 1)
    expect(peakOf(output.map((sample, at) => sample - wanted[at]).subarray(100))).toBeLessThan(
      0.001,
    )
  })

  test.each([12_300, 14_000, 18_000, 21_500])(
    '%i Hz does not fold back: it is 60 dB down',
    (hertz) => {
      expect(peakOf(stereo(hertz).subarray(100))).toBeLessThan(0.5 / 1000)
    },
  )

  test('both channels are heard', () => {
    const output = resample(rate, [tone(440, rate, 1), tone(1000, rate, 1)])
    expect([440, 1000].map((hertz) => levelAt(hertz, RATE, output))).toEqual([
      expect.closeTo(0.25, 2),
      expect.closeTo(0.25, 2),
    ])
  })
})

test('a headset at 16 kHz gains no mirror tone', () => {
  const output = resample(16_000, [tone(6000, 16_000, 1)])
  expect(levelAt(6000, RATE, output)).toBeCloseTo(0.5, 2)
  expect(levelAt(10_000, RATE, output)).toBeLessThan(0.0005)
})

test('what is too loud is clipped, and does not wrap round', () => {
  const output = resample(48_000, [new Float32Array(2000).fill(3)])
  expect(new Set(output.subarray(100))).toEqual(new Set([1]))
})

test('the size of the blocks changes nothing', () => {
  const rates = fc.constantFrom(8000, 22_050, 24_000, 44_100, 48_000)
  fc.assert(
    fc.property(rates, fc.integer({ min: 1, max: 700 }), (rate, block) => {
      const input = [tone(777, rate, 0.04)]
      const [whole, pieces] = [resample(rate, input, 1e6), resample(rate, input, block)]
      expect(pieces.length).toBe(whole.length)
      expect(peakOf(pieces.map((sample, at) => sample - whole[at]))).toBeLessThan(2 / 0x7fff)
    }),
  )
})
