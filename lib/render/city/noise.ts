import { DataTexture, LinearFilter, LinearMipmapLinearFilter, RepeatWrapping } from 'three'

export const NOISE_GLSL = /* glsl */ `
  uniform sampler2D uNoise;

  // Four unrelated swells from about -1 to 1, which repeat at every whole step. They flatten
  // where they would be finer than the pixels.
  vec4 noise(vec2 at) {
    return texture(uNoise, at) * 2.0 - 1.0;
  }
`

const SIDE = 256
/** How many swells fit across the texture, and how strong they are. */
const OCTAVES = [
  [8, 0.55],
  [16, 0.3],
  [32, 0.17],
  [64, 0.08],
] as const

/** One texture of smooth noise, for leaves, ripples and clouds. */
export function noiseTexture(): DataTexture {
  const bytes = new Uint8ClampedArray(SIDE * SIDE * 4)
  for (let at = 0; at < bytes.length; at++) {
    const [channel, texel] = [at % 4, Math.floor(at / 4)]
    const [x, y] = [(texel % SIDE) / SIDE, Math.floor(texel / SIDE) / SIDE]
    let sum = 0
    for (const [cells, strength] of OCTAVES) sum += strength * swell(x, y, cells, channel)
    bytes[at] = 127.5 + 127.5 * sum
  }

  const texture = new DataTexture(new Uint8Array(bytes.buffer), SIDE, SIDE)
  texture.wrapS = texture.wrapT = RepeatWrapping
  texture.magFilter = LinearFilter
  texture.minFilter = LinearMipmapLinearFilter
  texture.generateMipmaps = true
  texture.needsUpdate = true
  return texture
}

/** Blends between random heights on a grid that wraps. Each grid is shifted, so none shows. */
export function swell(x: number, y: number, cells: number, channel: number): number {
  const seed = cells * 4 + channel
  const across = x * cells + scramble(seed)
  const down = y * cells + scramble(-seed)
  const [column, row] = [Math.floor(across), Math.floor(down)]
  const height = (right: number, below: number): number =>
    scramble((seed << 16) + (((row + below) % cells) << 8) + ((column + right) % cells)) * 2 - 1

  const upper = blend(height(0, 0), height(1, 0), across - column)
  const lower = blend(height(0, 1), height(1, 1), across - column)
  return blend(upper, lower, down - row)
}

function blend(from: number, to: number, share: number): number {
  return from + (to - from) * share * share * (3 - 2 * share)
}

/** From 0 to 1, and always the same for the same whole number. */
export function scramble(number: number): number {
  let bits = Math.imul(number ^ (number >>> 15), 0x2c1b3c6d)
  bits = Math.imul(bits ^ (bits >>> 12), 0x297a2d39)
  return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32
}
