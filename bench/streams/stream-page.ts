// The dome's own receiver without the drawing, which on a machine with no GPU would take every core.
import { NEXT } from '@/lib/protocol/live'
import { serverContent } from '@/lib/render/content'
import { LiveStream } from '@/lib/render/live/live-stream'

const SOURCE = { stream: 'Bench' }
const WARM_UP_FRAMES = 15

let end = (): void => {}
let frames = 0
let startedMs = 0

/** Resolves once frames are flowing. */
function count(open: (onFrame: () => void) => () => void): Promise<void> {
  frames = -WARM_UP_FRAMES
  return new Promise((resolve) => {
    end = open(() => {
      if (++frames !== 0) return
      startedMs = performance.now()
      resolve()
    })
  })
}

export function receive(token: string): Promise<void> {
  return count((onFrame) => {
    function frame(): void {
      socket.send(NEXT)
      onFrame()
    }
    const socket = serverContent(token).live({ wants: 'stream', ...SOURCE }, { frame, news() {} })
    return () => socket.close()
  })
}

export function decode(token: string): Promise<void> {
  return count((onFrame) => {
    const stream: LiveStream = new LiveStream(serverContent(token), SOURCE, {
      onFrame: () => stream.texture && onFrame(),
      onProblem() {},
    })
    return () => stream.dispose()
  })
}

/** Returns the frames a second since the start. */
export function stop(): number {
  end()
  return (frames * 1000) / (performance.now() - startedMs)
}
