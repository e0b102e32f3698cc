export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value))
}

export function mix(from: number, to: number, share: number): number {
  return from + (to - from) * share
}

/** 0 at `from` and 1 at `to`, with a soft start and end. `from` may be the larger. */
export function smoothstep(from: number, to: number, value: number): number {
  const share = clamp((value - from) / (to - from), 0, 1)
  return share * share * (3 - 2 * share)
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0)
}

/** The value that `share` of the values lie at or below, or 0 if there are none. */
export function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.round((values.length - 1) * share)] ?? 0
}

/** A number from 0 to 1 that looks random but is always the same for a place. */
export function hashPlace([x, z]: readonly [number, number], salt = 0): number {
  let hash = Math.imul(Math.round(x * 10), 0x9e3779b1) ^ Math.imul(salt + 1, 0x27d4eb2f)
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) + Math.imul(Math.round(z * 10), 0x165667b1)
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35)
  return ((hash ^ (hash >>> 16)) >>> 0) / 2 ** 32
}

/** `Math.max` for lists too long to spread. */
export function highest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), -Infinity)
}

export function least(values: readonly number[]): number {
  return values.reduce((fewest, value) => Math.min(fewest, value), Infinity)
}

/** The index of the first of some rising values that is at least `value`, or else that of the last. */
export function firstNotBelow(rising: readonly number[], value: number): number {
  let [low, high] = [0, rising.length - 1]
  while (low < high) {
    const middle = (low + high) >> 1
    if ((rising[middle] ?? 0) < value) low = middle + 1
    else high = middle
  }
  return low
}

/** The fractions of its multiples spread evenly, so a row that is ranked by them thins out evenly. */
export const GOLDEN = 0.618034
