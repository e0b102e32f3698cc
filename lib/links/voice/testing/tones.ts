export function tone(hertz: number, rate: number, seconds: number, level = 0.5): Float32Array {
  const length = Math.round(rate * seconds)
  return Float32Array.from(
    { length },
    (_, at) => level * Math.sin((2 * Math.PI * hertz * at) / rate),
  )
}

export function toPcm(samples: Float32Array): Buffer {
  return Buffer.from(Int16Array.from(samples, (sample) => sample * 0x7fff).buffer)
}

export function fromPcm(bytes: Buffer): Float32Array {
  return Float32Array.from(
    { length: bytes.length / 2 },
    (_, at) => bytes.readInt16LE(at * 2) / 0x7fff,
  )
}

/** The amplitude of one frequency, under a Hann window. */
export function levelAt(hertz: number, rate: number, samples: Float32Array): number {
  let [real, imaginary] = [0, 0]
  samples.forEach((sample, at) => {
    const windowed = sample * (1 - Math.cos((2 * Math.PI * at) / samples.length))
    real += windowed * Math.cos((2 * Math.PI * hertz * at) / rate)
    imaginary += windowed * Math.sin((2 * Math.PI * hertz * at) / rate)
  })
  return (2 * Math.hypot(real, imaginary)) / samples.length
}

export const peakOf = (samples: Float32Array): number =>
  samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0)

export function wavFile(rate: number, channels: Float32Array[]): Buffer {
  const count = channels.length
  const length = count * (channels[0]?.length ?? 0)
  const data = toPcm(
    Float32Array.from({ length }, (_, at) => channels[at % count]?.[Math.floor(at / count)] ?? 0),
  )
  const header = Buffer.from('RIFF....WAVEfmt ....................data....')
  header.writeUInt32LE(36 + data.length, 4)
  header.writeUInt32LE(16, 16)
  header.writeUInt16LE(1, 20)
  header.writeUInt16LE(count, 22)
  header.writeUInt32LE(rate, 24)
  header.writeUInt32LE(rate * count * 2, 28)
  header.writeUInt16LE(count * 2, 32)
  header.writeUInt16LE(16, 34)
  header.writeUInt32LE(data.length, 40)
  return Buffer.concat([header, data])
}
