// A write to a paused terminal or a stalled disk blocks, and a thread that is stuck in one keeps its
// process from exiting. So a server's output is written by a process of its own.
import { spawn } from 'node:child_process'
import type { Socket } from 'node:net'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'

const MOST_WAITING_BYTES = 2 ** 20
/** How long a stop waits for its last lines. A paused terminal gets them when it goes on. */
const LAST_LINES_MS = 2000

const STREAMS = ['stdout', 'stderr'] as const
/** One line of JSON for each write. */
export type OutputChunk = [stream: (typeof STREAMS)[number], text: string]

type Done = (error?: Error | null) => void

/**
 * From now on, nothing written to `process.stdout` or `process.stderr` blocks. Returns a function
 * that sends out what is left and undoes it.
 */
export function unblockOutput(
  packageRoot: string,
  onDropped: (lines: number) => void,
): () => Promise<void> {
  const writer = spawn(process.execPath, [join(packageRoot, 'dist', 'output-process.js')], {
    stdio: ['pipe', 'inherit', 'inherit'],
    env: { ...process.env, NODE_OPTIONS: '' },
  })
  const ended = new Promise((resolve) => writer.once('exit', resolve).once('error', resolve))
  // There is none if it could not be started.
  const pipe = writer.stdin as Socket | undefined
  if (!pipe) return async () => {}
  let dropped = 0

  function send(piece: OutputChunk): void {
    // Once it drops, it goes on until the backlog is gone, so the log has one gap and one notice.
    if (dropped > 0 || (pipe?.writableLength ?? 0) > MOST_WAITING_BYTES) {
      dropped += Math.max(1, piece[1].split('\n').length - 1)
    } else pipe?.write(Buffer.from(`${JSON.stringify(piece)}\n`))
  }

  function reportDropped(): void {
    const lines = dropped
    dropped = 0
    if (lines > 0) onDropped(lines)
  }

  function restore(): void {
    for (const name of STREAMS) Reflect.deleteProperty(process[name], 'write')
  }

  for (const name of STREAMS) {
    process[name].write = (chunk: string | Uint8Array, encoding?: string | Done, done?: Done) => {
      send([name, typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString()])
      const callback = typeof encoding === 'function' ? encoding : done
      if (callback) process.nextTick(callback)
      return true
    }
    process[name].on('error', () => {})
  }
  pipe.on('drain', reportDropped).on('error', () => {})
  // Output that may block is better than none.
  void ended.then(restore)
  writer.unref()

  return async () => {
    const deadline = new AbortController()
    const late = sleep(LAST_LINES_MS, undefined, deadline).catch(() => {})
    if (dropped > 0) await Promise.race([new Promise((go) => pipe.once('drain', go)), ended, late])
    pipe.end()
    await Promise.race([ended, late])
    deadline.abort()
    pipe.destroy()
    restore()
  }
}
