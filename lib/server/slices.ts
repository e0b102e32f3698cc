// Long work on the server's thread, cut up so that votes pass between the pieces.

const SLICE_MS = 0.5
/** Few enough rows, lines or names that handling them fits in a slice. */
export const PAGE = 100

/** Shared by all such work, so that ten exports hold a vote up no longer than one does. */
const waiting: (() => void)[] = []
let sliceEndsAt = 0

/** Await it between small steps. It waits for a later turn of the event loop if the slice is spent. */
export function giveWay(): Promise<void> | undefined {
  if (performance.now() < sliceEndsAt) return
  return new Promise((resume) => {
    if (waiting.push(resume) === 1) setImmediate(startSlice)
  })
}

function startSlice(): void {
  sliceEndsAt = performance.now() + SLICE_MS
  waiting.shift()?.()
  if (waiting.length > 0) setImmediate(startSlice)
}

export async function* inPages<Item>(items: readonly Item[]): AsyncGenerator<Item[]> {
  for (let at = 0; at < items.length; at += PAGE) {
    await giveWay()
    yield items.slice(at, at + PAGE)
  }
}

/** A stable merge sort. */
export async function sortInSlices<Item extends object>(
  items: readonly Item[],
  compare: (a: Item, b: Item) => number,
): Promise<Item[]> {
  await giveWay()
  if (items.length <= PAGE) return [...items].sort(compare)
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
