import { captionPages } from '@/lib/protocol/caption-pages'
import type { DirectedRoom } from '@/lib/protocol/directed-room'
import { PCM_BYTES_A_MS, type GuideSound, type GuideSoundReport } from '@/lib/protocol/guide'

/** The dome starts a little late, to have sound in hand, and a busy one later still. */
const DOME_LAG_MS = 2000
const REPORT_PATIENCE_MS = 2000

/** The guide's voice on the dome. */
export class Speaker {
  answer = new SpokenAnswer()
  isBlocked = false
  private readonly feed: AudioFeed
  private readonly awaited: ((played?: Record<string, number>) => void)[] = []

  constructor(
    private readonly room: Pick<DirectedRoom, 'host' | 'sendToScreens'>,
    private readonly now: () => number,
  ) {
    this.feed = new AudioFeed((sound) => this.send(sound), now)
  }

  get isSpeaking(): boolean {
    return this.answer.silentFor(this.now()) < 0
  }

  play(item: string, audio: string): void {
    const bytes = Buffer.from(audio, 'base64')
    const startsMs = this.answer.addAudio(item, bytes, this.now())
    if (startsMs !== undefined) this.feed.add(item, bytes, startsMs)
  }

  /** Ends the answer. Resolves with each item that was cut short, and how much of it was heard. */
  async hush(): Promise<[item: string, heardMs: number][]> {
    const { answer } = this
    this.answer = new SpokenAnswer()
    this.feed.clear()
    if (answer.silentFor(this.now()) > DOME_LAG_MS) return []
    if (!this.room.host) {
      this.send({ type: 'GuideHush' })
      return answer.cutShort({})
    }

    // For a host that plays no sound, and so does not answer.
    const reckoned = answer.playedAt(this.now())
    const reported = await new Promise<Record<string, number> | undefined>((resolve) => {
      const giveUp = setTimeout(resolve, REPORT_PATIENCE_MS, undefined)
      this.awaited.push((played) => {
        clearTimeout(giveUp)
        resolve(played)
      })
      this.send({ type: 'GuideHush' })
    })
    return answer.cutShort(reported ?? reckoned)
  }

  hear(report: GuideSoundReport): void {
    if (report.type === 'GuidePlayed') this.awaited.shift()?.(report.played)
    else this.isBlocked = report.blocked
  }

  hostLeft(): void {
    this.isBlocked = false
    for (const settle of this.awaited.splice(0)) settle()
  }

  dispose(): void {
    this.feed.clear()
  }

  private send(sound: GuideSound): void {
    this.room.sendToScreens(sound)
  }
}

interface Speech {
  text: string
  /** Of the text as it is, since cutting it up is slow. */
  pages?: string[]
  lengthMs: number
  /** When the dome will have played what has come of it. */
  endsMs: number
}

/** Ten minutes of speech. A model that goes on for longer has lost its way. */
const LONGEST_MS = 600_000
const LONGEST_TEXT = 10_000
const MOST_SPEECHES = 32

/**
 * All that the guide says to one question. It arrives much faster than it is spoken, so this keeps
 * a clock of how far the dome has come.
 */
class SpokenAnswer {
  private readonly speeches = new Map<string, Speech>()
  private endsMs = -Infinity
  private lengthMs = 0
  private textLength = 0

  /** Returns when this piece is to start, or nothing if the answer is too long already. */
  addAudio(item: string, bytes: Buffer, nowMs: number): number | undefined {
    const speech = this.speechOf(item)
    if (!speech || this.lengthMs >= LONGEST_MS) return undefined
    const lengthMs = bytes.length / PCM_BYTES_A_MS
    this.lengthMs += lengthMs
    speech.lengthMs += lengthMs
    speech.endsMs = this.endsMs = Math.max(nowMs, this.endsMs) + lengthMs
    return this.endsMs - lengthMs
  }

  addText(item: string, text: string): void {
    const speech = this.speechOf(item)
    const kept = text.slice(0, LONGEST_TEXT - this.textLength)
    if (!speech || !kept) return
    this.textLength += kept.length
    speech.text += kept
    speech.pages = undefined
  }

  /** How long ago it fell silent, which is negative while it speaks. */
  silentFor(nowMs: number): number {
    return nowMs - this.endsMs
  }

  /** The milliseconds of each item that the dome should have played. */
  playedAt(nowMs: number): Record<string, number> {
    return Object.fromEntries(
      [...this.speeches].map(([item, speech]) => [item, played(speech, nowMs)]),
    )
  }

  /** Each item of which less was heard than there is, with how much that was. */
  cutShort(heard: Readonly<Record<string, number>>): [item: string, heardMs: number][] {
    return [...this.speeches].flatMap(([item, { lengthMs }]) => {
      const heardMs = heard[item] ?? 0
      return heardMs < lengthMs - 1 ? [[item, heardMs]] : []
    })
  }

  /** Up to the end of the page that is being spoken. */
  captionAt(nowMs: number): string {
    return [...this.speeches.values()]
      .map((speech) => {
        if (speech.endsMs - speech.lengthMs > nowMs) return ''
        const share = speech.lengthMs > 0 ? played(speech, nowMs) / speech.lengthMs : 1
        const spoken = share * speech.text.length
        return (speech.pages ??= captionPages(speech.text)).reduce(
          (shown, page) => (shown.length <= spoken ? shown + page : shown),
          '',
        )
      })
      .map((text) => text.trim())
      .filter(Boolean)
      .join(' ')
  }

  private speechOf(item: string): Speech | undefined {
    if (!this.speeches.has(item) && this.speeches.size >= MOST_SPEECHES) return undefined
    const speech = this.speeches.get(item) ?? { text: '', lengthMs: 0, endsMs: this.endsMs }
    this.speeches.set(item, speech)
    return speech
  }
}

function played({ lengthMs, endsMs }: Speech, nowMs: number): number {
  return Math.max(0, Math.min(lengthMs, lengthMs - (endsMs - nowMs)))
}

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
