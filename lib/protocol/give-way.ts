// Long work on the server's thread is cut into slices, so that votes pass between them.

const SLICE_MS = 0.5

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
