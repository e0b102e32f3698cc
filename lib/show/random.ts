/** Gives numbers from 0 up to 1. */
export type RandomSource = () => number

/** A 32-bit linear congruential generator, which is plenty for make-believe. */
export function seeded(seed: number): RandomSource {
  let state = seed
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return state / 2 ** 32
  }
}

/** Roughly a bell around 0, within ±1. */
export const scatter = (random: RandomSource): number =>
  ((random() + random() + random()) * 2) / 3 - 1

/** Earlier items are likelier. */
export function favouring<Item>(items: readonly Item[], random: RandomSource): Item | undefined {
  return items[Math.floor(random() ** 2 * items.length)]
}
