import { setTimeout as sleep } from 'node:timers/promises'
import type { Contender } from './contenders'
import { clientFrame, type LeanSocket } from './lean-socket'

const JOINING_AT_ONCE = 200
const PATIENCE_MS = 60_000

/** A contender's guests. Each timed method returns milliseconds. */
export class Audience {
  guests: LeanSocket[] = []

  constructor(readonly contender: Contender) {}

  async join(size: number): Promise<number> {
    const started = performance.now()
    let remaining = size
    const joinInTurn = async (): Promise<void> => {
      while (remaining-- > 0) this.guests.push(await this.contender.joinGuest())
    }
    await withinPatience(Promise.all(Array.from({ length: JOINING_AT_ONCE }, joinInTurn)))
    return performance.now() - started
  }

  /** From the host's first send until the last guest has the last message. */
  broadcast(json: string, count: number): Promise<number> {
    const { host } = this.contender
    const frame = clientFrame(this.contender.broadcast(json))
    return this.timeUntilHeard(count, undefined, () => {
      for (let sent = 0; sent < count; sent++) host.write(frame)
    })
  }

  /** From the first guest's send until the last guest has exactly this reply. */
  allSend(text: string, reply: string): Promise<number> {
    const frame = clientFrame(text)
    return this.timeUntilHeard(1, Buffer.from(reply), () => {
      for (const guest of this.guests) guest.write(frame)
    })
  }

  /** The same when each guest sends a text of their own, and any reply with this start will do. */
  eachSend(texts: string[], replyStart: string): Promise<number> {
    const frames = texts.map((text) => clientFrame(text))
    return this.timeUntilHeard(1, Buffer.from(replyStart), () => {
      for (const [at, frame] of frames.entries()) this.guests[at]?.write(frame)
    })
  }

  async leave(): Promise<void> {
    for (const guest of this.guests) guest.destroy()
    await sleep(200 + this.guests.length / 10)
    this.guests = []
  }

  async dispose(): Promise<void> {
    await this.leave()
    await this.contender.server.stop()
  }

  private timeUntilHeard(each: number, only: Buffer | undefined, act: () => void): Promise<number> {
    const heard = new Promise<number>((resolve) => {
      let awaited = this.guests.length * each
      const count = (bytes: Buffer, start: number, end: number): void => {
        if (only && only.compare(bytes, start, Math.min(end, start + only.length)) !== 0) return
        if (--awaited === 0) resolve(performance.now() - started)
      }
      for (const guest of this.guests) guest.onText = count
      const started = performance.now()
      act()
    })
    return withinPatience(heard)
  }
}

async function withinPatience<Result>(work: Promise<Result>): Promise<Result> {
  const finished = new AbortController()
  const giveUp = sleep(PATIENCE_MS, undefined, finished).then(() => {
    throw new Error(`A round did not finish in ${PATIENCE_MS / 1000} seconds`)
  })
  try {
    return await Promise.race([work, giveUp])
  } finally {
    finished.abort()
  }
}
