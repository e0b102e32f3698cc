// Long work on the server's thread, cut up so that votes pass between the pieces.
import { giveWay } from '@/lib/protocol/give-way'

export { giveWay }

/** Few enough rows, lines or names that handling them fits in a slice. */
export const PAGE = 50

export async function* inPages<Item>(items: readonly Item[]): AsyncGenerator<Item[]> {
  for (let at = 0; at < items.length; at += PAGE) {
    await giveWay()
    yield items.slice(at, at + PAGE)
  }
}

export async function flatMapInSlices<Item, Result>(
  items: Iterable<Item>,
  map: (item: Item) => Result[],
): Promise<Result[]> {
  const results: Result[] = []
  let done = 0
  for (const item of items) {
    if (++done % PAGE === 0) await giveWay()
    results.push(...map(item))
  }
  return results
}

/** A stable merge sort. */
export async function sortInSlices<Item extends object>(
  items: readonly Item[],
  compare: (a: Item, b: Item) => number,
): Promise<Item[]> {
  if (items.length <= PAGE) return [...items].sort(compare)
  await giveWay()
  const half = items.length >> 1
  const left = await sortInSlices(items.slice(0, half), compare)
  const right = await sortInSlices(items.slice(half), compare)

  const merged: Item[] = []
  let [inLeft, inRight] = [0, 0]
  for (;;) {
    const [a, b] = [left[inLeft], right[inRight]]
    if (a === undefined || b === undefined) break
    const isLeftFirst = compare(a, b) <= 0
    if (isLeftFirst) inLeft++
    else inRight++
    if (merged.push(isLeftFirst ? a : b) % PAGE === 0) await giveWay()
  }
  return merged.concat(left.slice(inLeft), right.slice(inRight))
}
