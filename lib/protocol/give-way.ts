// Long work on the server's thread is cut into slices, so that votes pass between them.

const SLICE_MS = 0.5
/** A vote takes a few turns of the event loop, and would meet a slice in each. Idle turns are free. */
const TURNS_BETWEEN = 3
/** On a busy server, turns are long, and the work must still get on. */
const LONGEST_REST_MS = 5

/** Shared by all such work, so that ten exports hold a vote up no longer than one does. */
const waiting: (() => void)[] = []
let sliceEndsAt = 0

/** Await it between small steps. It waits for a later turn of the event loop if the slice is spent. */
export function giveWay(): Promise<void> | undefined {
  if (performance.now() < sliceEndsAt) return
  return new Promise((resume) => {
    if (waiting.push(resume) === 1) rest(TURNS_BETWEEN)
  })
}

function rest(turns: number, since = performance.now()): void {
  setImmediate(() => {
    if (turns > 0 && performance.now() - since < LONGEST_REST_MS) rest(turns - 1, since)
    else startSlice()
  })
}

function startSlice(): void {
  sliceEndsAt = performance.now() + SLICE_MS
  waiting.shift()?.()
  if (waiting.length > 0) rest(TURNS_BETWEEN)
}
