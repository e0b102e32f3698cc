/** Of the lower rate. With the filter's length, it passes 10 kHz and stops 12 kHz on the way to 24. */
const CUTOFF = 0.458
/** In samples at the lower rate, to each side. */
const REACH = 34
/** Points of the filter for each input sample. Those between are interpolated. */
const FINENESS = 128

/** A sinc under a Blackman window, from its middle outwards. */
function lowPass(cutoff: number, reach: number): Float32Array {
  return Float32Array.from({ length: reach * FINENESS + 2 }, (_, point) => {
    const distance = point / FINENESS
    if (distance >= reach) return 0
    const turn = (Math.PI * distance) / reach
    const window = 0.42 + 0.5 * Math.cos(turn) + 0.08 * Math.cos(2 * turn)
    const angle = 2 * Math.PI * cutoff * distance
    return 2 * cutoff * window * (point === 0 ? 1 : Math.sin(angle) / angle)
  })
}

/** Turns a stream with any rate and any channels into mono 16-bit samples at another rate. */
export class Resampler {
  private readonly reach: number
  private readonly filter: Float32Array
  private kept: Float32Array
  /** Where in `kept` the next sample falls, times the output rate, so that it never drifts. */
  private position: number

  constructor(
    private readonly fromRate: number,
    private readonly toRate: number,
  ) {
    const lower = Math.min(fromRate, toRate)
    this.reach = Math.ceil((REACH * fromRate) / lower)
    this.filter = lowPass((CUTOFF * lower) / fromRate, this.reach)
    this.kept = new Float32Array(this.reach)
    this.position = this.reach * toRate
  }

  push(channels: readonly Float32Array[]): Int16Array {
    const { reach, fromRate, toRate } = this
    const input = this.withMono(channels)
    const output: number[] = []
    for (; this.position / toRate + reach < input.length; this.position += fromRate) {
      const sample = this.filtered(input, this.position / toRate)
      output.push(Math.round(Math.max(-1, Math.min(1, sample)) * 0x7fff))
    }
    const done = Math.max(0, Math.floor(this.position / toRate) - reach)
    this.kept = input.subarray(done)
    this.position -= done * toRate
    return Int16Array.from(output)
  }

  private withMono(channels: readonly Float32Array[]): Float32Array {
    const start = this.kept.length
    const input = new Float32Array(start + (channels[0]?.length ?? 0))
    input.set(this.kept)
    for (const channel of channels) {
      channel.forEach((sample, at) => {
        input[start + at] = (input[start + at] ?? 0) + sample / channels.length
      })
    }
    return input
  }

  private filtered(input: Float32Array, middle: number): number {
    const { filter, reach } = this
    let sum = 0
    for (let at = Math.ceil(middle - reach); at <= middle + reach; at++) {
      const point = Math.abs(at - middle) * FINENESS
      const below = Math.floor(point)
      const [near, far] = [filter[below] ?? 0, filter[below + 1] ?? 0]
      sum += (input[at] ?? 0) * (near + (far - near) * (point - below))
    }
    return sum
  }
}
