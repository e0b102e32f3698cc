/** Samples on each side of a new one that it is made from. */
const REACH = 16

/** A sinc under a Blackman window, at the half steps. */
const WEIGHTS = Array.from({ length: 2 * REACH }, (_, at) => {
  const angle = Math.PI * (at - REACH + 0.5)
  const taper = 0.42 + 0.5 * Math.cos(angle / REACH) + 0.08 * Math.cos((2 * angle) / REACH)
  return (taper * Math.sin(angle)) / angle
})

/**
 * Doubles the rate of a sound that comes in pieces. A browser would convert each piece by itself,
 * which ticks at every joint. This carries the end of one piece over to the next.
 */
export class Upsampler {
  private tail = new Float32Array(WEIGHTS.length - 1)

  convert(piece: Float32Array): Float32Array<ArrayBuffer> {
    const samples = new Float32Array(this.tail.length + piece.length)
    samples.set(this.tail)
    samples.set(piece, this.tail.length)
    this.tail = samples.slice(piece.length)

    const doubled = new Float32Array(2 * piece.length)
    for (let at = 0; at < piece.length; at++) {
      let between = 0
      for (let tap = 0; tap < WEIGHTS.length; tap++) {
        between += (WEIGHTS[tap] ?? 0) * (samples[at + tap] ?? 0)
      }
      doubled[2 * at] = samples[at + REACH - 1] ?? 0
      doubled[2 * at + 1] = between
    }
    return doubled
  }
}
