import { randomUUID } from 'node:crypto'
import type { Viewer } from './link'
import { folded } from './ndi/source-names'

/** Reaches every server of an installation, since a presenter and a dome may be on two. */
interface Channels {
  publish(channel: string, bytes: Buffer): void
  subscribe(channel: string, listener: (bytes: Buffer) => void): () => void
}

export interface Share {
  put(frame: Buffer): void
  end(): void
}

/** A still picture is sent again this often, by which viewers know that it is still shared. */
const REMINDER_MS = 1000
const GONE_AFTER_MS = 4000
/** How long a sharer on another server may take to answer a new viewer. */
const ANSWER_MS = 400
const NOTHING = Buffer.alloc(0)

/** One service's tabs and windows that are shared from a dashboard, by name. */
export class SharedScreens {
  constructor(
    private readonly channels: Channels,
    private readonly serviceId: string,
  ) {}

  /** The latest to share under a name has it, and `onReplaced` tells the one before. */
  share(name: string, onReplaced: () => void): Share {
    const { frames, calls } = this.channelsOf(name)
    const claim = Buffer.from(randomUUID())
    let latest: Buffer | undefined
    let isClaimed = false
    let isOver = false
    const send = (): void => latest && this.channels.publish(frames, latest)
    const reminder = setInterval(send, REMINDER_MS)
    const stopListening = this.channels.subscribe(calls, (call) => {
      if (call.length === 0) send()
      else if (call.equals(claim)) isClaimed = true
      else if (isClaimed && stop()) onReplaced()
    })
    function stop(): boolean {
      if (isOver) return false
      clearInterval(reminder)
      stopListening()
      return (isOver = true)
    }

    this.channels.publish(calls, claim)
    return {
      put(frame) {
        if (isOver || latest?.equals(frame)) return
        latest = frame
        reminder.refresh()
        send()
      },
      end: () => void (stop() && this.channels.publish(frames, NOTHING)),
    }
  }

  /** Returns the function that stops it. */
  watch(name: string, viewer: Viewer): () => void {
    const { frames, calls } = this.channelsOf(name)
    let shown: Buffer | undefined
    function lose(): void {
      shown = undefined
      viewer.lost(`Nothing is shared as "${name}"`)
    }
    let patience = setTimeout(lose, ANSWER_MS)
    const stopListening = this.channels.subscribe(frames, (frame) => {
      clearTimeout(patience)
      if (frame.length === 0) return lose()
      patience = setTimeout(lose, GONE_AFTER_MS)
      if (!shown?.equals(frame)) viewer.frame(frame)
      shown = frame
    })

    this.channels.publish(calls, NOTHING)
    return () => {
      clearTimeout(patience)
      stopListening()
    }
  }

  /** An empty call asks for the picture, and any other claims the name. An empty frame ends it. */
  private channelsOf(name: string): { frames: string; calls: string } {
    const screen = `${this.serviceId} ${folded(name)}`
    return { frames: `screen frames ${screen}`, calls: `screen calls ${screen}` }
  }
}
