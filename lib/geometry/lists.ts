/** The item at an index that wraps round at both ends. */
export function at<T>(items: readonly T[], index: number): T {
  const item = items.at(index % items.length)
  if (item === undefined) throw new RangeError('The list is empty.')
  return item
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index))
}

/** Numbers from `first` up to `last`, a step apart. */
export function steps(first: number, last: number, step: number): number[] {
  return times(Math.floor((last - first) / step) + 1, (index) => first + index * step)
}

/** Each item with the one after it. */
export function pairs<T>(items: readonly T[]): [T, T][] {
  return items.slice(1).map((item, index) => [at(items, index), item])
}

export function sortedBy<T>(items: readonly T[], score: (item: T) => number): T[] {
  return items
    .map((item) => ({ item, score: score(item) }))
    .sort((a, b) => a.score - b.score)
    .map(({ item }) => item)
}

export function lowest<T>(items: readonly T[], score: (item: T) => number): T {
  return at(sortedBy(items, score), 0)
}

/** Splits a list wherever two neighbours do not belong together. */
export function runs<T>(items: readonly T[], together: (a: T, b: T) => boolean): T[][] {
  const result: T[][] = []
  for (const item of items) {
    const run = result.at(-1)
    if (run && together(at(run, -1), item)) run.push(item)
    else result.push([item])
  }
  return result
}

/** Adds an item to the list under a key, starting one if need be. */
export function addTo<Key, T>(lists: Map<Key, T[]>, key: Key, item: T): void {
  const list = lists.get(key)
  if (list) list.push(item)
  else lists.set(key, [item])
}
