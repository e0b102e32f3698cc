/** A computation that can pause at each `yield`, so that no frame has to wait for all of it. */
export type Work<Result> = Generator<void, Result>

const STEPS_A_SLICE = 128

/** `items.map`, with a pause now and then. */
export function* mapInSlices<Item, Result>(
  items: readonly Item[],
  make: (item: Item, index: number) => Result,
): Work<Result[]> {
  const results: Result[] = []
  for (const [index, item] of items.entries()) {
    results.push(make(item, index))
    if (index % STEPS_A_SLICE === 0) yield
  }
  return results
}
