import type { GuideSound } from '@/lib/protocol/guide'

/** Enough to ride out a hiccup, and too little to queue before the show's own messages. */
const AHEAD_MS = 8000
const TICK_MS = 100

/** Lets an answer's audio out to the dome a little ahead of its time, in few messages. */
export class AudioFeed {
  private waiting: { item: string; bytes: Buffer; startsMs: number }[] = []
  private timer?: ReturnType<typeof setTimeout>

  constructor(
    private readonly send: (sound: GuideSound) => void,
    private readonly now: () => number,
  ) {}

  add(item: string, bytes: Buffer, startsMs: number): void {
    this.waiting.push({ item, bytes, startsMs })
    this.timer ??= setTimeout(() => this.tick(), 0)
  }

  clear(): void {
    clearTimeout(this.timer)
    this.timer = undefined
    this.waiting = []
  }

  private tick(): void {
    const until = this.now() + AHEAD_MS
    const due = this.waiting.splice(
      0,
      this.waiting.findLastIndex(({ startsMs }) => startsMs < until) + 1,
    )
    for (const item of new Set(due.map((piece) => piece.item))) {
      const bytes = Buffer.concat(
        due.flatMap((piece) => (piece.item === item ? [piece.bytes] : [])),
      )
      this.send({ type: 'GuideAudio', item, audio: bytes.toString('base64') })
    }
    const isBusy = due.length + this.waiting.length > 0
    this.timer = isBusy ? setTimeout(() => this.tick(), TICK_MS) : undefined
  }
}
