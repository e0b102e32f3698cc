import { captionPages } from '@/lib/protocol/caption-pages'
import { PCM_BYTES_A_MS } from '@/lib/protocol/guide'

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
export class Answer {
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
